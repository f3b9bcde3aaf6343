import { Trans, useLingui } from "@lingui/react/macro";
import { useQuery } from "@tanstack/react-query";
import { lazyRouteComponent as lazy, Link } from "@tanstack/react-router";
import type { ReactNode } from "react";
import { useCapability } from "~/api/capabilities";
import { overviewQuery } from "~/api/queries";
import { useWorkspace } from "~/api/workspace";
import { findBackups } from "~/editor/session/backups";
import { NewEntryLink } from "~/lists/NewEntryLink";
import { Guard } from "~/plugins/Guard";
import { usePlaces } from "~/plugins/places";
import { EntryNote } from "~/shell/EntryNote";
import { Problem } from "~/ui/Notice";
import { Page } from "~/ui/Page";
import { Title, When } from "~/ui/Status";
import { FirstSteps } from "./FirstSteps";

const Widgets = lazy(() => import("~/plugins/Widgets"), "Widgets");

export function Dashboard() {
  const { t } = useLingui();
  const { collections } = useWorkspace();
  const widgets = usePlaces("widget");
  const quick = collections.filter(({ hidden, admin }) => !hidden && admin?.quickCreate !== false).slice(0, 3);
  return (
    <Page title={t`Dashboard`} actions={quick.map((collection, index) => <span key={collection.slug} className={index > 0 ? "max-sm:hidden" : ""}><NewEntryLink collection={collection} quiet={index > 0} /></span>)}>
      {collections.length === 0 ? <FirstSteps /> : <Work />}
      {widgets.length > 0 && <Guard><Widgets places={widgets} /></Guard>}
    </Page>
  );
}

function Work() {
  const { t } = useLingui();
  const workspace = useWorkspace();
  const hasSchedules = useCapability("scheduling");
  const recent = useQuery(overviewQuery({ limit: 10 }));
  const scheduled = useQuery(overviewQuery({ scheduled: true, limit: 10 }));
  const unsaved = findBackups(workspace);
  return (
    <div className="grid grid-cols-1 gap-10 pt-3">
      <Problem error={recent.error ?? scheduled.error} />
      {unsaved.length > 0 && (
        <Section title={t`Not saved, and kept on this device`}>
          {unsaved.map(({ key, collection, entry, locale, title, at }) => (
            <Row key={key} entry={{ collection, id: entry, title }} locale={entry === "new" ? locale : undefined}><When instant={at} /></Row>
          ))}
        </Section>
      )}
      <Section title={t`Recently edited`} empty={recent.data?.length === 0 && <Trans>What you and your team write will appear here.</Trans>}>
        {recent.data?.map((entry) => (
          <Row key={entry.id} entry={entry}><EntryNote entry={entry} /><span className="w-28 text-end max-sm:hidden"><When instant={entry.updatedAt} /></span></Row>
        ))}
      </Section>
      {hasSchedules && recent.data && (
        <Section title={t`Coming up`} empty={scheduled.data?.length === 0 && <Trans>Nothing is scheduled. Choose Schedule in an entry's menu to publish it later.</Trans>}>
          {scheduled.data?.map((entry) => <Row key={entry.id} entry={entry}><When exact instant={entry.scheduledAt} /></Row>)}
        </Section>
      )}
    </div>
  );
}

function Section({ title, empty, children }: { title: string; empty?: ReactNode; children: ReactNode }) {
  return (
    <section aria-label={title}>
      <h2 className="border-b pb-2 text-lead font-semibold">{title}</h2>
      {empty ? <p className="py-4 text-soft">{empty}</p> : <ul>{children}</ul>}
    </section>
  );
}

function Row({ entry, locale, children }: { entry: { collection: string; id: string; title: string }; locale?: string; children: ReactNode }) {
  return (
    <li className="border-b">
      <Link to="/content/$collection/$entry" params={{ collection: entry.collection, entry: entry.id }} search={{ locale }} className="group flex min-h-12 items-center gap-4">
        <span className="min-w-0 grow truncate font-medium group-hover:text-accent"><Title>{entry.title}</Title></span>
        <span className="flex shrink-0 items-center gap-3 text-small text-soft">{children}</span>
      </Link>
    </li>
  );
}
