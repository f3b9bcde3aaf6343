import type { Node } from "@tiptap/pm/model";
import { asFields, asText, type Fields, newKey, same } from "~/lib/json";
import { listTypeOf, styleOf } from "./read";
import { writeSpans } from "./spans";
import { withOwnKeys, writeTable } from "./tables";

interface Place {
  list: string;
  depth: number;
}

/** Each of style, place and text is left as it was read, unless it is that which changed. */
function writeText(node: Node, place?: Place): Fields {
  const original = asFields(node.attrs.source);
  const isNew = original._type !== "block";
  const source = isNew ? {} : original;
  const block: Fields = isNew ? { _type: "block", _key: newKey() } : { ...source };
  const { name: type } = node.type;
  const { level } = node.attrs;
  if (isNew || !same(styleOf(source), { type, level })) block.style = type === "heading" ? `h${level}` : type === "quote" ? "blockquote" : "normal";
  if (place && !(asText(source.listItem) && listTypeOf(source) === place.list)) block.listItem = place.list === "orderedList" ? "number" : "bullet";
  if (place && (isNew || place.depth !== node.attrs.depth)) block.level = place.depth;
  if (!place && asText(source.listItem)) Object.assign(block, { listItem: undefined, level: undefined });
  return { ...block, ...writeSpans(node.type.schema, node.content, { children: source.children, markDefs: source.markDefs }) };
}

function writeCode(node: Node): Fields {
  const original = asFields(node.attrs.source);
  const source = original._type === "code" ? original : { _type: "code", _key: newKey() };
  const language = asText(node.attrs.language);
  return { ...source, code: node.textContent, ...(language !== asText(source.language) && { language: language || undefined }) };
}

function write(node: Node, place?: Place): Fields[] {
  switch (node.type.name) {
    case "bulletList":
    case "orderedList":
      return node.children.flatMap((item) => item.children.flatMap((part) => write(part, { list: node.type.name, depth: (place?.depth ?? 0) + 1 })));
    case "codeBlock":
      return [writeCode(node)];
    case "table":
      return [writeTable(node)];
    case "object":
      return asText(asFields(node.attrs.block)._type) ? [asFields(node.attrs.block)] : [];
    default:
      return [writeText(node, place)];
  }
}

/** Levels that were skipped are closed up once a list's shape changes, or the new ones would not fit between them. */
function writeList(list: Node): Fields[] {
  const blocks = write(list);
  const depths: number[] = [];
  let reshaped = false;
  function measure(node: Node, depth: number) {
    if (node.type.name.endsWith("List")) return node.children.forEach((item) => item.children.forEach((part) => measure(part, depth + 1)));
    depths.push(depth);
    reshaped ||= node.attrs.depth !== depth;
  }
  measure(list, 0);
  return reshaped ? blocks.map((block, index) => (block.listItem ? { ...block, level: depths[index] } : block)) : blocks;
}

// Nodes are immutable, so a key press writes only the one it is in.
const written = new WeakMap<Node, Fields[]>();

export function toPortableText(document: Node): Fields[] {
  const [first] = document.children;
  if (document.childCount === 1 && first?.type.name === "paragraph" && first.childCount === 0) return [];
  const blocks = document.children.flatMap((node) => {
    const known = written.get(node) ?? (node.type.name.endsWith("List") ? writeList(node) : write(node));
    written.set(node, known);
    return known;
  });
  return withOwnKeys(blocks);
}
