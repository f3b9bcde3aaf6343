import { Trans, useLingui } from "@lingui/react/macro";
import { useState } from "react";
import { useWorkspace } from "~/api/workspace";
import { asFields, asList, asText } from "~/lib/json";
import { withOwnKeys } from "~/richtext/tables";
import { Button } from "~/ui/Button";
import { Dialog } from "~/ui/Dialog";
import { useEntry, useSession } from "./context";
import { Difference } from "./Difference";
import { usePanelLabels } from "./panel/labels";
import { readable } from "./readable";
import { keyOf } from "./session/values";

type Choice = "mine" | "theirs" | "both";

/** Theirs, followed by the blocks or the text that only ours has. */
function together(theirs: unknown, mine: unknown): unknown {
  if (!Array.isArray(mine)) return [asText(theirs), asText(mine)].filter(Boolean).join("\n\n");
  const known = new Set(asList(theirs).map(readable));
  return withOwnKeys([...asList(theirs), ...mine.filter((block) => !known.has(readable(block)))].map(asFields));
}

export function Conflict({ onClose }: { onClose: () => void }) {
  const { t } = useLingui();
  const session = useSession();
  const { taxonomies } = useWorkspace();
  const { conflicts, values, stored } = useEntry((state) => state);
  const labels: Record<string, string> = usePanelLabels();
  const [choices, setChoices] = useState<Record<string, Choice>>({});
  function settle() {
    const valueOf = (key: string) => ({ mine: values[key], theirs: stored[key], both: together(stored[key], values[key]) })[choices[key] ?? "mine"];
    onClose();
    void session.settle(Object.fromEntries(conflicts.map((key) => [key, valueOf(key)])));
  }
  return (
    <Dialog title={t`Two versions`} size="large" onClose={onClose}>
      {conflicts.map((key) => {
        const field = session.collection.fields.find((candidate) => keyOf(candidate) === key);
        const option = (choice: Choice, label: string) => (
          <label className="flex min-h-8 items-center gap-2 font-medium">
            <input type="radio" name={key} className="size-4" checked={(choices[key] ?? "mine") === choice} onChange={() => setChoices({ ...choices, [key]: choice })} />
            {label}
          </label>
        );
        return (
          <fieldset key={key} className="grid grid-cols-1 gap-x-3 gap-y-2 md:grid-cols-2">
            <legend className="mb-2 font-semibold">{field?.label ?? labels[key] ?? taxonomies.find(({ name }) => key === `taxonomies.${name}`)?.label}</legend>
            <div className="rounded-lg border px-4 pt-2 pb-4">{option("mine", t`Keep mine`)}<Difference before={stored[key]} after={values[key]} side="after" /></div>
            <div className="rounded-lg border px-4 pt-2 pb-4">{option("theirs", t`Keep theirs`)}<Difference before={stored[key]} after={values[key]} side="before" /></div>
            {(field?.type === "portableText" || field?.type === "text") && <div className="px-4">{option("both", t`Keep both, theirs first`)}</div>}
          </fieldset>
        );
      })}
      <div className="flex flex-wrap items-center justify-end gap-4">
        {session.collection.supports.includes("revisions") && <p className="me-auto text-soft"><Trans>The text you do not choose stays in the history.</Trans></p>}
        <Button look="primary" onClick={settle}><Trans>Save this choice</Trans></Button>
      </div>
    </Dialog>
  );
}
