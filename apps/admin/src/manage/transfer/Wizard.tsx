import { t } from "@lingui/core/macro";
import { Trans } from "@lingui/react/macro";
import { useMutation, useQuery } from "@tanstack/react-query";
import { useEffect, useState } from "react";
import { api } from "~/api/client";
import { hasCode } from "~/api/errors";
import { refresh } from "~/api/queries";
import { useRegion } from "~/i18n/useRegion";
import { formatSize } from "~/lib/format";
import { Missing } from "~/shell/Failures";
import { Button } from "~/ui/Button";
import { Notice, Problem } from "~/ui/Notice";
import { Tag } from "~/ui/Tag";
import { BackLink, Section } from "../parts/bits";
import { Choices } from "./Choices";
import { Report } from "./Report";
import { formatNames, type Import, isBusy, isRows, type Options, phaseNames } from "./vocabulary";

export function Wizard({ id }: { id: string }) {
  const { data, error } = useQuery({
    queryKey: ["import", id],
    queryFn: async () => (await api("GET /api/imports/{import}", { path: { import: id } })).item,
    refetchInterval: ({ state }) => (state.data && isBusy(state.data) ? 500 : false),
  });
  const hasWritten = data !== undefined && !isBusy(data) && !data.report.dryRun;
  // It may have made collections, which the sidebar lists.
  useEffect(() => void (hasWritten && refresh({ queryKey: ["workspace"] })), [hasWritten]);
  if (hasCode(error, "NOT_FOUND")) return <Missing />;
  return <><BackLink /><Problem error={error} />{data && <Steps of={data} />}</>;
}

/** Options as the server gives them back: without what is unset, and in one order. */
const spelt = ({ columns = {}, ...others }: Options) => JSON.stringify([Object.entries(others).filter(([, value]) => value).toSorted(), Object.entries(columns).toSorted()]);

function Steps({ of: item }: { of: Import }) {
  const region = useRegion();
  const [options, setOptions] = useState(item.options);
  const path = { import: item.id };
  const act = useMutation({
    mutationFn: (deed: "preview" | "start" | "stop") => (deed === "stop" ? api("POST /api/imports/{import}/stop", { path }) : api(`POST /api/imports/{import}/${deed}`, { path, body: options })),
    onSettled: () => refresh({ queryKey: ["import", item.id] }),
  });
  const { status, report, hasFile } = item;
  const unchanged = spelt(options) === spelt(item.options);
  const begun = !report.dryRun && status !== "uploaded";
  const next = unchanged && (status === "previewed" || begun) ? "start" : "preview";
  const reached = status === "done" ? 3 : begun ? 2 : status === "previewed" ? 1 : 0;
  return (
    <Section title={item.filename} action={<Tag>{formatNames()[item.format]} · <bdi>{formatSize(item.size, region)}</bdi></Tag>}>
      <ol aria-label={t`Steps`} className="grid grid-cols-4 gap-2 text-small">
        {[t`Analysis`, t`Preview`, t`Import`, t`Report`].map((name, step) => (
          <li key={name} aria-current={step === reached ? "step" : undefined} className={`truncate border-t-3 pt-1.5 aria-[current]:font-semibold ${step <= reached ? "border-accent" : "text-soft"}`}>{name}</li>
        ))}
      </ol>
      {isBusy(item) ? (
        <div role="status" className="grid gap-2 rounded-lg bg-side p-4">
          <p>{phaseNames()[item.phase] ?? t`Waiting to begin`}</p>
          <progress aria-label={t`Progress`} max={item.total || undefined} value={item.total ? item.done : undefined} className="h-2 w-full overflow-hidden rounded-full bg-accent/20 [&::-moz-progress-bar]:bg-accent [&::-webkit-progress-bar]:bg-transparent [&::-webkit-progress-value]:bg-accent" />
          {begun && <p className="text-small text-soft"><Trans>You can leave this page. The import goes on.</Trans></p>}
          <Button className="justify-self-start" busy={act.isPending} onClick={() => act.mutate("stop")}><Trans>Stop</Trans></Button>
        </div>
      ) : (
        <>
          {item.error && <Notice tone="bad"><bdi lang="en" className="block whitespace-pre-line">{item.error}</bdi></Notice>}
          {status === "done" && <Notice tone="info"><Trans>The import is done.</Trans></Notice>}
          {status === "stopped" && begun && <Notice><Trans>The import was stopped. What it had imported stays, and it can go on from there.</Trans></Notice>}
          {!hasFile && status !== "done" && <Notice><Trans>Its file is not here any more. Choose it again to import the rest.</Trans></Notice>}
          {hasFile && (
            <>
              <Choices of={item} options={options} onChange={setOptions} />
              <Button look="primary" className="justify-self-start" busy={act.isPending} disabled={isRows(item) && !options.collection} onClick={() => act.mutate(next)}>
                {next === "preview" ? t`Show a preview` : begun ? t`Resume` : t`Start the import`}
              </Button>
            </>
          )}
        </>
      )}
      <Problem error={act.error} />
      {(status === "previewed" ? unchanged : begun) && <Report report={report} />}
    </Section>
  );
}
