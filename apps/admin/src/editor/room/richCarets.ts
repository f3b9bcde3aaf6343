import type { Editor } from "@tiptap/core";
import type { Stage } from "./binding";
import { caretOf, caretsOn, selectionClass } from "./carets";
import type { Twin } from "./twin";

/**
 * Draws the peers' carets over an editor, and returns what stops that.
 * Inside the text they would get in the way of the browser's own caret, and of an input method.
 */
export function showCarets(editor: Editor, twin: Twin, stage: Stage): () => void {
  const layer = Object.assign(document.createElement("div"), { className: "peer-layer", ariaHidden: "true" });
  let frame = 0;

  function draw() {
    frame = 0;
    const carets = editor.isDestroyed ? [] : caretsOn(stage, (position) => twin.locate(editor.state.doc, position));
    if (carets.length === 0) return layer.replaceChildren();
    const { view } = editor;
    if (!layer.isConnected) view.dom.after(layer);
    const origin = layer.getBoundingClientRect();
    function placed(element: HTMLElement, { top, left, bottom, right }: Pick<DOMRect, "top" | "left" | "bottom" | "right">) {
      Object.assign(element.style, { top: `${top - origin.top}px`, left: `${left - origin.left}px`, width: `${right - left}px`, height: `${bottom - top}px` });
      return element;
    }
    function linesOf(from: number, to: number) {
      const lines: DOMRect[] = [];
      view.state.doc.nodesBetween(from, to, ({ isTextblock, nodeSize }, at) => {
        if (!isTextblock) return true;
        const [start, end, range] = [view.domAtPos(Math.max(from, at + 1)), view.domAtPos(Math.min(to, at + nodeSize - 1)), new Range()];
        range.setStart(start.node, start.offset);
        range.setEnd(end.node, end.offset);
        lines.push(...range.getClientRects());
        return false;
      });
      return lines;
    }
    layer.replaceChildren(...carets.filter(({ from, to }) => from >= 0 && to <= view.state.doc.content.size).flatMap(({ peer, from, to, head }) => [
      ...(from < to ? linesOf(from, to) : []).map((line) => placed(Object.assign(document.createElement("span"), { className: selectionClass(peer) }), line)),
      placed(caretOf(peer), view.coordsAtPos(head)),
    ]));
  }

  const drawSoon = () => void (frame ||= requestAnimationFrame(draw));
  const resizes = new ResizeObserver(drawSoon);
  const unsubscribe = stage.company.subscribe(drawSoon);
  if (!editor.isDestroyed) resizes.observe(editor.view.dom);
  editor.on("update", drawSoon);
  return () => {
    cancelAnimationFrame(frame);
    editor.off("update", drawSoon);
    unsubscribe();
    resizes.disconnect();
    layer.remove();
  };
}
