import { type Attrs, type ContentMatch, Mark, type Node, type NodeType, type Schema } from "@tiptap/pm/model";
import type * as Y from "yjs";
import { asFields, asList, asText, parseJSON } from "~/lib/json";
import { type Container, isLine, lengthOf, type Marks, type Piece, piecesOfShape, type Sign } from "./pieces";

/** A block of a shape. `from` and `to` are the indexes of its content. */
export interface Line {
  sign: Sign;
  content: Piece[];
  from: number;
  to: number;
}

const paragraph: Sign = { type: "paragraph", attrs: "{}", within: "[]" };

function typeNamed(schema: Schema, name: string): NodeType {
  const type = schema.nodes[name];
  if (!type) throw new RangeError(`The room has a node of the unknown type ${name}`);
  return type;
}

/** What was typed in a block that is gone joins the one before, or gets a paragraph where that cannot hold it. */
export function linesOf(schema: Schema, shape: Y.XmlText): Line[] {
  const lines: Line[] = [];
  let index = 0;
  for (const piece of piecesOfShape(shape)) {
    const from = index;
    index += lengthOf(piece);
    if (piece.sign?.within) {
      lines.push({ sign: piece.sign, content: [], from: index, to: index });
      continue;
    }
    let line = lines.at(-1);
    if (!line || !typeNamed(schema, line.sign.type).contentMatch.matchType(typeNamed(schema, piece.sign?.type ?? "text"))) lines.push((line = { sign: paragraph, content: [], from, to: from }));
    line.content.push(piece);
    line.to = index;
  }
  return lines.length > 0 ? lines : [{ sign: paragraph, content: [], from: 0, to: 0 }];
}

function readMarks(schema: Schema, marks: Marks, parent: NodeType): readonly Mark[] {
  const all = Object.entries(marks).flatMap(([name, each]) => asList(parseJSON(each)).map((attrs) => schema.mark(name, asFields(attrs))));
  return all.filter(({ type }) => parent.allowsMarkType(type)).reduce((set, mark) => mark.addToSet(set), Mark.none);
}

function readLine(schema: Schema, line: Line): Node {
  const type = typeNamed(schema, line.sign.type);
  const content = line.content.map(({ text, sign, marks }) =>
    sign ? schema.node(sign.type, asFields(parseJSON(sign.attrs)), undefined, readMarks(schema, marks, type)) : schema.text(text, readMarks(schema, marks, type)));
  return type.createChecked(asFields(parseJSON(line.sign.attrs)), content);
}

interface Open {
  type: NodeType;
  attrs?: Attrs;
  children: Node[];
  match: ContentMatch | null;
}

/** Nests lines as their signs say, one block for each. A line whose place a peer has taken away moves outward until it fits. */
export function documentOf(schema: Schema, lines: Line[]): Node {
  const opened = (type: NodeType, attrs?: Attrs): Open => ({ type, attrs, children: [], match: type.contentMatch });
  const root = opened(schema.topNodeType);
  const open: Open[] = [];
  function add(node: Node) {
    const parent = open.at(-1) ?? root;
    parent.children.push(node);
    parent.match = parent.match?.matchType(node.type) ?? null;
  }
  function closeTo(depth: number) {
    for (let last; open.length > depth && (last = open.pop()); ) add(last.type.createChecked(last.attrs, last.children));
  }
  function place(node: Node, within: Container[]): void {
    const differing = within.findIndex(({ type, attrs }, depth) => attrs !== undefined || open[depth]?.type.name !== type);
    closeTo(differing < 0 ? within.length : differing);
    const fresh = within.slice(open.length).map(({ type, attrs }) => opened(typeNamed(schema, type), attrs));
    const fits = [open.at(-1) ?? root, ...fresh].every(({ match }, depth) => match?.matchType((fresh[depth] ?? node).type));
    // Adding a row to a ragged table can put an empty row within it.
    if (!fits && !node.type.isInGroup("block")) return within.length > 0 ? place(node, within.slice(0, -1)) : place(schema.node("paragraph"), []);
    if (!fits) return place(node, within.slice(1));
    open.push(...fresh);
    add(node);
  }
  for (const line of lines) {
    place(readLine(schema, line), asList(parseJSON(line.sign.within)).map(asFields).map(({ type, attrs }) => ({ type: asText(type), attrs: attrs ? asFields(attrs) : undefined })));
  }
  closeTo(0);
  return root.type.createChecked(null, root.children);
}

/** The blocks of a document that answer to lines, each with the position before it. */
function blocksOf(document: Node): { node: Node; at: number }[] {
  const blocks: { node: Node; at: number }[] = [];
  document.descendants((node, at) => {
    if (isLine(node)) blocks.push({ node, at });
    return !isLine(node);
  });
  return blocks;
}

/** Where a position of a document is in its shape. One between blocks counts as the start of the next. */
export function indexAt(document: Node, lines: Line[], position: number): number {
  const blocks = blocksOf(document);
  const number = blocks.findIndex(({ node, at }) => position < at + node.nodeSize);
  const [block, line] = [blocks[number], lines[number]];
  return block && line ? line.from + Math.max(0, position - block.at - 1) : (lines.at(-1)?.to ?? 0);
}

/** Where an index of a shape is in its document. One in a block without text counts as the position before it. */
export function positionAt(document: Node, lines: Line[], index: number): number {
  const number = Math.max(0, lines.findLastIndex(({ from }) => from <= index));
  const [block, line] = [blocksOf(document)[number], lines[number]];
  if (!block || !line) return 0;
  return block.node.isTextblock ? block.at + 1 + Math.max(0, Math.min(index, line.to) - line.from) : block.at;
}
