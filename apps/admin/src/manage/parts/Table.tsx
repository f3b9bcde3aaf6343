import { Trans, useLingui } from "@lingui/react/macro";
import { Ellipsis, type LucideIcon } from "lucide-react";
import type { ReactNode } from "react";
import { Button, IconButton } from "~/ui/Button";
import { Menu, MenuItem } from "~/ui/Menu";
import { Problem } from "~/ui/Notice";
import type { Listing } from "./listing";

export type Action = { label: string; run: () => unknown; danger?: boolean; icon?: LucideIcon } | false | undefined;

/** A row's actions, in words. Those that are falsy are not offered. */
export function ActionMenu({ name: title, actions }: { name: string; actions: Action[] }) {
  const { t } = useLingui();
  const offered = actions.filter((action) => action !== false && action !== undefined);
  if (offered.length === 0) return null;
  return (
    <Menu trigger={<IconButton icon={Ellipsis} label={t`Actions for ${title}`} />}>
      {offered.map(({ label, run, ...look }) => <MenuItem key={label} {...look} onClick={() => void run()}>{label}</MenuItem>)}
    </Menu>
  );
}

/** What a list shows beside its items: its error, that it is empty, or that there are more. */
export function Listed<Row>({ listing, empty, children }: { listing: Listing<Row>; empty: ReactNode; children: (rows: Row[]) => ReactNode }) {
  const { rows, error, more } = listing;
  return (
    <>
      <Problem error={error} />
      {rows && (rows.length > 0 ? children(rows) : <p className="rounded-lg bg-side px-6 py-10 text-center text-soft">{empty}</p>)}
      {more && <Button className="justify-self-center" onClick={more}><Trans>Show more</Trans></Button>}
    </>
  );
}

interface Props<Row> {
  label: string;
  listing: Listing<Row>;
  empty: ReactNode;
  /** The first names the row. */
  columns: [label: string, cell: (row: Row) => ReactNode][];
  nameOf: (row: Row) => string;
  keyOf?: (row: Row) => string;
  actions?: (row: Row) => Action[];
}

/** On a phone each row is a small card, with its cells named. */
export function Table<Row extends object>({ label, listing, empty, columns, nameOf, actions, keyOf = (row) => ("id" in row ? String(row.id) : nameOf(row)) }: Props<Row>) {
  const { t } = useLingui();
  const [first, ...others] = columns;
  return (
    <Listed listing={listing} empty={empty}>
      {(rows) => (
        <table aria-label={label} className="w-full max-sm:block">
          <thead className="max-sm:hidden">
            <tr className="h-9 border-b text-small text-soft">
              {columns.map(([heading]) => <th key={heading} className="pe-4 text-start font-medium">{heading}</th>)}
              {actions && <th className="relative w-8"><span className="sr-only">{t`Actions`}</span></th>}
            </tr>
          </thead>
          <tbody className="max-sm:block">
            {rows.map((row) => (
              <tr key={keyOf(row)} className="relative border-b max-sm:block max-sm:py-3 max-sm:pe-9 sm:h-12">
                <th scope="row" className="text-start font-medium wrap-anywhere max-sm:block sm:min-w-40 sm:py-2 sm:pe-4">{first?.[1](row)}</th>
                {others.map(([heading, cell]) => (
                  <td key={heading} data-label={heading} className="text-soft max-sm:mt-1 max-sm:flex max-sm:gap-2 max-sm:wrap-anywhere max-sm:before:w-28 max-sm:before:shrink-0 max-sm:before:content-[attr(data-label)] max-sm:empty:hidden sm:max-w-80 sm:py-2 sm:pe-4 sm:wrap-break-word">{cell(row)}</td>
                ))}
                {actions && <td className="max-sm:absolute max-sm:inset-e-0 max-sm:top-2"><ActionMenu name={nameOf(row)} actions={actions(row)} /></td>}
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </Listed>
  );
}
