import { Plural, Trans } from "@lingui/react/macro";
import { Link } from "@tanstack/react-router";
import type { ReactNode } from "react";
import type { Schemas } from "~/api/types";

/** What a change would do to a collection's entries, found by making it and taking it back. */
export function DryRun({ report, collection, children }: { report?: Schemas["DryRun"]; collection: string; children?: ReactNode }) {
  if (!report) return null;
  const { wouldSucceed, entries, values, message, offendingEntries = [], unfit, unfitEntries = [] } = report;
  // The ids that the message ends in are shown as links instead.
  const reason = offendingEntries.length > 0 ? message?.replace(`: ${offendingEntries.join(", ")}`, ".") : message;
  return (
    <div className="grid gap-1">
      <p className="font-semibold">{wouldSucceed ? <Trans>A trial run worked. Nothing is changed yet.</Trans> : <Trans>A trial run failed, so nothing was changed.</Trans>}</p>
      <p>
        <Plural value={entries} one="The collection has # entry, counting the trash." other="The collection has # entries, counting the trash." />{" "}
        {values !== undefined && <Trans>With a value in this field: {values}.</Trans>}
      </p>
      {wouldSucceed ? children : <p><bdi lang="en">{reason}</bdi></p>}
      {offendingEntries.length > 0 && <EntryLinks collection={collection} entries={offendingEntries}><Trans>These stand in the way:</Trans></EntryLinks>}
      {unfit !== undefined && (
        <EntryLinks collection={collection} entries={unfitEntries}>
          <Plural value={unfit} one="# entry breaks the new rules, and must be mended before it is next published:" other="# entries break the new rules, and must be mended before they are next published:" />
        </EntryLinks>
      )}
    </div>
  );
}

function EntryLinks({ collection, entries, children }: { collection: string; entries: string[]; children: ReactNode }) {
  return (
    <p className="flex flex-wrap gap-x-3">
      {children}
      {entries.map((entry, index) => {
        const number = index + 1;
        // In another tab, so that this form keeps its input.
        return <Link key={entry} to="/content/$collection/$entry" params={{ collection, entry }} target="_blank" className="underline"><Trans>entry {number}</Trans></Link>;
      })}
    </p>
  );
}
