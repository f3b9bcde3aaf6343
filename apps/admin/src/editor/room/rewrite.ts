import type { Node, Schema } from "@tiptap/pm/model";
import { diffArrays } from "diff";
import * as Y from "yjs";
import { lengthOf, type Marks, type Piece, piecesOfDocument, piecesOfShape } from "./pieces";

/** Past this many differing stretches, all between the first and the last is replaced. */
const maxEditLength = 1000;

/** A letter or a sign. Those with the same key can be the same one, whatever their marks. */
interface Unit {
  key: string;
  piece: Piece;
}

interface Step {
  insert?: string | Y.Map<string>;
  retain?: number;
  delete?: number;
  attributes?: Record<string, string | null>;
}

const widthOf = ({ key, piece }: Unit) => (piece.sign ? 1 : key.length);

function unitsOf(schema: Schema, pieces: Piece[]): Unit[] {
  const units: Unit[] = [];
  for (const piece of pieces) {
    const { text, sign } = piece;
    // An image or the like is replaced when it changes, so that two who change one at once keep both versions.
    if (sign) units.push({ key: schema.nodes[sign.type]?.isTextblock ? "<block>" : `<${sign.type} ${sign.attrs}>`, piece });
    else for (const key of text) units.push({ key, piece });
  }
  return units;
}

/** Gathers the letters between two signs, since letters that two texts share by chance are not the same ones. */
function stretchesOf(units: Unit[]): Unit[][] {
  const stretches: Unit[][] = [];
  for (const unit of units) {
    const last = stretches.at(-1);
    if (last && !unit.piece.sign && !last[0]?.piece.sign) last.push(unit);
    else stretches.push([unit]);
  }
  return stretches;
}

function markChanges(old: Marks, wanted: Marks): Step["attributes"] {
  const names = Object.keys({ ...old, ...wanted }).filter((name) => old[name] !== wanted[name]);
  return names.length > 0 ? Object.fromEntries(names.map((name) => [name, wanted[name] ?? null])) : undefined;
}

/** Writes down how to get from one list of units to another, as it is told how many to keep, remove and add. */
class Script {
  readonly steps: Step[] = [];
  readonly #old: Iterator<Unit, undefined>;
  readonly #wanted: Iterator<Unit, undefined>;

  constructor(old: Unit[], wanted: Unit[]) {
    this.#old = old.values();
    this.#wanted = wanted.values();
  }

