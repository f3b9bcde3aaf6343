import { plural } from "@lingui/core/macro";
import { Plural, Trans, useLingui } from "@lingui/react/macro";
import { useMutation } from "@tanstack/react-query";
import { Copy, EyeOff, type LucideIcon, Send, Trash2, Undo2 } from "lucide-react";
import { useState } from "react";
import { api } from "~/api/client";
import { refreshEntries } from "~/api/queries";
import type { Collection, Entry } from "~/api/types";
import { may, titleOf, useWorkspace } from "~/api/workspace";
import { FormDialog } from "~/ui/Dialog";
import { Explanation, Notice } from "~/ui/Notice";
import { Title } from "~/ui/Status";
import { announce } from "~/ui/toasts";

interface Action {
  label: string;
  icon: LucideIcon;
  suits: (entry: Entry) => boolean;
  apply: (path: { collection: string; entry: string }) => Promise<unknown>;
  /** It cannot be undone, so it asks first. */
  final?: boolean;
}

interface Job {
  action: Action;
  entries: Entry[];
}

/** One entry's refusal does not stop the others. */
async function work({ action, entries }: Job) {
  const failures: { entry: Entry; error: unknown }[] = [];
  for (const entry of entries) await action.apply({ collection: entry.type, entry: entry.id }).catch((error: unknown) => failures.push({ entry, error }));
  await refreshEntries();
  return failures;
}

function useActions(collection: Collection): Action[] {
  const { t } = useLingui();
  const workspace = useWorkspace();
  const publishes = (entry: Entry) => !entry.deletedAt && may(workspace, collection, "publish", entry);
  const deletes = (entry: Entry) => may(workspace, collection, "delete", entry);
  return [
    {
      label: t`Publish`, icon: Send, apply: (path) => api("POST /api/content/{collection}/{entry}/publish", { path }),
      suits: (entry) => publishes(entry) && (entry.status !== "published" || entry.draftRevisionId !== null),
    },
    { label: t`Unpublish`, icon: EyeOff, suits: (entry) => publishes(entry) && entry.status !== "draft", apply: (path) => api("POST /api/content/{collection}/{entry}/unpublish", { path }) },
    { label: t`Duplicate`, icon: Copy, suits: (entry) => !entry.deletedAt, apply: (path) => api("POST /api/content/{collection}/{entry}/duplicate", { path }) },
    { label: t`Move to trash`, icon: Trash2, suits: (entry) => !entry.deletedAt && deletes(entry), apply: (path) => api("DELETE /api/content/{collection}/{entry}", { path }) },
    { label: t`Restore`, icon: Undo2, suits: (entry) => Boolean(entry.deletedAt) && deletes(entry), apply: (path) => api("POST /api/content/{collection}/{entry}/restore", { path }) },
    {
      label: t`Delete for good`, icon: Trash2, final: true, apply: (path) => api("DELETE /api/content/{collection}/{entry}/permanent", { path }),
      suits: (entry) => Boolean(entry.deletedAt) && collection.permissions.includes("content:delete_permanent"),
    },
  ];
}

export type EntryActions = ReturnType<typeof useEntryActions>;

/** What can be done with one entry or many. Those that were refused are left selected. */
export function useEntryActions(collection: Collection, select: (ids: string[]) => void) {
  const { t } = useLingui();
  const all = useActions(collection);
  const [asking, setAsking] = useState<Job>();
  const job = useMutation({
    mutationFn: work,
    onSuccess(failures, { entries }) {
      const count = entries.length - failures.length;
      select(failures.map(({ entry }) => entry.id));
      if (count > 0) announce(t`Done for ${plural(count, { one: "# entry", other: "# entries" })}.`);
    },
  });
  const count = asking?.entries.length ?? 0;
  return {
    busy: job.isPending,
    /** The actions that suit some of the entries, each for those alone. */
    offer: (candidates: Entry[]) =>
      all.flatMap((action) => {
        const entries = candidates.filter(action.suits);
        return entries.length === 0 ? [] : [{ ...action, start: () => (action.final ? setAsking : job.mutate)({ action, entries }) }];
      }),
    outcome: (
      <>
        {job.data && job.data.length > 0 && (
          <Notice tone="bad">
            <p className="font-medium"><Trans>These were left as they were:</Trans></p>
            <ul>{job.data.map(({ entry, error }) => <li key={entry.id}><Title>{titleOf(collection, entry)}</Title>: <Explanation error={error} /></li>)}</ul>
          </Notice>
        )}
        {asking && (
          <FormDialog title={t`Delete for good?`} submitLabel={asking.action.label} danger onSubmit={() => job.mutateAsync(asking)} onClose={() => setAsking(undefined)}>
            <p><Plural value={count} one="# entry and its history will be gone. This cannot be undone." other="# entries and their history will be gone. This cannot be undone." /></p>
          </FormDialog>
        )}
      </>
    ),
  };
}
