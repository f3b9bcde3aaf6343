import { useLingui } from "@lingui/react/macro";
import { useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { api } from "~/api/client";
import { refreshEntries } from "~/api/queries";
import { FormDialog } from "~/ui/Dialog";
import { Labelled, Select, TextField } from "~/ui/Field";
import { Problem } from "~/ui/Notice";
import { announce } from "~/ui/toasts";
import { actionNames, route, waitingQuery } from "./release";

export function AddToRelease({ collection, ids, onClose }: { collection: string; ids: string[]; onClose: () => void }) {
  const { t } = useLingui();
  const waiting = useQuery(waitingQuery());
  const [choice, setChoice] = useState<string>();
  const chosen = choice ?? waiting.data?.[0]?.id ?? "";
  async function add(name: string, typedAction: string) {
    const release = chosen || (await api("POST /api/releases", { body: { name } })).item.id;
    // Should the next step fail, another try must not make a second release.
    setChoice(release);
    const action = typedAction === "unpublish" ? ("unpublish" as const) : ("publish" as const);
    await api(`POST ${route}/entries`, { path: { release }, body: { entries: ids.map((id) => ({ collection, id, action })) } }).finally(refreshEntries);
    announce(t`Added to the release.`);
  }
  if (waiting.isPending) return null;
  return (
    <FormDialog title={t`Add to a release`} submitLabel={t`Add`} onSubmit={(typed) => add(typed("name"), typed("action"))} onClose={onClose}>
      <Problem error={waiting.error} />
      <Labelled label={t`Release`}>
        {(tie) => (
          <Select {...tie} value={chosen} onChange={({ target }) => setChoice(target.value)}>
            {waiting.data?.map(({ id, name }) => <option key={id} value={id}>{name}</option>)}
            <option value="">{t`New release`}</option>
          </Select>
        )}
      </Labelled>
      {!chosen && <TextField label={t`Name`} name="name" dir="auto" maxLength={200} required />}
      <Labelled label={t`When it goes out`}>
        {(tie) => <Select {...tie} name="action">{Object.entries(actionNames()).map(([action, label]) => <option key={action} value={action}>{label}</option>)}</Select>}
      </Labelled>
    </FormDialog>
  );
}
