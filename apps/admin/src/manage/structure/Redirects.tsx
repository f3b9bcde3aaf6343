import { t } from "@lingui/core/macro";
import { Trans } from "@lingui/react/macro";
import { api } from "~/api/client";
import type { Schemas } from "~/api/types";
import { ask, perform, warn } from "~/forms/dialogs";
import { Button } from "~/ui/Button";
import { When } from "~/ui/Status";
import { Tag } from "~/ui/Tag";
import { announce } from "~/ui/toasts";
import { useWhere } from "../parts/address";
import { AddButton, Bar, Code, Opener, SearchFilter, useCan } from "../parts/bits";
import { useListing } from "../parts/listing";
import { Table } from "../parts/Table";

type Redirect = Schemas["Redirect"];

const route = "/api/redirects";

function edit(old: Partial<Redirect> = {}) {
  const kinds = { 301: t`Moved for good`, 302: t`Moved for now`, 307: t`Moved for now, same method`, 308: t`Moved for good, same method`, 410: t`Gone`, 451: t`Blocked by law` };
  ask({
    title: old.id ? t`Redirect` : t`New redirect`,
    values: { type: 301, enabled: true, ...old },
    questions: ({ type }) => [
      { slug: "source", label: t`Old path`, required: true, hint: t`It may have a part such as [slug], or end in [...rest], which the new path can use.` },
      { slug: "type", label: t`Kind`, required: true, choices: Object.entries(kinds).map(([status, name]) => [Number(status), `${status} · ${name}`]) },
      Number(type) < 400 && { slug: "destination", label: t`New path`, required: true },
      { slug: "groupName", label: t`Group` },
      { slug: "enabled", label: t`In use`, type: "boolean" },
    ],
    save: (body: Schemas["RedirectPatch"], { changes }) => (old.id ? api(`PUT ${route}/{redirect}`, { path: { redirect: old.id }, body: changes }) : api(`POST ${route}`, { body }).then(() => announce(t`Saved`))),
  });
}

function actionsFor(redirect: Redirect) {
  const { id, source: name, enabled } = redirect;
  const path = { redirect: id };
  const remove = () => warn({ title: t`Delete ${name}?`, loss: t`Links to the old path will lead nowhere.`, run: () => api(`DELETE ${route}/{redirect}`, { path }) });
  return [
    { label: t`Edit`, run: () => edit(redirect) },
    { label: enabled ? t`Turn off` : t`Turn on`, run: () => perform(api(`PUT ${route}/{redirect}`, { path, body: { enabled: !enabled } })) },
    { label: t`Delete`, danger: true, run: remove },
  ];
}

export function Redirects() {
  const mayChange = useCan("redirects:manage");
  const [{ q: search }] = useWhere();
  const listing = useListing(["redirects", search], (cursor) => api(`GET ${route}`, { query: { search, cursor } }));
  return (
    <>
      <Bar><SearchFilter label={t`Search by path`} />{mayChange && <AddButton onClick={() => edit()}><Trans>New redirect</Trans></AddButton>}</Bar>
      <Table
        label={t`Redirects`}
        listing={listing}
        empty={search ? <Trans>Nothing found.</Trans> : <Trans>A redirect sends readers from an old path to a new one. Changing a published slug makes one by itself.</Trans>}
        nameOf={({ source }) => source}
        columns={[
          [t`Old path`, (redirect) => <Opener onClick={mayChange && (() => edit(redirect))}><span dir="ltr">{redirect.source}</span></Opener>],
          [t`New path`, ({ destination }) => <Code>{destination}</Code>],
          [t`Kind`, ({ type, auto, enabled }) => <span className="flex flex-wrap items-center gap-2">{type}{auto && <Tag><Trans>Automatic</Trans></Tag>}{!enabled && <Tag tone="warn"><Trans>Off</Trans></Tag>}</span>],
          [t`Visits`, ({ hits }) => hits],
        ]}
        actions={mayChange ? actionsFor : undefined}
      />
    </>
  );
}

export function Misses() {
  const mayChange = useCan("redirects:manage");
  const [{ q: search }] = useWhere();
  const listing = useListing(["misses", search], (cursor) => api(`GET ${route}/404s/summary`, { query: { search, cursor } }));
  const clear = () => warn({ title: t`Clear the log`, submitLabel: t`Clear the log`, loss: t`Every path in it will be forgotten, with its count.`, run: () => api(`DELETE ${route}/404s`) });
  return (
    <>
      <Bar><SearchFilter label={t`Search by path`} />{mayChange && Boolean(listing.rows?.length) && <Button onClick={clear}><Trans>Clear the log</Trans></Button>}</Bar>
      <Table
        label={t`Not found`}
        listing={listing}
        empty={search ? <Trans>Nothing found.</Trans> : <Trans>Paths that readers asked your site for in vain appear here, the commonest first.</Trans>}
        nameOf={({ path }) => path}
        columns={[
          [t`Path`, ({ path }) => <bdi dir="ltr">{path}</bdi>],
          [t`Visits`, ({ count }) => count],
          [t`Came from`, ({ topReferrer }) => <Code>{topReferrer}</Code>],
          [t`Last seen`, ({ lastSeen }) => <When instant={lastSeen} />],
        ]}
        actions={mayChange ? ({ path }) => [{ label: t`New redirect`, run: () => edit({ source: path }) }] : undefined}
      />
    </>
  );
}