  keep(count: number) {
    let [from, to, step]: [Piece?, Piece?, { retain: number; attributes: Step["attributes"] }?] = [];
    for (let left = count; left > 0; left--) {
      const [old, wanted] = [this.#old.next().value, this.#wanted.next().value];
      if (!old || !wanted) return;
      if (!step || old.piece !== from || wanted.piece !== to) {
        [from, to] = [old.piece, wanted.piece];
        this.steps.push((step = { retain: 0, attributes: markChanges(from.marks, to.marks) }));
        alterSign(from, to);
      }
      step.retain += widthOf(old);
    }
  }

  remove(count: number) {
    let width = 0;
    for (let left = count, unit; left > 0 && (unit = this.#old.next().value); left--) width += widthOf(unit);
    if (width > 0) this.steps.push({ delete: width });
  }

  add(count: number) {
    let [within, step]: [Piece?, { insert: string; attributes: Marks }?] = [];
    for (let left = count, unit; left > 0 && (unit = this.#wanted.next().value); left--) {
      const { sign, marks } = unit.piece;
      // Yjs writes into the attributes that it is given.
      if (sign) this.steps.push({ insert: new Y.Map(Object.entries(sign)), attributes: { ...marks } });
      else if (step && unit.piece === within) step.insert += unit.key;
      else this.steps.push((step = { insert: unit.key, attributes: { ...marks } }));
      within = unit.piece;
    }
  }
}

function alterSign(old: Piece, { sign }: Piece) {
  if (!old.sign || !old.kept || !sign) return;
  if (old.sign.within !== sign.within) old.kept.set("within", sign.within);
  if (old.sign.type === sign.type && old.sign.attrs === sign.attrs) return;
  old.kept.set("type", sign.type);
  old.kept.set("attrs", sign.attrs);
}

/** How many units two lists share at their start and at their end. Where both could claim some, the edit began at `start`. */
function sharedEnds(old: Unit[], wanted: Unit[], start: number): [number, number] {
  const most = Math.min(old.length, wanted.length);
  let [head, tail] = [0, 0];
  for (let index = 0, unit; head < most && index < start && (unit = old[head]) && unit.key === wanted[head]?.key; head++) index += widthOf(unit);
  // When a whole block is deleted, the sign before the caret is the next block's.
  if (old[head - 1]?.piece.sign?.attrs !== wanted[head - 1]?.piece.sign?.attrs) head--;
  while (head + tail < most && old.at(-1 - tail)?.key === wanted.at(-1 - tail)?.key) tail++;
  while (head + tail < most && old[head]?.key === wanted[head]?.key) head++;
  return [head, tail];
}

const keyOf = (stretch: Unit[]) => (stretch[0]?.piece.sign ? "" : " ") + stretch.map(({ key }) => key).join("");
const total = (pieces: Piece[]) => pieces.reduce((sum, piece) => sum + lengthOf(piece), 0);

const alike = (a?: Piece, b?: Piece) =>
  a && b && a.text === b.text && a.sign?.type === b.sign?.type && a.sign?.attrs === b.sign?.attrs && a.sign?.within === b.sign?.within && !markChanges(a.marks, b.marks);

/** Sets aside the unchanged pieces before an edit's start and after its caret, so that a key press compares few letters. */
function narrowed(old: Piece[], wanted: Piece[], start: number, caret: number): { skipped: number; sides: Piece[][] } {
  const most = Math.min(old.length, wanted.length);
  let [head, tail, skipped, end] = [0, 0, 0, total(wanted)];
  for (let piece; head < most && (piece = wanted[head]) && skipped + lengthOf(piece) < start && alike(old[head], piece); head++) skipped += lengthOf(piece);
  for (let piece; head + tail < most && (piece = wanted.at(-1 - tail)) && end - lengthOf(piece) > caret && alike(old.at(-1 - tail), piece); tail++) end -= lengthOf(piece);
  return { skipped, sides: [old, wanted].map((pieces) => pieces.slice(head, pieces.length - tail)) };
}

/** Makes a shape say what a document does, and leaves alone what already does. `caret` is an index, as it is after the edit. */
export function rewrite(shape: Y.XmlText, document: Node, caret = Infinity, origin?: unknown): void {
  const { schema } = document.type;
  const pieces = piecesOfDocument(document);
  const start = caret - Math.max(0, total(pieces) - shape.length);
  const { skipped, sides } = narrowed(piecesOfShape(shape), pieces, start, caret);
  const [old = [], wanted = []] = sides.map((side) => unitsOf(schema, side));
  const [head, tail] = sharedEnds(old, wanted, start - skipped);
  const [gone, come] = [stretchesOf(old.slice(head, old.length - tail)), stretchesOf(wanted.slice(head, wanted.length - tail))];
  const changes = diffArrays(gone.map(keyOf), come.map(keyOf), { maxEditLength }) ?? [{ count: gone.length, added: false, removed: true }, { count: come.length, added: true, removed: false }];
  shape.doc?.transact(() => {
    const script = new Script(old, wanted);
    script.keep(head);
    for (const { count, added, removed } of changes) {
      const [taken, given] = [added ? [] : gone.splice(0, count), removed ? [] : come.splice(0, count)];
      if (added) script.add(given.flat().length);
      else script[removed ? "remove" : "keep"](taken.flat().length);
    }
    script.keep(tail);
    shape.applyDelta([{ retain: skipped }, ...script.steps]);
  }, origin);
}
