import type { Editor } from "@tiptap/core";
import { keydownHandler } from "@tiptap/pm/keymap";
import type { Node } from "@tiptap/pm/model";
import { Plugin, PluginKey, type Transaction } from "@tiptap/pm/state";
import * as Y from "yjs";
import type { Binding, Kind, Stage } from "./binding";
import { agrees, documentIn, fill, valueOf } from "./portable";
import { showCarets } from "./richCarets";
import { Twin } from "./twin";

const editingKey = new PluginKey("editingTogether");

/** Undo takes back one's own edits, and never a peer's. */
function historyProps(history: Y.UndoManager): Plugin["props"] {
  const step = (direction: "undo" | "redo") => () => (history[direction](), true);
  return {
    handleKeyDown: keydownHandler({ "Mod-z": step("undo"), "Mod-y": step("redo"), "Shift-Mod-z": step("redo"), "Mod-я": step("undo"), "Shift-Mod-я": step("redo") }),
    handleDOMEvents: {
      beforeinput({ editable }, event) {
        if (!editable || !event.inputType.startsWith("history")) return false;
        event.preventDefault();
        return step(event.inputType === "historyUndo" ? "undo" : "redo")();
      },
    },
  };
}

/** A field of rich text. While it is on screen, its editor and its shape are kept alike. */
class RichBinding implements Binding {
  readonly shape: Y.XmlText;
  readonly #stage: Stage;
  #editor?: Editor;
  #detach?: () => void;
  /** What the shape reads as while there is no editor. */
  #document?: Node;
  readonly #outdate = () => (this.#document = undefined);

  constructor(shape: Y.XmlText, stage: Stage) {
    this.shape = shape;
    this.#stage = stage;
    shape.observeDeep(this.#outdate);
  }

  read = () => valueOf(this.#editor?.state.doc ?? (this.#document ??= documentIn(this.shape)));

  write(value: unknown) {
    if (value !== this.read()) fill(this.shape, value);
  }

  release() {
    this.#detach?.();
    this.shape.unobserveDeep(this.#outdate);
  }

  attachEditor(editor: Editor, onChange: (value: unknown, own: boolean) => void) {
    const { shape } = this;
    const twin = new Twin(shape, editor.schema);
    const history = new Y.UndoManager(shape, { trackedOrigins: new Set([twin]) });
    /** Who is handing a change to the other just now. */
    let giver: "editor" | "shape" | undefined;
    function giving(side: typeof giver, give: () => void) {
      giver = side;
      try {
        give();
      } finally {
        giver = undefined;
      }
    }
    const show = (delta?: Y.YTextEvent["delta"], undo?: boolean) => giving("shape", () => {
      const tr = twin.read(editor.state, delta, undo);
      if (tr.docChanged) editor.view.dispatch(tr.setMeta(editingKey, true));
    });
    const receive: Parameters<Y.XmlText["observeDeep"]>[0] = (events, { origin }) => {
      if (giver || editor.isDestroyed) return;
      show(events.find(({ target }) => target === shape)?.delta ?? [], origin === history);
      onChange(this.read(), origin === history);
    };
    const send = ({ transaction }: { transaction: Transaction }) => {
      if (giver) return;
      giving("editor", () => twin.write(editor.state, transaction.getMeta("addToHistory") === false ? null : twin));
      onChange(this.read(), true);
    };
    const point = () => {
      const { doc, selection } = editor.state;
      if (editor.isFocused) this.#stage.point(twin.share(doc, selection.anchor), twin.share(doc, selection.head));
    };
    const pointSoon = () => void setTimeout(() => this.#editor === editor && !editor.isDestroyed && point());
    // What the editor adds to an edit, such as a link at an address, is for the editor of whoever made it.
    const filterTransaction = (tr: Transaction) => giver !== "shape" || !tr.docChanged || Boolean(tr.getMeta(editingKey));
    this.#editor = editor;
    editor.registerPlugin(new Plugin({ key: editingKey, filterTransaction, props: historyProps(history) }), (plugin, others) => [plugin, ...others]);
    show();
    shape.observeDeep(receive);
    editor.on("update", send).on("selectionUpdate", pointSoon).on("update", pointSoon).on("focus", pointSoon);
    const hideCarets = showCarets(editor, twin, this.#stage);
    pointSoon();

    const detach = () => {
      if (this.#detach !== detach) return;
      this.#detach = this.#editor = undefined;
      hideCarets();
      history.destroy();
      shape.unobserveDeep(receive);
      editor.off("update", send).off("selectionUpdate", pointSoon).off("update", pointSoon).off("focus", pointSoon);
      editor.unregisterPlugin(editingKey);
    };
    return (this.#detach = detach);
  }
}

export const rich: Kind = {
  seed: (shapes, slug, value) => fill(shapes.set(slug, new Y.XmlText()), value),
  bind: (shape, stage) => (shape instanceof Y.XmlText ? new RichBinding(shape, stage) : undefined),
  agrees,
};
