import type { Node } from "@tiptap/pm/model";
import type { EditorState, Transaction } from "@tiptap/pm/state";
import type { Schemas } from "~/api/types";

/** The part of a paragraph that is to be rewritten. It is found again by its content, since in a shared room positions do not last. */
export interface Passage {
  block: Node;
  from: number;
  to: number;
  /** Which it is of the paragraphs that read the same, and how many those are. */
  twin: number;
  twins: number;
}

const isFixed = (node: Node) => !node.isText || node.marks.some(({ type }) => type.name === "code");
const nodesOf = ({ block, from, to }: Pick<Passage, "block" | "from" | "to">) => block.content.cut(from, to).content;

/** Returns what finds the starts of the paragraphs that read as one does. */
function finderIn(document: Node): (block: Node) => number[] {
  const blocks: [Node, number][] = [];
  document.descendants((node, position) => void (node.isTextblock && blocks.push([node, position + 1])));
  const byText = Map.groupBy(blocks, ([node]) => node.textContent);
  return (block) => (byText.get(block.textContent) ?? []).filter(([node]) => node.content.eq(block.content)).map(([, start]) => start);
}

/** The words that are selected or, with no selection, all. Code is left out. */
export function passagesOf({ doc, selection }: EditorState): Passage[] {
  const ranges = selection.empty ? [[0, doc.content.size] as const] : selection.ranges.map(({ $from, $to }) => [$from.pos, $to.pos] as const).toSorted(([a], [b]) => a - b);
  const find = finderIn(doc);
  const passages: Passage[] = [];
  for (const [from, to] of ranges) {
    doc.nodesBetween(from, to, (block, position) => {
      if (!block.isTextblock || block.type.spec.code) return;
      const start = position + 1;
      const part = { block, from: Math.max(from - start, 0), to: Math.min(to - start, block.content.size) };
      const starts = find(block);
      if (nodesOf(part).some((node) => !isFixed(node) && node.textContent.trim())) passages.push({ ...part, twin: starts.indexOf(start), twins: starts.length });
    });
  }
  return passages;
}

export const runsOf = (passage: Passage): Schemas["AIRun"][] =>
  nodesOf(passage).map((node) => ({ text: node.type.name === "hardBreak" ? "\n" : node.textContent, marked: node.marks.length > 0, fixed: isFixed(node) }));

/** Puts the new words into the old formatting. It returns nothing if one of the paragraphs has been edited. */
export function rewritten({ doc, schema, tr }: EditorState, passages: Passage[], answers: Schemas["AIPiece"][][]): Transaction | undefined {
  const find = finderIn(doc);
  for (const [index, passage] of passages.entries()) {
    const starts = find(passage.block);
    const [start, pieces, nodes] = [starts[passage.twin], answers[index], nodesOf(passage)];
    if (start === undefined || starts.length !== passage.twins || !pieces) return undefined;
    const content = pieces.flatMap(({ run, text }) => {
      const node = nodes[run];
      if (!node || isFixed(node)) return node ?? [];
      return text.split(/(\n)/).filter(Boolean).map((part) => (part === "\n" ? schema.node("hardBreak") : schema.text(part, node.marks)));
    });
    tr.replaceWith(tr.mapping.map(start + passage.from), tr.mapping.map(start + passage.to), content);
  }
  return tr;
}
