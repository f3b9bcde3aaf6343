import fc from "fast-check";
import { expect, test } from "vitest";
import { readReply } from "./blocks";
import { imageAddress, limits } from "./lenient";

test("a block with any values at its keys is read without throwing", () => {
  const types = ["section", "fields", "stats", "table", "actions", "form", "image", "chart", "banner", "meter", "empty", "columns", "tab", "accordion", "constructor"];
  const keys = ["text", "accessory", "fields", "items", "columns", "rows", "elements", "submit", "config", "value", "panels", "blocks", "label", "default_tab"];
  const block = fc.record({ type: fc.constantFrom(...types), ...Object.fromEntries(keys.map((key) => [key, fc.jsonValue({ maxDepth: 2 })])) }, { requiredKeys: ["type"] });
  fc.assert(fc.property(block, (one) => readReply({ blocks: [one, { type: "divider" }] }).blocks[1].type === "divider"), { seed: 1, numRuns: 300 });
});

test("nesting and counts stop at their limits, and the reply says so", () => {
  const deep = Array.from({ length: 5000 }).reduce((blocks) => [{ type: "accordion", label: "More", blocks }], []);
  const depthOf = ([block]) => (block ? 1 + depthOf(block.blocks) : 0);
  expect(depthOf(readReply({ blocks: deep }).blocks)).toBe(limits.depth);
  const many = readReply({ blocks: Array.from({ length: 5000 }, () => ({ type: "divider" })) });
  expect([many.blocks.length, many.isCut]).toEqual([limits.parts, true]);
  expect(readReply({ blocks: null })).toEqual({ blocks: [], isCut: false });
});

test("a select's options come only from a route of its own plugin", () => {
  const routeOf = (optionsRoute) => readReply({ blocks: [{ type: "actions", elements: [{ type: "select", action_id: "a", optionsRoute }] }] }).blocks[0].elements[0].optionsRoute;
  expect(["lists/all", "../../auth/logout", "a/%2e%2e/b", "a?b"].map(routeOf)).toEqual(["lists/all", undefined, undefined, undefined]);
});

test("a link runs no script, and a download is from a route of its own plugin", () => {
  const elements = [{ type: "link", url: "https://example.com" }, { type: "link", url: " javascript:alert(1)" }, { type: "download", route: "export" }, { type: "download", route: "../../export" }];
  expect(readReply({ blocks: [{ type: "actions", elements }] }).blocks[0].elements.map(({ type }) => type)).toEqual(["link", "unreadable", "download", "unreadable"]);
});

test("an image is on https or on this origin", () => {
  const addresses = ["https://example.com/a.png", "/a.png", "http://example.com/a.png", "//example.com/a.png", "data:image/png;base64,AA", "blob:http://localhost/a"];
  expect(addresses.map((address) => Boolean(imageAddress(address, "http://localhost")))).toEqual([true, true, false, false, false, false]);
});
