import { t } from "@lingui/core/macro";
import { Trans } from "@lingui/react/macro";
import { api } from "~/api/client";
import type { Schemas } from "~/api/types";
import { perform, warn } from "~/forms/dialogs";
import { When } from "~/ui/Status";
import { useWhere } from "../parts/address";
import { Bar, Code, ScopeFilter } from "../parts/bits";
import { useListing } from "../parts/listing";
import { Table } from "../parts/Table";

const route = "/api/failed-jobs";

function nameOf({ kind }: Schemas["FailedJob"]): string {
  const names: Record<string, string> = { content: t`Publishing on schedule`, media: t`Clearing away files`, mail: t`Sending mail`, auth: t`Sending mail`, import: t`Import` };
  return names[kind.split(".")[0] ?? ""] ?? kind;
}

export function Jobs() {
  const instance = Boolean(useWhere()[0].instance);
  // A job that is tried again may come back at any moment.
  const listing = useListing(["jobs", instance], (cursor) => api(`GET ${route}`, { query: { instance, cursor } }), () => true);
  function actionsFor(job: Schemas["FailedJob"]) {
    const at = { path: { job: job.id }, query: { instance } };
    return [
      { label: t`Try again`, run: () => perform(api(`POST ${route}/{job}/retry`, at), t`It is being tried. If it fails, it will be listed again.`) },
      { label: t`Give up`, danger: true, run: () => warn({ title: nameOf(job), submitLabel: t`Give up`, loss: t`Its work will never be done.`, run: () => api(`DELETE ${route}/{job}`, at) }) },
    ];
  }
  return (
    <>
      <Bar about={<Trans>Work in the background is tried many times. What still fails waits here.</Trans>}><ScopeFilter /></Bar>
      <Table
        label={t`Failed jobs`}
        listing={listing}
        empty={<Trans>Nothing has failed.</Trans>}
        nameOf={nameOf}
        columns={[
          [t`Job`, nameOf],
          [t`Reason`, ({ reason }) => (reason ? <Code>{reason}</Code> : t`The server's owner can see it.`)],
          [t`Tries`, ({ attempts }) => attempts],
          [t`Time`, ({ failedAt }) => <When instant={failedAt} />],
        ]}
        actions={actionsFor}
      />
    </>
  );
}
