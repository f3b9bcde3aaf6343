// Turns generated/openapi.json, which `pilcrow openapi` prints, into generated/api.d.ts.
import { readFileSync, writeFileSync } from "node:fs";
import openapiTS, { astToString } from "openapi-typescript";

// The server ignores keys that it does not know, but as a type that would let every misspelling through.
const closed = (key: string, value: unknown) => (key === "additionalProperties" && value === true ? undefined : value);

const document = JSON.parse(readFileSync("generated/openapi.json", "utf8"), closed);
writeFileSync("generated/api.d.ts", astToString(await openapiTS(document, { defaultNonNullable: false, emptyObjectsUnknown: true })));
