import { t } from "@lingui/core/macro";
import { Trans } from "@lingui/react/macro";
import { capability } from "~/api/capabilities";
import { api } from "~/api/client";
import type { Schemas } from "~/api/types";
import { enterSite, useWorkspace } from "~/api/workspace";
import { ask, perform, show, warn } from "~/forms/dialogs";
import { identifierFrom } from "~/forms/question";
import { Tag } from "~/ui/Tag";
import { complain } from "~/ui/toasts";
import { useWhere } from "../parts/address";
import { AddButton, Bar, Code, Opener, SearchFilter, Section } from "../parts/bits";
import { useListing } from "../parts/listing";
import { Table } from "../parts/Table";
import { Usage } from "./Usage";

type Site = Schemas["Site"];

const route = "/api/sites/{site}";
const mostShown = 100;

function edit(old?: Site) {
  const quota = (slug: string, label: string) => old && { slug, label, type: "integer", half: true, validation: { min: 0 } };
  ask({
    title: old?.name ?? t`New site`,
    values: old,
    intro: old && <Usage site={old} />,
    submitLabel: old ? t`Save` : t`Create`,
    questions: [
      { slug: "name", label: t`Name`, required: true },
      !old && { slug: "slug", label: t`API name`, required: true, suggest: (values) => identifierFrom("name")(values).replaceAll("_", "-") },
      { slug: "hosts", label: t`Host names`, type: "lines", hint: t`One on each line. A reader's request to one of them reaches this site.` },
      quota("entryQuota", t`Most entries`),
      quota("storageQuotaMb", t`Most megabytes of files`),
      quota("emailDailyQuota", t`Most messages a day`),
      old && { slug: "requestQuota", label: t`Most reader requests a minute`, type: "integer", half: true, validation: { min: 1 }, hint: t`Those that the cache answers do not count.` },
      old && capability("ai") && { slug: "aiDailyQuota", label: t`Most AI requests a day`, type: "integer", half: true, validation: { min: 0 }, hint: t`0 turns AI off. Left empty, the server decides.` },
      old && { slug: "emailFrom", label: t`Sender of its mail`, half: true },
    ],
    save: (body: Schemas["NewSite"] & Schemas["SitePatch"], { changes }) => (old ? api(`PUT ${route}`, { path: { site: old.id }, body: changes }) : api("POST /api/sites", { body })),
  });
}

function actionsFor(site: Site, isCurrent: boolean) {
  const { id, name, slug, suspended } = site;
  const path = { site: id };
  const suspend = (on: boolean) => api(`PUT ${route}`, { path, body: { suspended: on } });
  const loss = <><p><Trans>Its entries, files, settings, memberships and logs will all be gone. This cannot be undone.</Trans></p><Usage site={site} /></>;
  return [
    !isCurrent && { label: t`Switch to it`, run: () => enterSite(id).catch(complain) },
    { label: t`Edit`, run: () => edit(site) },
    { label: t`Usage`, run: () => show(name, <Usage site={site} />) },
    suspended
      ? { label: t`Resume`, run: () => perform(suspend(false)) }
      : { label: t`Suspend`, run: () => warn({ title: t`Suspend ${name}?`, submitLabel: t`Suspend`, loss: t`Its readers, tokens and members are turned away until you resume it. Nothing is deleted.`, run: () => suspend(true) }) },
    // Deleting the site that one is in would end one's own session.
    slug !== "default" && !isCurrent && { label: t`Delete`, danger: true, run: () => warn({ title: t`Delete ${name}?`, word: slug, loss, run: () => api(`DELETE ${route}`, { path, query: { force: true } }) }) },
  ];
}

export function Sites() {
  const current = useWorkspace().site.id;
  const words = useWhere()[0].q?.toLowerCase() ?? "";
  const { rows, error } = useListing(["sites"], () => api("GET /api/sites"));
  const found = rows?.filter(({ name, slug, hosts }) => [name, slug, ...hosts].some((text) => text.toLowerCase().includes(words)));
  const hidden = (found?.length ?? 0) - mostShown;
  const orphans = useListing(["orphans"], () => api("GET /api/schema/orphans"));
  return (
    <>
      <Bar><SearchFilter label={t`Search by name`} /><AddButton onClick={() => edit()}><Trans>New site</Trans></AddButton></Bar>
      <Table
        label={t`Sites`}
        listing={{ rows: found?.slice(0, mostShown), error }}
        empty={<Trans>Nothing found.</Trans>}
        nameOf={({ name }) => name}
        columns={[
          [t`Name`, (site) => <><Opener onClick={() => edit(site)}>{site.name}</Opener> {site.id === current && <Tag tone="good"><Trans>This one</Trans></Tag>} {site.suspended && <Tag tone="bad"><Trans>Suspended</Trans></Tag>}</>],
          [t`API name`, ({ slug }) => <Code>{slug}</Code>],
          [t`Host names`, ({ hosts }) => hosts.join(", ")],
        ]}
        actions={(site) => actionsFor(site, site.id === current)}
      />
      {hidden > 0 && <p className="text-soft"><Trans>Not shown: {hidden}. Search to find them.</Trans></p>}
      {Boolean(orphans.rows?.length) && (
        <Section title={t`Tables that no collection claims`}>
          <Table label={t`Tables that no collection claims`} listing={orphans} empty={null} nameOf={({ name }) => name} columns={[[t`Table`, ({ name }) => name], [t`Entries`, ({ rowCount }) => rowCount]]} />
        </Section>
      )}
    </>
  );
}
