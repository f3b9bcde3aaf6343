import { t } from "@lingui/core/macro";
import { Plural, Trans } from "@lingui/react/macro";
import { api } from "~/api/client";
import type { Schemas } from "~/api/types";
import { ask, perform } from "~/forms/dialogs";
import { Missing } from "~/shell/Failures";
import { Button } from "~/ui/Button";
import { useWhere } from "../parts/address";
import { AddButton, BackLink, Bar, Code, ItemLink, Section, useCan } from "../parts/bits";
import { useListing } from "../parts/listing";
import { Sortable } from "../parts/Sortable";
import { Listed } from "../parts/Table";
import { ApiTab } from "./ApiTab";
import { CollectionOptions } from "./CollectionOptions";
import { Fields } from "./Fields";
import { nameQuestions } from "./Parts";

export function Collections() {
  const mayChange = useCan("schema:manage");
  const [{ item }, change] = useWhere();
  const listing = useListing(["collections"], () => api("GET /api/schema/collections", { query: { includeFields: true } }));

  function create() {
    ask({
      title: t`New collection`,
      submitLabel: t`Create`,
      values: { withTitle: true },
      questions: [...nameQuestions(true), { slug: "labelSingular", label: t`Name of one entry` }, { slug: "withTitle", label: t`Start with a title field`, type: "boolean" }],
      async save({ withTitle, ...body }: Schemas["NewCollection"] & { withTitle: boolean }) {
        const { item: created } = await api("POST /api/schema/collections", { body });
        const title = { slug: "title", label: t`Title`, type: "string", required: true, searchable: true };
        if (withTitle) await perform(api("POST /api/schema/collections/{collection}/fields", { path: { collection: created.slug }, body: title }));
        return () => change({ item: created.id });
      },
    });
  }

  if (item && listing.rows) {
    const collection = listing.rows.find(({ id, slug }) => id === item || slug === item);
    return collection ? <Collection key={collection.id} collection={collection} /> : <Missing />;
  }
  return (
    <>
      <Bar about={<Trans>A collection is one kind of content, with its own fields.</Trans>}>{mayChange && <AddButton onClick={create}><Trans>New collection</Trans></AddButton>}</Bar>
      <Listed listing={listing} empty={<Trans>There are none yet. Posts, pages and products are usual ones.</Trans>}>
        {(rows) => (
          <Sortable
            label={t`Collections`}
            nodes={rows}
            nameOf={({ label }) => label}
            onMove={mayChange ? (next) => perform(api("POST /api/schema/collections/reorder", { body: { slugs: next.map(({ slug }) => slug) } })) : undefined}
          >
            {({ id, slug, label, fields: { length: count } = [] }) => (
              <>
                {/* By id, so that the screen outlives a rename. */}
                <ItemLink where={{ item: id }}>{label}</ItemLink>
                <Code>{slug}</Code>
                <span className="ms-auto text-soft"><Plural value={count} one="# field" other="# fields" /></span>
              </>
            )}
          </Sortable>
        )}
      </Listed>
    </>
  );
}

function Collection({ collection }: { collection: Schemas["Collection"] }) {
  const [{ tab = "fields" }, change] = useWhere();
  const tabs = Object.entries({ fields: t`Fields`, options: t`Options`, api: "API" });
  const Tab = tab === "api" ? ApiTab : tab === "options" ? CollectionOptions : Fields;
  return (
    <div className="grid grid-cols-1">
      <BackLink />
      <Section title={collection.label} action={tabs.map(([name, label]) => <Button key={name} look="quiet" aria-pressed={name === tab} onClick={() => change({ item: collection.id, tab: name })}>{label}</Button>)}>
        <Tab collection={collection} />
      </Section>
    </div>
  );
}
