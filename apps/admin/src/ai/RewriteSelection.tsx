import { Trans, useLingui } from "@lingui/react/macro";
import type { Editor } from "@tiptap/core";
import { useState } from "react";
import { listen, type Listening } from "~/api/client";
import { ApiError } from "~/api/errors";
import { passagesOf, rewritten, runsOf } from "./passages";
import { stale, Suggestion } from "./Suggestion";
import { useManner } from "./useManner";

export interface RewriteSelectionProps {
  editor: Editor;
  onClose: () => void;
}

export default function RewriteSelection({ editor, onClose }: RewriteSelectionProps) {
  const { t } = useLingui();
  const { manner, inputs } = useManner();
  const [isWhole] = useState(editor.state.selection.empty);

  async function ask(listening: Listening) {
    // A selection that an edit has swallowed must not come to mean the whole text.
    const passages = editor.state.selection.empty === isWhole ? passagesOf(editor.state) : [];
    if (passages.length === 0) throw new ApiError("NOTHING_TO_WORK_ON", 400);
    const answer = await listen("POST /api/ai/rewrite", { body: { ...manner, passages: passages.map(runsOf) } }, listening);
    function accept() {
      const change = !editor.isDestroyed && editor.isEditable && rewritten(editor.state, passages, answer.passages);
      if (!change) throw stale();
      editor.view.dispatch(change);
    }
    return { text: answer.text, accept };
  }
  return (
    <Suggestion title={t`Rewrite with AI`} ask={ask} locale={editor.view.dom.lang} onClose={onClose}>
      <p className="text-soft">{isWhole ? <Trans>Nothing is selected, so this rewrites the whole text. Links and formatting stay.</Trans> : <Trans>This rewrites what is selected. Links and formatting stay.</Trans>}</p>
      {inputs}
    </Suggestion>
  );
}
