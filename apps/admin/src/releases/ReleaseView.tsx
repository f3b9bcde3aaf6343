import { t } from "@lingui/core/macro";
import { Plural, Trans } from "@lingui/react/macro";
import { useMutation, useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { api } from "~/api/client";
import { refresh } from "~/api/queries";
import type { Schemas } from "~/api/types";
import { perform, show, warn } from "~/forms/dialogs";
import { useWhere } from "~/manage/parts/address";
import { BackLink, Section, useCan } from "~/manage/parts/bits";
import { ActionMenu } from "~/manage/parts/Table";
import { Button } from "~/ui/Button";
import { FormDialog } from "~/ui/Dialog";
import { Notice, Problem } from "~/ui/Notice";
import { When } from "~/ui/Status";
import { announce, complain } from "~/ui/toasts";
import { EntryLink } from "./EntryLink";
import { describe, schedule, undo } from "./questions";
import { type Release, ReleaseStatus, route } from "./release";
import { ReleaseEntries } from "./ReleaseEntries";
import { ReleasePreview } from "./ReleasePreview";

export function ReleaseView({ id }: { id: string }) {
  const found = useQuery({
    queryKey: ["release", id],
    queryFn: async () => (await api(`GET ${route}`, { path: { release: id } })).item,
    refetchInterval: ({ state }) => state.data?.status === "scheduled" && 15_000,
  });
  return <><BackLink /><Problem error={found.error} />{found.data && <Opened release={found.data} />}</>;
}

function Opened({ release }: { release: Release }) {
  const [, go] = useWhere();
  const mayManage = useCan("releases:manage");
  const [confirming, setConfirming] = useState(false);
  const { name, status, entryCount } = release;
  const [path, isOut] = [{ release: release.id }, status === "published"];
  const check = useMutation({ mutationFn: () => api(`POST ${route}/validate`, { path }), onError: complain });
  const then = (next: () => void) => () => check.mutate(undefined, { onSuccess: ({ valid }) => valid && next() });
  async function publish() {
    await api(`POST ${route}/publish`, { path });
    check.reset();
    announce(t`Published.`);
    await refresh();
  }
  const forget = () => api(`DELETE ${route}`, { path }).then(() => go({ item: undefined }));
  const buttons = (
    <>
      {!isOut && entryCount > 0 && <Button onClick={() => show(name, <ReleasePreview id={release.id} />, "large")}><Trans>Preview</Trans></Button>}
      {mayManage && !isOut && entryCount > 0 && (
        <>
          <Button busy={check.isPending} onClick={() => check.mutate()}><Trans>Check</Trans></Button>
          <Button busy={check.isPending} onClick={then(() => schedule(release))}><Trans>Schedule</Trans></Button>
          <Button look="primary" busy={check.isPending} onClick={then(() => setConfirming(true))}><Trans>Publish</Trans></Button>
        </>
      )}
      {mayManage && isOut && <Button onClick={() => undo(release)}><Trans>Undo</Trans></Button>}
      <ActionMenu
        name={name}
        actions={[
          mayManage && { label: t`Edit`, run: () => describe(release) },
          mayManage && status === "scheduled" && { label: t`Cancel the schedule`, run: () => perform(api(`DELETE ${route}/schedule`, { path }), t`The schedule was cancelled.`) },
          mayManage && { label: t`Delete`, danger: true, run: () => warn({ title: t`Delete ${name}?`, loss: t`Its entries stay as they are. It can then be neither published nor undone.`, run: forget }) },
        ]}
      />
    </>
  );
  return (
    <Section title={name} action={buttons}>
      <p className="flex flex-wrap items-center gap-2 text-soft"><ReleaseStatus status={status} /><When exact instant={release.scheduledAt ?? release.publishedAt} /></p>
      {release.description && <p dir="auto" className="whitespace-pre-line wrap-anywhere">{release.description}</p>}
      {status === "failed" && <Notice tone="bad"><Trans>It could not be published at its time, so nothing was.</Trans></Notice>}
      {check.data && !isOut && <Verdict {...check.data} />}
      <ReleaseEntries release={release} mayChange={mayManage && !isOut} onChange={check.reset} />
      {confirming && (
        <FormDialog title={name} submitLabel={t`Publish`} onSubmit={publish} onClose={() => setConfirming(false)}>
          <p><Plural value={entryCount} one="Readers will see # entry change now." other="Readers will see # entries change now, all at once." /></p>
        </FormDialog>
      )}
    </Section>
  );
}

function Verdict({ valid, problems }: Schemas["Verdict"]) {
  if (valid) return <Notice tone="info"><Trans>Every entry is ready.</Trans></Notice>;
  return (
    <Notice tone="bad">
      <p className="font-medium"><Trans>These keep the release from going out:</Trans></p>
      <ul className="max-h-72 overflow-y-auto">
        {problems.map((problem) => <li key={problem.id}>{problem.collection && problem.code !== "NOT_FOUND" ? <EntryLink entry={problem} className="underline" /> : <bdi>{problem.title || problem.id}</bdi>}: <bdi lang="en">{problem.message}</bdi></li>)}
      </ul>
    </Notice>
  );
}
