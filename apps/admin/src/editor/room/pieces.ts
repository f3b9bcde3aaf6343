import type { Attrs, Node } from "@tiptap/pm/model";
import * as Y from "yjs";
import { asText } from "~/lib/json";

/** The attributes of each type of mark, as JSON. */
export type Marks = Record<string, string>;

/** Stands for a node. Its parts are JSON, which keeps the long numbers and odd keys that Yjs would not. */
export interface Sign {
  type: string;
  attrs: string;
  /** The `Container`s around a block. It is empty for an inline node. */
  within: string;
}

/** A list, a table or a part of one. It has attributes at its first block alone, which is how that is known. */
export interface Container {
  type: string;
  attrs?: Attrs;
}

/**
 * A room keeps rich text as one run of letters, with a sign where each block begins.
 * So a split adds a sign, a join removes one and a change of kind or of list alters one, and none of them touches a letter.
 */
export type Piece = { marks: Marks } & ({ text: string; sign?: undefined } | { text?: undefined; sign: Sign; kept?: Y.Map<string> });

export const lengthOf = ({ text }: Piece): number => text?.length ?? 1;

/** Whether a node is a block with no blocks in it. */
export const isLine = (node: Node): boolean => node.isTextblock || node.childCount === 0;

function marksOf({ marks }: Node): Marks {
  return Object.fromEntries(marks.map(({ type }) => [type.name, JSON.stringify(marks.filter((mark) => mark.type === type).map(({ attrs }) => attrs))]));
}

const signOf = ({ type, attrs }: Node, within: string): Sign => ({ type: type.name, attrs: JSON.stringify(attrs), within });

function flatten(node: Node, within: Container[]): Piece[] {
  if (isLine(node)) {
    const inline = node.children.map((child): Piece => (child.text ? { text: child.text, marks: marksOf(child) } : { sign: signOf(child, ""), marks: marksOf(child) }));
    return [{ sign: signOf(node, JSON.stringify(within)), marks: {} }, ...inline];
  }
  const opening = [...within, { type: node.type.name, attrs: node.attrs }];
  const continuing = opening.map(({ type }) => ({ type }));
  return node.children.flatMap((child, index) => flatten(child, index === 0 ? opening : continuing));
}

// Nodes are immutable, so a key press flattens only the one it is in.
const flattened = new WeakMap<Node, Piece[]>();

export function piecesOfDocument(document: Node): Piece[] {
  return document.children.flatMap((node) => {
    const pieces = flattened.get(node) ?? flatten(node, []);
    flattened.set(node, pieces);
    return pieces;
  });
}

export function piecesOfShape(shape: Y.XmlText): Piece[] {
  return shape.toDelta().map(({ insert, attributes: marks = {} }: { insert: unknown; attributes?: Marks }): Piece => {
    if (!(insert instanceof Y.Map)) return { text: asText(insert), marks };
    return { sign: { type: asText(insert.get("type")), attrs: asText(insert.get("attrs")), within: asText(insert.get("within")) }, kept: insert, marks };
  });
}
