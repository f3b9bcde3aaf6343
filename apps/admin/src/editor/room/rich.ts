import type { Editor } from "@tiptap/core";
import { keydownHandler } from "@tiptap/pm/keymap";
import type { Node } from "@tiptap/pm/model";
import { type EditorState, Plugin, PluginKey } from "@tiptap/pm/state";
import { absolutePositionToRelativePosition, defaultDeleteFilter, defaultProtectedNodes, ySyncPlugin, ySyncPluginKey } from "y-prosemirror";
import * as Y from "yjs";
import type { Binding, Kind, Stage } from "./binding";
import { agrees, documentOf, fill, valueOf } from "./portable";
import { showCarets } from "./richCarets";
import { guardSelection, syncOf } from "./selection";

const editingKey = new PluginKey("editingTogether");

/** Whether the editor is being given what the room has. */
function isReceiving(state: EditorState): boolean {
  let receiving = false;
  syncOf(state)?.mux(() => {}, () => (receiving = true));
  return receiving;
}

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

function editingPlugin(history: Y.UndoManager): Plugin {
  return new Plugin({
    key: editingKey,
    // What the editor adds to an edit, such as a link at an address, is for the editor of whoever made it.
    filterTransaction: (tr, state) => !tr.docChanged || Boolean(tr.getMeta(ySyncPluginKey)) || !isReceiving(state),
    props: historyProps(history),
  });
}

/** A field of rich text. While it is on screen, y-prosemirror keeps its editor and its shape alike. */
class RichBinding implements Binding {
  readonly shape: Y.XmlFragment;
  readonly #stage: Stage;
  #editor?: Editor;
  #detach?: () => void;
  /** What the shape reads as while there is no editor. */
  #document?: Node;
  readonly #outdate = () => (this.#document = undefined);

  constructor(shape: Y.XmlFragment, stage: Stage) {
    this.shape = shape;
    this.#stage = stage;
    shape.observeDeep(this.#outdate);
  }

  read = () => valueOf(this.#editor?.state.doc ?? (this.#document ??= documentOf(this.shape)));

  write(value: unknown) {
    if (value !== this.read()) fill(this.shape, value);
  }

  release() {
    this.#detach?.();
    this.shape.unobserveDeep(this.#outdate);
  }

  attachEditor(editor: Editor, onChange: (value: unknown, own: boolean) => void) {
    const { shape } = this;
    const { doc } = shape;
    if (!doc) return () => {};
    const history = new Y.UndoManager(shape, {
      trackedOrigins: new Set([ySyncPluginKey]), deleteFilter: (item) => defaultDeleteFilter(item, defaultProtectedNodes), captureTransaction: ({ meta }) => meta.get("addToHistory") !== false,
    });
    const report = () => onChange(this.read(), !isReceiving(editor.state) || ySyncPluginKey.getState(editor.state).isUndoRedoOperation);
    const point = () => {
      const { selection } = editor.state;
      const sync = syncOf(editor.state);
      if (sync && editor.isFocused) this.#stage.point(absolutePositionToRelativePosition(selection.anchor, shape, sync.mapping), absolutePositionToRelativePosition(selection.head, shape, sync.mapping));
    };
    const pointSoon = () => void setTimeout(() => this.#editor === editor && !editor.isDestroyed && point());
    this.#editor = editor;
    const unguard = guardSelection(editor, doc);
    editor.registerPlugin(editingPlugin(history), (plugin, others) => [ySyncPlugin(shape), plugin, ...others]);
    editor.on("update", report).on("selectionUpdate", pointSoon).on("update", pointSoon).on("focus", pointSoon);
    const hideCarets = showCarets(editor, shape, doc, this.#stage);
    pointSoon();

    const detach = () => {
      if (this.#detach !== detach) return;
      this.#detach = this.#editor = undefined;
      hideCarets();
      history.destroy();
      unguard();
      editor.off("update", report).off("selectionUpdate", pointSoon).off("update", pointSoon).off("focus", pointSoon);
      editor.unregisterPlugin([ySyncPluginKey, editingKey]);
    };
    return (this.#detach = detach);
  }
}

export const rich: Kind = {
  seed: (shapes, slug, value) => fill(shapes.set(slug, new Y.XmlFragment()), value),
  bind: (shape, stage) => (shape instanceof Y.XmlFragment ? new RichBinding(shape, stage) : undefined),
  agrees,
};
