import { Trans } from "@lingui/react/macro";
import { ArrowDown, ArrowUp, ChevronsUpDown } from "lucide-react";
import { useState } from "react";
import { useRegion } from "~/i18n/useRegion";
import type { Fields } from "~/lib/json";
import { Code } from "~/manage/parts/bits";
import { Button } from "~/ui/Button";
import { When } from "~/ui/Status";
import { Tag } from "~/ui/Tag";
import type { BlockOf } from "../kit/blocks";
import { instantOf, numberOf, textOf } from "../kit/lenient";
import { useView } from "./context";

type Column = BlockOf<"table">["columns"][number];
type Sort = { key: string; dir: "asc" | "desc" } | null;

function Cell({ value, format }: { value: unknown; format: Column["format"] }) {
  const region = useRegion();
  const text = textOf(value);
  const instant = format === "relative_time" ? instantOf(value) : undefined;
  if (instant !== undefined) return <When instant={new Date(instant).toISOString()} />;
  if (text && format === "badge") return <Tag><bdi>{text}</bdi></Tag>;
  if (format === "code") return <Code>{text}</Code>;
  return <bdi>{(format === "number" && numberOf(value)?.toLocaleString(region, { maximumFractionDigits: 6 })) || text}</bdi>;
}

function sorted(rows: Fields[], sort: Sort, region: string): Fields[] {
  if (!sort) return rows;
  const collator = new Intl.Collator(region, { numeric: true });
  function compare(a: unknown, b: unknown) {
    const [first, second] = [numberOf(a), numberOf(b)];
    return first === undefined || second === undefined ? collator.compare(textOf(a), textOf(b)) : first - second;
  }
  return rows.toSorted((a, b) => compare(a[sort.key], b[sort.key]) * (sort.dir === "asc" ? 1 : -1));
}

/** The plugin sorts and pages it. One that names no action for that is sorted here. */
export function TableBlock({ id, columns, rows, action, cursor, emptyText, takesBareCursor }: BlockOf<"table">) {
  const { act } = useView();
  const region = useRegion();
  const [{ sort, isPastFirst }, setPlace] = useState<{ sort: Sort; isPastFirst?: boolean }>({ sort: null });
  const pluginSorts = Boolean(action) && !takesBareCursor;

  async function turnTo(next: Sort, from?: string) {
    const value = takesBareCursor ? from : { cursor: from, sort: next };
    if (await act({ type: "block_action", action_id: action, block_id: id, value }, () => void turnTo(next, from))) setPlace({ sort: next, isPastFirst: Boolean(from) });
  }
  function heading({ key, label, format, sortable }: Column, index: number) {
    const dir = sort?.key === key ? sort.dir : undefined;
    const next: Sort = { key, dir: dir === "asc" ? "desc" : "asc" };
    const Arrow = dir ? { asc: ArrowUp, desc: ArrowDown }[dir] : ChevronsUpDown;
    const sortBy = () => (pluginSorts ? void turnTo(next) : setPlace({ sort: next, isPastFirst }));
    return (
      <th key={index} scope="col" aria-sort={dir && (dir === "asc" ? "ascending" : "descending")} className={`pe-4 font-medium ${format === "number" ? "text-end" : "text-start"}`}>
        {sortable ? <button type="button" className="inline-flex items-center gap-1 hover:text-ink" onClick={sortBy}><bdi>{label}</bdi><Arrow className="size-3.5" /></button> : <bdi>{label}</bdi>}
      </th>
    );
  }
  return (
    <div className="grid grid-cols-1 gap-3">
      {rows.length === 0 ? <p className="rounded-lg bg-side px-6 py-10 text-center text-soft">{emptyText ? <bdi>{emptyText}</bdi> : <Trans>There are none yet.</Trans>}</p> : (
        <div tabIndex={0} className="overflow-x-auto wrap-break-word">
          <table className="w-full [&_bdi]:wrap-break-word!">
            <thead><tr className="h-9 border-b text-small text-soft">{columns.map(heading)}</tr></thead>
            <tbody>
              {sorted(rows, pluginSorts ? null : sort, region).map((row, place) => (
                <tr key={place} className="border-b">
                  {columns.map(({ key, format }, index) => <td key={index} className={`py-2.5 pe-4 ${format === "number" ? "text-end tabular-nums" : ""}`}><Cell value={row[key]} format={format} /></td>)}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
      {action && (cursor || isPastFirst) && (
        <div className="flex justify-end gap-2">
          <Button disabled={!isPastFirst} onClick={() => turnTo(sort)}><Trans>First page</Trans></Button>
          <Button disabled={!cursor} onClick={() => turnTo(sort, cursor)}><Trans>Next page</Trans></Button>
        </div>
      )}
    </div>
  );
}
