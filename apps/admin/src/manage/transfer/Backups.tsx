import { t } from "@lingui/core/macro";
import { Trans } from "@lingui/react/macro";
import { useQuery } from "@tanstack/react-query";
import { api } from "~/api/client";
import { perform, warn } from "~/forms/dialogs";
import { useRegion } from "~/i18n/useRegion";
import { download } from "~/lib/download";
import { formatSize } from "~/lib/format";
import { formatTime } from "~/lib/time";
import { Button } from "~/ui/Button";
import { Notice } from "~/ui/Notice";
import { When } from "~/ui/Status";
import { Bar, Code } from "../parts/bits";
import { Table } from "../parts/Table";

export function Backups() {
  const region = useRegion();
  const { data, error } = useQuery({ queryKey: ["backups"], queryFn: () => api("GET /api/backups"), refetchInterval: ({ state }) => (state.data?.latest?.status === "running" ? 1000 : false) });
  const running = data?.latest?.status === "running";
  const [keep, next] = [data?.keep, data?.nextAt && formatTime(data.nextAt, region)];
  return (
    <>
      <Bar about={<Trans>A backup holds every site, account and file of this server, with its secrets. Keep a copy somewhere else, and in private.</Trans>}>
        {data && <Button look="primary" busy={running} onClick={() => void perform(api("POST /api/backups"))}><Trans>Back up now</Trans></Button>}
      </Bar>
      {running && <Notice tone="info"><Trans>A backup is being made. Everybody can go on working.</Trans></Notice>}
      {data?.latest?.error && <Notice tone="bad"><Trans>The latest backup failed.</Trans> <bdi lang="en">{data.latest.error}</bdi></Notice>}
      <Table
        label={t`Backups`}
        listing={{ rows: data?.items, error }}
        empty={<Trans>There are none yet.</Trans>}
        nameOf={({ name }) => name}
        columns={[[t`Time`, ({ createdAt }) => <When instant={createdAt} exact />], [t`File`, ({ name }) => <Code>{name}</Code>], [t`Size`, ({ size }) => formatSize(size, region)]]}
        actions={({ name }) => [
          { label: t`Download`, run: () => download(`/api/backups/${name}`) },
          { label: t`Delete`, danger: true, run: () => warn({ title: t`Delete ${name}?`, loss: t`The server can no longer be brought back to that time.`, run: () => api("DELETE /api/backups/{backup}", { path: { backup: name } }) }) },
        ]}
      />
      {data && (
        <ul className="grid gap-1 text-soft">
          <li>{next ? <Trans>The next one is due at {next}.</Trans> : <Trans>None is scheduled. To change that, set <Code>PILCROW_BACKUP_SCHEDULE</Code>.</Trans>}</li>
          <li><Trans>How many are kept: {keep}.</Trans></li>
          <li><Trans>To go back to one, run <Code>pilcrow restore</Code> with its name on the server.</Trans></li>
        </ul>
      )}
    </>
  );
}
