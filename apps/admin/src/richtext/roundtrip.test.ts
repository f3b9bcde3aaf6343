import { getSchema } from "@tiptap/core";
import { Transform } from "@tiptap/pm/transform";
import fc from "fast-check";
import { expect, test } from "vitest";
import { toDocument } from "./read";
import { schemaExtensions } from "./schema";
import { toPortableText } from "./write";

const schema = getSchema(schemaExtensions());
const runs = { seed: 20261220, numRuns: 400 };
const some = (record, ...requiredKeys) => fc.record(record, { requiredKeys, noNullPrototype: true });

const text = fc.oneof(fc.string({ unit: "grapheme", maxLength: 6 }), fc.constantFrom("", " ", "two\nlines", "\n", "<b>&"));
const anything = fc.jsonValue({ maxDepth: 2 });
const definitions = [{ _type: "link", _key: "l1", href: "/a", blank: true }, { _type: "link", _key: "l2", href: "/b" }, { _type: "footnote", _key: "f1", note: [1] }];
const marks = fc.shuffledSubarray(["strong", "em", "code", "underline", "strike-through", "kbd", "constructor", "l1", "l2", "f1"], { maxLength: 4 });
const child = fc.oneof(
  { weight: 6, arbitrary: some({ _type: fc.constant("span"), _key: text, text, marks }, "_type", "text") },
  some({ _type: fc.constant("mention"), who: anything }, "_type"),
);
const children = fc.array(child, { maxLength: 5 });
const markDefs = fc.shuffledSubarray(definitions);
const textBlock = some({
  _type: fc.constant("block"), style: fc.constantFrom("normal", "h1", "h4", "blockquote", "lead"), children, markDefs,
  listItem: fc.constantFrom("bullet", "number", "check"), level: fc.integer({ min: 0, max: 5 }), textAlign: anything,
}, "_type", "children");
const cell = some({ _type: fc.constant("tableCell"), content: children, markDefs, isHeader: fc.boolean(), colspan: fc.integer({ min: 1, max: 2 }) }, "content");
const block = fc.oneof(
  { weight: 8, arbitrary: textBlock },
  some({ _type: fc.constant("code"), code: text, language: text, filename: text }, "_type"),
  some({ _type: fc.constant("table"), hasHeaderRow: fc.boolean(), rows: fc.array(some({ cells: fc.array(cell, { maxLength: 2 }) }, "cells"), { maxLength: 2 }) }, "_type", "rows"),
  some({ _type: fc.constantFrom("image", "embed", "break", "divider", "block", "table"), asset: anything, children: anything }, "_type"),
);
// A lone empty paragraph is how an editor shows no text at all.
const portableText = fc.array(block, { maxLength: 10 }).map((blocks) => [...blocks.map((each, index) => ({ ...each, _key: `k${index}` })), { _type: "end" }]);

const asSent = (document) => JSON.parse(JSON.stringify(toPortableText(document)));

test("any Portable Text is read as a valid document, and written back byte for byte", () => {
  fc.assert(fc.property(portableText, (value) => {
    const document = toDocument(schema, value);
    document.check();
    expect(JSON.stringify(toPortableText(document))).toBe(JSON.stringify(value));
  }), runs);
});

/** Each character with the meaning of its marks, and each inline object. */
function meaningOf({ children, markDefs = [] }) {
  const resolve = (name) => JSON.stringify(markDefs.find(({ _key }) => _key === name) ?? name);
  return children.flatMap((part) => (part._type === "span" ? part.text.split("").map((letter) => [letter, ...(part.marks ?? []).map(resolve).toSorted()]) : [part]));
}

test("typing in a block changes its text alone, and no other block", () => {
  fc.assert(fc.property(portableText, fc.nat(), (value, choice) => {
    const document = toDocument(schema, value);
    const places = [];
    document.descendants((node, position) => void (node.attrs.source?._type === "block" && places.push([position + 1, node.attrs.source])));
    fc.pre(places.length > 0);
    const [position, before] = places[choice % places.length];
    const written = asSent(new Transform(document).insert(position, schema.text("!")).doc);
    const after = written.find(({ _key }) => _key === before._key);
    const rest = (blocks) => blocks.map((each) => (each._key === before._key ? { ...each, children: null, markDefs: null } : each));
    expect(JSON.stringify(rest(written))).toBe(JSON.stringify(rest(value.map((each) => (each === before ? { ...each, markDefs: null } : each)))));
    expect(JSON.stringify(meaningOf(after))).toBe(JSON.stringify([["!"], ...meaningOf(before)]));
  }), runs);
});

test("a block that is split or copied gets a key of its own", () => {
  const value = [{ _type: "block", _key: "a", style: "lead", children: [{ _type: "span", text: "onetwo" }] }];
  const [first, second] = asSent(new Transform(toDocument(schema, value)).split(4).doc);
  expect([first._key, first.children[0].text, second.children[0].text]).toEqual(["a", "one", "two"]);
  expect(second._key).not.toBe("a");
});
