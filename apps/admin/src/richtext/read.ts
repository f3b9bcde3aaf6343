import type { Node, Schema } from "@tiptap/pm/model";
import { asFields, asList, asText, type Fields } from "~/lib/json";
import { isInline, readSpans } from "./spans";
import { isTable, readTable } from "./tables";

const deepestList = 20;

const isText = (block: Fields) => block._type === "block" && isInline(block.children);
const isListed = (block: Fields | undefined): block is Fields => block !== undefined && isText(block) && asText(block.listItem) !== "";
const levelOf = (block: Fields) => (typeof block.level === "number" ? Math.min(block.level, deepestList) : 1);

export const listTypeOf = (block: Fields): string => (block.listItem === "number" ? "orderedList" : "bulletList");

/** The node for a block's style. A style of the site's own is shown as a paragraph. */
export function styleOf({ style }: Fields): { type: string; level?: number } {
  const level = /^h([1-6])$/.exec(asText(style))?.[1];
  return level ? { type: "heading", level: Number(level) } : { type: style === "blockquote" ? "quote" : "paragraph" };
}

function readBlock(schema: Schema, block: Fields, depth = 0): Node {
  if (isText(block)) {
    const { type, level } = styleOf(block);
    return schema.node(type, { source: block, depth, level }, readSpans(schema, block.children, block.markDefs));
  }
  if (block._type === "code" && typeof block.code === "string") {
    return schema.node("codeBlock", { source: block, language: asText(block.language) || null }, block.code ? schema.text(block.code) : undefined);
  }
  return isTable(block) ? readTable(schema, block) : schema.node("object", { block });
}

/** Takes the items deeper than `above` from the end of `waiting`, and nests them. A level that is skipped is no level. */
function readLists(schema: Schema, waiting: Fields[], above: number, depth: number): Node[] {
  const lists: { type: string; items: Node[] }[] = [];
  for (let block = waiting.at(-1); isListed(block) && levelOf(block) > above; block = waiting.at(-1)) {
    waiting.pop();
    const item = schema.node("listItem", null, [readBlock(schema, block, depth), ...readLists(schema, waiting, levelOf(block), depth + 1)]);
    const open = lists.at(-1);
    if (open?.type === listTypeOf(block)) open.items.push(item);
    else lists.push({ type: listTypeOf(block), items: [item] });
  }
  return lists.map(({ type, items }) => schema.node(type, null, items));
}

/** Reads any Portable Text as a document. */
export function toDocument(schema: Schema, value: unknown): Node {
  const waiting = asList(value).map(asFields).toReversed();
  const nodes: Node[] = [];
  while (waiting.length > 0) {
    if (isListed(waiting.at(-1))) nodes.push(...readLists(schema, waiting, -Infinity, 1));
    else nodes.push(readBlock(schema, asFields(waiting.pop())));
  }
  return schema.node("doc", null, nodes.length > 0 ? nodes : schema.node("paragraph"));
}
