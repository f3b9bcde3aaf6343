import { useLingui } from "@lingui/react/macro";
import { useEffect, useRef, useState } from "react";
import { useUnsavedMark } from "~/forms/unsaved";
import type { Fields } from "~/lib/json";
import { Button } from "~/ui/Button";
import type { BlockOf } from "../kit/blocks";
import { initialValues } from "../kit/elements";
import { useView } from "./context";
import { FieldList } from "./Elements";

/** What is typed stays until it is sent, or until a reply brings another form. */
export function FormBlock({ id, fields, action, submitLabel }: BlockOf<"form">) {
  const { t } = useLingui();
  const { act } = useView();
  const form = useRef<HTMLFormElement>(null);
  const markUnsaved = useUnsavedMark();
  const [busy, setBusy] = useState(false);
  const shape = JSON.stringify([action, fields]);
  const [typed, setTyped] = useState<{ shape: string; edits: Fields }>();
  if (typed && typed.shape !== shape) setTyped(undefined);
  const values = { ...initialValues(fields), ...typed?.edits };
  useEffect(() => markUnsaved(typed !== undefined));

  async function submit() {
    setBusy(true);
    const taken = await act({ type: "form_submit", action_id: action, block_id: id, values }, () => form.current?.requestSubmit());
    setBusy(false);
    if (taken) setTyped((latest) => (latest === typed ? undefined : latest));
  }
  return (
    <form
      ref={form}
      className="grid max-w-2xl grid-cols-1 gap-4"
      onSubmit={(event) => {
        event.preventDefault();
        // The media library has forms of its own, and React bubbles out of its dialog.
        if (event.target === event.currentTarget && !busy) void submit();
      }}
    >
      <FieldList elements={fields} blockId={id} values={values} onChange={(name, value) => setTyped({ shape, edits: { ...typed?.edits, [name]: value } })} />
      <Button type="submit" look="primary" busy={busy} className="max-w-full justify-self-end"><bdi>{submitLabel || t`Save`}</bdi></Button>
    </form>
  );
}
