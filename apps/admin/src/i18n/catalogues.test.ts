import { getCatalogs } from "@lingui/cli/api";
import { getConfig } from "@lingui/conf";
import { expect, test } from "vitest";
import { languages } from "./languages";

test("every message of the source is translated in every language; npm run extract adds new ones", async () => {
  const [catalogue] = await getCatalogs(getConfig());
  const used = await catalogue.collect();
  const namesIn = (message) => [...new Set(message.match(/\{\w+(?=[},])|<\d/g))].toSorted();
  expect(Object.keys(used).length).toBeGreaterThan(300);
  for (const { code } of languages) {
    const translated = await catalogue.read(code);
    expect(Object.keys(translated).toSorted()).toEqual(Object.keys(used).toSorted());
    for (const [id, { message }] of Object.entries(used)) {
      expect(translated[id].translation, `${code}: ${message}`).not.toBe("");
      expect(namesIn(translated[id].translation), `${code}: ${message}`).toEqual(namesIn(message));
    }
  }
}, 120_000);
