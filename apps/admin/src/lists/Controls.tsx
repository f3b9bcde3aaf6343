import { Trans, useLingui } from "@lingui/react/macro";
import { useQuery } from "@tanstack/react-query";
import { Columns3, ListFilter } from "lucide-react";
import { termsQuery } from "~/api/queries";
import type { Collection, Schemas } from "~/api/types";
import { taxonomiesOf, useWorkspace } from "~/api/workspace";
import { languageName } from "~/lib/format";
import { Button } from "~/ui/Button";
import { Labelled, Select, TextField } from "~/ui/Field";
import { LiveSearch } from "~/ui/LiveSearch";
import { Menu, MenuToggle } from "~/ui/Menu";
import { useStatusNames } from "~/ui/Status";
import { useAuthors, type useColumns } from "./columns";
import { termsOf, useView, withTerm } from "./view";

/** One row. The rarer filters wait behind a button that counts them. */
export function Controls({ collection, columns }: { collection: Collection; columns: ReturnType<typeof useColumns> }) {
  const { t } = useLingui();
  const [view, change] = useView();
  const statuses = useStatusNames();
  const count = [view.locale, view.author, view.from, view.to, ...Object.values(termsOf(view))].filter(Boolean).length;
  const filters = <Button><ListFilter /><Trans>Filters</Trans>{count > 0 && <span className="rounded-full bg-accent px-1.5 text-small text-on-accent">{count}</span>}</Button>;
  return (
    <div className="flex flex-wrap items-center gap-2">
      <LiveSearch label={t`Search by title`} words={view.q} onSearch={(q) => change({ q })} className="me-auto w-full sm:w-72" />
      {!view.trash && (
        <Select aria-label={t`Status`} value={view.status ?? ""} onChange={(event) => change({ status: event.target.value })} className="max-sm:grow">
          <option value="">{t`Any status`}</option>
          {Object.entries(statuses).map(([status, name]) => <option key={status} value={status}>{name}</option>)}
        </Select>
      )}
      <Menu kind="dialog" trigger={filters}><Filters collection={collection} /></Menu>
      {!view.trash && (
        <Menu trigger={<Button className="max-sm:hidden"><Columns3 /><Trans>Columns</Trans></Button>}>
          {columns.all.map(({ id, label }) => (
            <MenuToggle key={id} checked={columns.shown.some((column) => column.id === id)} onChange={(on) => columns.toggle(id, on)}>{label}</MenuToggle>
          ))}
        </Menu>
      )}
    </div>
  );
}

function Filters({ collection }: { collection: Collection }) {
  const { t, i18n } = useLingui();
  const workspace = useWorkspace();
  const authors = useAuthors(collection.slug);
  const [view, change] = useView();
  return (
    <>
      {workspace.locales.length > 1 && (
        <Filter label={t`Language`} value={view.locale} onChange={(locale) => change({ locale })} choices={workspace.locales.map((code) => [code, languageName(code, i18n.locale)])} />
      )}
      <Filter label={t`Author`} value={view.author} onChange={(author) => change({ author })} choices={authors.map(({ id, name }) => [id, name ?? t`Somebody`])} />
      {taxonomiesOf(workspace, collection).map((taxonomy) => <TermFilter key={taxonomy.name} taxonomy={taxonomy} />)}
      <div className="grid grid-cols-2 gap-2">
        <TextField label={t`Edited from`} type="date" defaultValue={view.from} onChange={(event) => change({ from: event.target.value })} />
        <TextField label={t`Edited until`} type="date" defaultValue={view.to} onChange={(event) => change({ to: event.target.value })} />
      </div>
    </>
  );
}

function TermFilter({ taxonomy }: { taxonomy: Schemas["Taxonomy"] }) {
  const [view, change] = useView();
  const terms = useQuery(termsQuery(taxonomy.name, taxonomy.locale)).data ?? [];
  const choices = terms.map(({ slug, label, depth }): [string, string] => [slug, "\u2003".repeat(depth) + label]);
  return <Filter label={taxonomy.label} value={termsOf(view)[taxonomy.name]} onChange={(slug) => change(withTerm(view, taxonomy.name, slug))} choices={choices} />;
}

function Filter({ label, value = "", choices, onChange }: { label: string; value?: string; choices: [string, string][]; onChange: (value: string) => void }) {
  const { t } = useLingui();
  return (
    <Labelled label={label}>
      {(tie) => (
        <Select {...tie} value={value} onChange={(event) => onChange(event.target.value)}>
          <option value="">{t`All`}</option>
          {choices.map(([choice, name]) => <option key={choice} value={choice}>{name}</option>)}
        </Select>
      )}
    </Labelled>
  );
}
