import { getSchema } from "@tiptap/core";
import type { Node } from "@tiptap/pm/model";
import type * as Y from "yjs";
import { asFields, asList, type Fields, isFields } from "~/lib/json";
import { toDocument } from "~/richtext/read";
import { schemaExtensions } from "~/richtext/schema";
import { toPortableText } from "~/richtext/write";
import { documentOf, linesOf } from "./lines";
import { rewrite } from "./rewrite";

const schema = getSchema(schemaExtensions());

function remembering<From extends object, To>(make: (from: From) => To): (from: From) => To {
  const known = new WeakMap<From, To>();
  return (from) => {
    const to = known.get(from) ?? make(from);
    known.set(from, to);
    return to;
  };
}

/** The Portable Text of a document that came from a room. */
export const valueOf = remembering(toPortableText);

export const documentIn = (shape: Y.XmlText): Node => documentOf(schema, linesOf(schema, shape));

/** Makes a shape say what a value does. */
export const fill = (shape: Y.XmlText, value: unknown): void => rewrite(shape, toDocument(schema, value));

/** A value without its keys, and with each annotation in the place of its key. */
function unkeyed(value: unknown, definitions: unknown[] = []): unknown {
  if (Array.isArray(value)) return value.map((item) => unkeyed(item, definitions));
  if (!isFields(value)) return value;
  const known = value.markDefs ? asList(value.markDefs) : definitions;
  const marks = value.marks && asList(value.marks).map((name) => known.find((definition) => asFields(definition)._key === name) ?? name);
  const parts: Fields = { ...value, marks, _key: undefined };
  return Object.keys(parts).toSorted().flatMap((key) => (parts[key] === undefined ? [] : [key, unkeyed(parts[key], key === "marks" || key === "markDefs" ? [] : known)]));
}

const gistOfBlock = remembering((block: Fields) => JSON.stringify(unkeyed(block)));
const gistOf = (blocks: unknown[]) => blocks.map((block) => gistOfBlock(asFields(block))).join();
const asEdited = remembering((blocks: unknown[]) => toPortableText(toDocument(schema, blocks)));

export function agrees(shared: unknown, other: unknown): boolean {
  if (shared === other) return true;
  const gist = gistOf(asList(shared));
  return gist === gistOf(asList(other)) || gist === gistOf(asEdited(asList(other)));
}
