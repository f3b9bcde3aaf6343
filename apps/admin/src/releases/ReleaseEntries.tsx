import { t } from "@lingui/core/macro";
import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { api } from "~/api/client";
import { overviewQuery } from "~/api/queries";
import type { EntrySummary, Schemas } from "~/api/types";
import { perform } from "~/forms/dialogs";
import { useSearchWords } from "~/lib/useDebounced";
import { AddButton } from "~/manage/parts/bits";
import { useListing } from "~/manage/parts/listing";
import { Table } from "~/manage/parts/Table";
import { EntryNote } from "~/shell/EntryNote";
import { Dialog } from "~/ui/Dialog";
import { Finder } from "~/ui/Finder";
import { Title } from "~/ui/Status";
import { Tag } from "~/ui/Tag";
import { EntryLink } from "./EntryLink";
import { actionNames, type Release, route } from "./release";

type Row = Schemas["ReleasedEntry"];

export function ReleaseEntries({ release, mayChange, onChange }: { release: Release; mayChange: boolean; onChange: () => void }) {
  const path = { release: release.id };
  const listing = useListing(["release-entries", release.id, release.status], (cursor) => api(`GET ${route}/entries`, { path, query: { cursor } }));
  const [finding, setFinding] = useState(false);
  const change = (deed: Promise<unknown>) => perform(deed.then(onChange));
  const put = ({ collection, id }: EntrySummary, action: Row["action"]) => change(api(`POST ${route}/entries`, { path, body: { entries: [{ collection, id, action }] } }));
  const actionsFor = ({ id, entry, action }: Row) => [
    entry?.status === "published" && action === "publish" && { label: t`Unpublish it instead`, run: () => put(entry, "unpublish") },
    entry !== null && action === "unpublish" && { label: t`Publish it instead`, run: () => put(entry, "publish") },
    { label: t`Remove`, run: () => change(api(`DELETE ${route}/entries/{entry}`, { path: { ...path, entry: id } })) },
  ];
  return (
    <>
      <Table
        label={t`Entries`}
        listing={listing}
        empty={t`Add entries here, from a list, or in the editor.`}
        nameOf={({ entry, id }) => entry?.title || id}
        actions={mayChange ? actionsFor : undefined}
        columns={[
          [t`Entry`, (row) => <><Name {...row} />{row.problem && <p lang="en" className="font-normal text-bad">{row.problem}</p>}</>],
          [t`Status`, ({ entry }) => (entry?.inTrash ? <Tag tone="bad">{t`Trash`}</Tag> : entry && <span className="flex flex-wrap items-center gap-2"><EntryNote entry={entry} /></span>)],
          [t`When it goes out`, ({ action }) => actionNames()[action]],
        ]}
      />
      {mayChange && <div><AddButton quiet onClick={() => setFinding(true)}>{t`Add an entry`}</AddButton></div>}
      {finding && <EntryFinder onChoose={(entry) => (setFinding(false), put(entry, "publish"))} onClose={() => setFinding(false)} />}
    </>
  );
}

function Name({ entry }: Row) {
  if (!entry) return t`A deleted entry`;
  return entry.inTrash ? <Title>{entry.title}</Title> : <EntryLink entry={entry} />;
}

function EntryFinder({ onChoose, onClose }: { onChoose: (entry: EntrySummary) => unknown; onClose: () => void }) {
  const { asked: q, finder } = useSearchWords();
  const found = useQuery({ ...overviewQuery({ q, limit: 10 }), placeholderData: keepPreviousData });
  const findings = found.data?.map((entry) => ({ key: entry.id, label: <Title>{entry.title}</Title>, note: <EntryNote entry={entry} />, choose: () => void onChoose(entry) })) ?? [];
  return <Dialog title={t`Add an entry`} onClose={onClose}><Finder label={t`Search`} findings={findings} {...finder(found.isFetching)} /></Dialog>;
}
