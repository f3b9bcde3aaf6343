import { useLingui } from "@lingui/react/macro";
import { Link } from "@tanstack/react-router";
import { ArrowDown, ArrowUp, Ellipsis } from "lucide-react";
import type { Collection, Entry } from "~/api/types";
import { titleOf, useWorkspace } from "~/api/workspace";
import { IconButton } from "~/ui/Button";
import { Menu, MenuItem } from "~/ui/Menu";
import type { EntryActions } from "./actions";
import type { Column } from "./columns";
import { sortOf, useView } from "./view";

interface Props {
  collection: Collection;
  entries: Entry[];
  columns: Column[];
  selection: string[];
  onSelect: (ids: string[]) => void;
  actions: EntryActions;
  /** These are the rows of the view before, while the new ones load. */
  stale: boolean;
}

// A phone has room for the title and the status.
const visibility = (id: string) => (id === "status" || id === "title" ? "" : "max-sm:hidden");

export function EntryTable({ collection, entries, columns, selection, onSelect, actions, stale }: Props) {
  const { t } = useLingui();
  const { defaultLocale } = useWorkspace();
  const allSelected = entries.every(({ id }) => selection.includes(id));
  return (
    <div className="relative -mx-1 overflow-x-auto px-1">
      <table aria-label={collection.label} aria-busy={stale} className="w-full">
        <thead>
          <tr className="h-9 border-b text-small text-soft">
            <th className="w-8 pe-3">
              <input type="checkbox" aria-label={t`Select all on this page`} className="block size-4" checked={allSelected} onChange={() => onSelect(allSelected ? [] : entries.map(({ id }) => id))} />
            </th>
            <Heading id="title" label={collection.title?.label ?? t`Title`} sortKey="title" />
            {columns.map((column) => <Heading key={column.id} {...column} />)}
            <th><span className="sr-only">{t`Actions`}</span></th>
          </tr>
        </thead>
        <tbody>
          {entries.map((entry) => {
            const title = titleOf(collection, entry) || entry.slug || t`Untitled`;
            const selected = selection.includes(entry.id);
            const offered = actions.offer([entry]);
            const toggle = () => onSelect(selected ? selection.filter((id) => id !== entry.id) : [...selection, entry.id]);
            const name = <span className="line-clamp-2 wrap-anywhere"><bdi>{title}</bdi> {entry.locale !== defaultLocale && <span className="text-small font-normal text-soft uppercase sm:hidden">{entry.locale}</span>}</span>;
            return (
              <tr key={entry.id} className="h-12 border-b">
                <td><input type="checkbox" aria-label={t`Select ${title}`} className="block size-4" checked={selected} onChange={toggle} /></td>
                <th scope="row" className="w-full pe-4 text-start font-medium sm:min-w-48">
                  {entry.deletedAt ? name : <Link to="/content/$collection/$entry" params={{ collection: collection.slug, entry: entry.id }} className="block py-2 hover:text-accent">{name}</Link>}
                </th>
                {columns.map(({ id, cell }) => <td key={id} className={`max-w-56 truncate py-1 pe-2 text-soft sm:pe-6 sm:*:flex-nowrap ${visibility(id)}`}>{cell(entry)}</td>)}
                <td>
                  {offered.length > 0 && (
                    <Menu trigger={<IconButton icon={Ellipsis} label={t`Actions for ${title}`} />}>
                      {offered.map(({ label, icon, final, start }) => <MenuItem key={label} icon={icon} danger={final} onClick={start}>{label}</MenuItem>)}
                    </Menu>
                  )}
                </td>
              </tr>
            );
          })}
        </tbody>
      </table>
    </div>
  );
}

function Heading({ id, label, sortKey }: Omit<Column, "cell">) {
  const [view, change] = useView();
  const { key, descending } = sortOf(view);
  const sorted = key === sortKey;
  const Arrow = descending ? ArrowDown : ArrowUp;
  // Times start with the latest, and all else with the first.
  const nextDescends = sorted ? !descending : id.endsWith("At");
  return (
    <th aria-sort={sorted ? (descending ? "descending" : "ascending") : undefined} className={`pe-6 text-start font-medium whitespace-nowrap ${visibility(id)}`}>
      {sortKey ? (
        <button type="button" className="inline-flex items-center gap-1 hover:text-ink" onClick={() => change({ sort: (nextDescends ? "-" : "") + sortKey })}>
          {label}
          {sorted && <Arrow className="size-3.5" />}
        </button>
      ) : label}
    </th>
  );
}
