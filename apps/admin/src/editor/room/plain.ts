import { simpleDiffString, simpleDiffStringWithCursor } from "lib0/diff";
import * as Y from "yjs";
import { asText } from "~/lib/json";
import type { Binding, Kind, Stage } from "./binding";
import { caretOf, caretsOn, selectionClass } from "./carets";

type Box = HTMLInputElement | HTMLTextAreaElement;

const metrics = ["font", "letterSpacing", "padding", "borderWidth", "direction", "textAlign"] as const;

/** A field of plain text, in an input or a text area. */
class PlainBinding implements Binding {
  readonly shape: Y.Text;
  readonly #stage: Stage;
  #box?: Box;
  #attached?: AbortController;

  constructor(shape: Y.Text, stage: Stage) {
    this.shape = shape;
    this.#stage = stage;
  }

  read = () => this.shape.toJSON() || null;

  write(value: unknown) {
    const [before, after] = [this.shape.toJSON(), asText(value)];
    // Among equal letters, only the caret says which one was typed.
    const caret = this.#box?.value === after ? this.#box.selectionEnd : null;
    const { index, remove, insert } = caret === null ? simpleDiffString(before, after) : simpleDiffStringWithCursor(before, after, caret - Math.max(0, after.length - before.length));
    this.shape.doc?.transact(() => {
      this.shape.delete(index, remove);
      this.shape.insert(index, insert);
    }, caret === null ? null : this);
  }

  release = () => this.#attached?.abort();

  attachBox(box: Box) {
    const { shape } = this;
    const attached = (this.#attached = new AbortController());
    // A box cannot hold a caret of ours, so an invisible copy of its text lies over it.
    const mirror = box.parentElement?.appendChild(Object.assign(document.createElement("div"), { className: "peer-mirror", ariaHidden: "true" }));
    const draw = () => mirror && this.#draw(box, mirror);
    const point = () => {
      if (document.activeElement !== box) return;
      const [start, end] = [box.selectionStart, box.selectionEnd].map((index) => Y.createRelativePositionFromTypeIndex(shape, index ?? 0, -1));
      if (start && end) this.#stage.point(...(box.selectionDirection === "backward" ? ([end, start] as const) : ([start, end] as const)));
    };
    const follow = ({ delta, transaction }: Y.YTextEvent) => {
      if (!transaction.local) replaceText(box, shape.toJSON(), delta);
      else if (transaction.origin === history) retype(box, shape.toJSON());
      draw();
    };
    // The browser forgets its own history whenever a peer's text is put in the box.
    const history = new Y.UndoManager(shape, { trackedOrigins: new Set([this]) });
    const travel = (event: Event) => {
      const direction = directionOf(event);
      if (!direction || box.readOnly) return;
      event.preventDefault();
      if (history[direction]()) box.dispatchEvent(new Event("input", { bubbles: true }));
    };
    const resizes = new ResizeObserver(draw);
    const unsubscribe = this.#stage.company.subscribe(draw);
    this.#box = box;
    resizes.observe(box.closest("main") ?? box);
    shape.observe(follow);
    box.addEventListener("keydown", travel, attached);
    box.addEventListener("beforeinput", travel, attached);
    box.addEventListener("scroll", draw, attached);
    box.addEventListener("focus", () => setTimeout(point), attached);
    document.addEventListener("selectionchange", point, attached);
    attached.signal.addEventListener("abort", () => {
      this.#box = undefined;
      shape.unobserve(follow);
      history.destroy();
      unsubscribe();
      resizes.disconnect();
      mirror?.remove();
    });
    point();
    return () => attached.abort();
  }

  #draw(box: Box, mirror: HTMLElement) {
    const { doc } = this.shape;
    const carets = caretsOn(this.#stage, (position) => {
      const found = doc && Y.createAbsolutePositionFromRelativePosition(position, doc);
      return found?.type === this.shape ? found.index : null;
    });
    if (carets.length === 0) return mirror.replaceChildren();
    const [text, style] = [this.shape.toJSON(), getComputedStyle(box)];
    Object.assign(mirror.style, { top: `${box.offsetTop}px`, left: `${box.offsetLeft}px`, width: `${box.offsetWidth}px`, height: `${box.offsetHeight}px` });
    const layers = carets.map(({ peer, from, to, head }) => {
      const layer = document.createElement("div");
      for (const name of metrics) layer.style[name] = style[name];
      Object.assign(layer.style, { whiteSpace: box instanceof HTMLInputElement ? "pre" : "pre-wrap", translate: `${-box.scrollLeft}px` });
      const selected = Object.assign(document.createElement("span"), { className: selectionClass(peer), textContent: text.slice(from, to) });
      layer.append(text.slice(0, from), ...(head === to ? [selected, caretOf(peer)] : [caretOf(peer), selected]), text.slice(to));
      return layer;
    });
    mirror.replaceChildren(...layers);
  }
}

function directionOf(event: Event): "undo" | "redo" | undefined {
  if (event instanceof InputEvent) return event.inputType === "historyUndo" ? "undo" : event.inputType === "historyRedo" ? "redo" : undefined;
  if (!(event instanceof KeyboardEvent) || !(event.ctrlKey || event.metaKey) || event.altKey) return undefined;
  // A keyboard without Latin letters has the shortcuts where the Latin ones would be.
  const letter = (/^[ -~]$/.test(event.key) ? event.key : event.code.replace("Key", "")).toLowerCase();
  return letter === "z" && !event.shiftKey ? "undo" : letter === "z" || (letter === "y" && event.ctrlKey) ? "redo" : undefined;
}

/** Changes a box as typing would, so that React takes the next input event for an edit. */
function retype(box: Box, text: string) {
  const { index, remove, insert } = simpleDiffString(box.value, text);
  box.setRangeText(insert, index, index + remove, "end");
}

/** Puts a peer's change into a box before React does, which would send the caret to the end. */
function replaceText(box: Box, text: string, delta: Y.YTextEvent["delta"]) {
  function moved(offset: number | null) {
    let [at, shift] = [0, 0];
    for (const { retain = 0, delete: removed = 0, insert } of delta) {
      if (at >= (offset ?? 0)) break;
      shift += asText(insert).length - Math.min(removed, (offset ?? 0) - at);
      at += retain + removed;
    }
    return (offset ?? 0) + shift;
  }
  const [start, end, direction] = [moved(box.selectionStart), moved(box.selectionEnd), box.selectionDirection];
  box.value = text;
  if (document.activeElement === box) box.setSelectionRange(start, end, direction ?? undefined);
}

export const plain: Kind = {
  seed: (shapes, slug, value) => void shapes.set(slug, new Y.Text(asText(value))),
  bind: (shape, stage) => (shape instanceof Y.Text && !(shape instanceof Y.XmlText) ? new PlainBinding(shape, stage) : undefined),
  agrees: (shared, other) => asText(shared) === asText(other),
};
