import type { Editor } from "@tiptap/core";
import { type EditorState, NodeSelection } from "@tiptap/pm/state";
import { type ProsemirrorBinding, ySyncPluginKey } from "y-prosemirror";
import * as Y from "yjs";

export const syncOf = (state: EditorState): ProsemirrorBinding | undefined => ySyncPluginKey.getState(state)?.binding;

/** Corrects how y-prosemirror carries the selection through a peer's edit. It returns what stops that. */
export function guardSelection(editor: Editor, doc: Y.Doc): () => void {
  // A caret must hold on to the letter before it, or two who type at one place would take turns letter by letter.
  function leanBack() {
    const kept = syncOf(editor.state)?.beforeTransactionSelection;
    const at = kept && editor.state.selection.empty && Y.createAbsolutePositionFromRelativePosition(kept.head, doc);
    if (at && at.type instanceof Y.XmlText) kept.anchor = kept.head = Y.createRelativePositionFromTypeIndex(at.type, at.index, -1);
  }
  // Selecting again a block that is gone would throw.
  function dropLost() {
    const { selection } = editor.state;
    const sync = syncOf(editor.state);
    if (!(selection instanceof NodeSelection) || !sync) return;
    if ([...sync.mapping].some(([type, node]) => node === selection.node && type._item?.deleted)) Object.assign(sync, { beforeTransactionSelection: null });
  }
  doc.on("beforeTransaction", leanBack);
  doc.on("beforeObserverCalls", dropLost);
  return () => {
    doc.off("beforeTransaction", leanBack);
    doc.off("beforeObserverCalls", dropLost);
  };
}
