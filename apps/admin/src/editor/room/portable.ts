import { getSchema } from "@tiptap/core";
import type { Node } from "@tiptap/pm/model";
import { updateYFragment, yXmlFragmentToProseMirrorRootNode } from "y-prosemirror";
import * as Y from "yjs";
import { asFields, asList, type Fields, isFields } from "~/lib/json";
import { toDocument } from "~/richtext/read";
import { schemaExtensions } from "~/richtext/schema";
import { toPortableText } from "~/richtext/write";

const schema = getSchema(schemaExtensions());

// Yjs cannot carry the digits of a long number, nor keys with these names, so they travel in disguise.
const awkward = /^\$*(__proto__|constructor|rawJSON)$/;

function pack(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(pack);
  if (JSON.isRawJSON?.(value)) return { rawJSON: JSON.stringify(value) };
  return isFields(value) ? Object.fromEntries(Object.entries(value).map(([key, part]) => [awkward.test(key) ? `$${key}` : key, pack(part)])) : value;
}

function unpack(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(unpack);
  if (!isFields(value)) return value;
  if (typeof value.rawJSON === "string" && /^-?(0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?$/i.test(value.rawJSON)) return JSON.rawJSON?.(value.rawJSON) ?? Number(value.rawJSON);
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [awkward.test(key) ? key.replace(/^\$/, "") : key, unpack(part)]));
}

function remembering<From extends object, To>(make: (from: From) => To): (from: From) => To {
  const known = new WeakMap<From, To>();
  return (from) => {
    const to = known.get(from) ?? make(from);
    known.set(from, to);
    return to;
  };
}

const unpackBlock = remembering((block: Fields) => asFields(unpack(block)));

/** The Portable Text of a document that came from a room. */
export const valueOf = remembering((document: Node) => toPortableText(document).map(unpackBlock));

export const documentOf = (fragment: Y.XmlFragment): Node => yXmlFragmentToProseMirrorRootNode(fragment, schema);

/** Makes a fragment say what a value does, and leaves alone what already does. */
export function fill(fragment: Y.XmlFragment, value: unknown): void {
  const { doc } = fragment;
  doc?.transact(() => {
    updateYFragment(doc, fragment, toDocument(schema, pack(value)), { mapping: new Map(), isOMark: new Map() });
    // Two who begin in one empty line then write in one text, and not each in their own.
    for (const line of fragment.toArray()) if (line instanceof Y.XmlElement && line.nodeName === "paragraph" && line.length === 0) line.push([new Y.XmlText()]);
  });
}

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
