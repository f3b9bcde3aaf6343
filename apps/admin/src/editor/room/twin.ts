import type { Node, Schema } from "@tiptap/pm/model";
import { AllSelection, type EditorState, NodeSelection, Selection, TextSelection, type Transaction } from "@tiptap/pm/state";
import { CellSelection } from "@tiptap/pm/tables";
import * as Y from "yjs";
import { documentOf, indexAt, type Line, linesOf, positionAt } from "./lines";
import { isLine } from "./pieces";
import { rewrite } from "./rewrite";

type Delta = Y.YTextEvent["delta"];

/** Follows an index through a change. What is put in at that very index comes after it, unless it `yields` to that. */
function moved(index: number, delta: Delta, yields: (inserted: unknown) => boolean): number {
  let [at, shift] = [0, 0];
  for (const { retain = 0, delete: removed = 0, insert } of delta) {
    if (at > index || (at === index && !(insert && yields(insert)))) break;
    shift += (typeof insert === "string" ? insert.length : insert ? 1 : 0) - Math.min(removed, index - at);
    at += retain + removed;
  }
  return index + shift;
}

/** The index that a position will have once the shape says what the document does. */
function indexIn(document: Node, position: number): number {
  let index = 0;
  document.nodesBetween(0, position, (node, at) => {
    if (isLine(node)) index += 1 + Math.min(node.content.size, position - at - 1);
    return !isLine(node);
  });
  return index;
}

/** Leaves alone the blocks at either end that are as they should be. */
function replaceDiffering(tr: Transaction, { children: wanted }: Node): Transaction {
  const { children: old, content } = tr.doc;
  const most = Math.min(old.length, wanted.length);
  const alike = (a?: Node, b?: Node) => (a && b && a.eq(b) ? a.nodeSize : 0);
  let [head, tail, from, to] = [0, 0, 0, content.size];
  for (let size; head < most && (size = alike(old[head], wanted[head])); head++) from += size;
  for (let size; head + tail < most && (size = alike(old.at(-1 - tail), wanted.at(-1 - tail))); tail++) to -= size;
  return head + tail === Math.max(old.length, wanted.length) ? tr : tr.replaceWith(from, to, wanted.slice(head, wanted.length - tail));
}

/** A selection of the same kind as before, where there still is something of that kind to select. */
function reselected(selection: Selection, document: Node, follow: (position: number) => number): Selection {
  if (selection instanceof AllSelection) return new AllSelection(document);
  if (selection instanceof CellSelection) {
    const [$anchor, $head] = [selection.$anchorCell, selection.$headCell].map(({ pos }) => document.resolve(follow(pos)));
    const inCells = $anchor && $head && [$anchor, $head].every(($at) => $at.depth > 3 && $at.node(-2).type.name === "tableRow");
    if (inCells && $anchor.start(-3) === $head.start(-3)) return CellSelection.create(document, $anchor.before(-1), $head.before(-1));
  }
  const $anchor = document.resolve(follow(selection.anchor));
  if (!(selection instanceof NodeSelection)) return TextSelection.between($anchor, document.resolve(follow(selection.head)));
  return $anchor.nodeAfter?.type === selection.node.type ? new NodeSelection($anchor) : Selection.near($anchor);
}

/** Keeps an editor's state and a shape alike. */
export class Twin {
  readonly #shape: Y.XmlText;
  readonly #schema: Schema;
  /** The shape as the editor last had it. */
  #lines: Line[] = [];

  constructor(shape: Y.XmlText, schema: Schema) {
    this.#shape = shape;
    this.#schema = schema;
  }

  /** Gives the shape an edit of the editor's. */
  write({ doc, selection }: EditorState, origin: unknown): void {
    rewrite(this.#shape, doc, indexIn(doc, selection.head), origin);
    this.#lines = linesOf(this.#schema, this.#shape);
  }

  /** What gives the editor the shape's text. Without a `delta` to follow, the caret keeps its position. It goes past what an `undo` puts back. */
  read({ doc, selection, storedMarks, tr }: EditorState, delta?: Delta, undo = false): Transaction {
    const before = this.#lines;
    const lines = (this.#lines = linesOf(this.#schema, this.#shape));
    if (!replaceDiffering(tr, documentOf(this.#schema, lines)).docChanged) return tr;
    function follow(position: number) {
      if (!delta) return Math.min(position, tr.doc.content.size);
      const index = indexAt(doc, before, position);
      // A selected block is followed by its sign, which is just before its index.
      if (selection instanceof NodeSelection && selection.node.isBlock) return positionAt(tr.doc, lines, moved(index - 1, delta, () => true) + 1);
      // A caret holds on to the letter before it, or two who type at one place would take turns letter by letter.
      // One at the start of a text stays with that when a block is put in there.
      const { parent, parentOffset } = doc.resolve(position);
      const leads = parent.isTextblock && parentOffset === 0 && parent.childCount > 0;
      return positionAt(tr.doc, lines, moved(index, delta, (inserted) => undo || (leads && inserted instanceof Y.Map)));
    }
    return tr.setSelection(reselected(selection, tr.doc, follow)).setStoredMarks(storedMarks).setMeta("addToHistory", false);
  }

  /** A position, as peers can follow it. */
  share(document: Node, position: number): Y.RelativePosition {
    return Y.createRelativePositionFromTypeIndex(this.#shape, indexAt(document, this.#lines, position), -1);
  }

  locate(document: Node, shared: Y.RelativePosition): number | null {
    const found = this.#shape.doc && Y.createAbsolutePositionFromRelativePosition(shared, this.#shape.doc);
    return found?.type === this.#shape ? positionAt(document, this.#lines, found.index) : null;
  }
}
