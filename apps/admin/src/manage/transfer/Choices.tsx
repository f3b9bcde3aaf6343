import { t } from "@lingui/core/macro";
import { Trans } from "@lingui/react/macro";
import { useWorkspace } from "~/api/workspace";
import { Checkbox, Labelled, Select, TextField } from "~/ui/Field";
import { Table } from "../parts/Table";
import { type Import, isRows, type Options } from "./vocabulary";

type Pair = [value: string, label: string];

interface Props {
  of: Import;
  options: Options;
  onChange: (options: Options) => void;
}

const optionsOf = (pairs: Pair[]) => pairs.map(([value, label]) => <option key={value} value={value}>{label}</option>);

/** What can be said of a file of this format. */
export function Choices({ of: item, options, onChange }: Props) {
  const { collections } = useWorkspace();
  const { format } = item;
  const set = (change: Options) => onChange({ ...options, ...change });
  const choice = (name: "collection" | "dateOrder" | "decimal", label: string, pairs: Pair[]) => (
    <Labelled label={label}>
      {(tie) => <Select {...tie} value={options[name] ?? ""} onChange={({ target }) => set({ [name]: target.value, ...(name === "collection" && { columns: {} }) })}>{optionsOf(pairs)}</Select>}
    </Labelled>
  );
  const text = (name: "sourceUrl" | "encoding" | "sheet", label: string, placeholder: string) => (
    <TextField label={label} placeholder={placeholder} dir="auto" value={options[name] ?? ""} onChange={({ target }) => set({ [name]: target.value })} />
  );
  if (format === "archive") return <p className="text-soft"><Trans>An archive fills an empty site. The members that it names become members here.</Trans></p>;
  const auto = t`Work it out`;
  return (
    <>
      <div className="grid gap-3 empty:hidden sm:grid-cols-2 lg:grid-cols-4">
        {isRows(item) && choice("collection", t`Collection`, [["", t`Choose one`], ...collections.map(({ slug, label }): Pair => [slug, label])])}
        {isRows(item) && choice("dateOrder", t`Dates`, [["", auto], ["dmy", t`Day first`], ["mdy", t`Month first`]])}
        {isRows(item) && choice("decimal", t`Decimal mark`, [["", auto], ["point", t`Point`], ["comma", t`Comma`]])}
        {(format === "csv" || format === "wordpress") && text("encoding", t`Encoding`, auto)}
        {format === "xlsx" && text("sheet", t`Sheet`, auto)}
        {format === "ghost" && text("sourceUrl", t`Address of the old site`, "https://blog.example.com")}
      </div>
      <div>
        <Checkbox checked={!options.noMedia} onChange={({ target }) => set({ noMedia: !target.checked })}><Trans>Fetch pictures and other files into the library</Trans></Checkbox>
        {(isRows(item) || format === "wordpress") && (
          <Checkbox checked={options.skipInvalid ?? false} onChange={({ target }) => set({ skipInvalid: target.checked })}><Trans>Skip what is invalid, and import the rest</Trans></Checkbox>
        )}
      </div>
      {options.collection === item.options.collection && item.report.columns && <Columns of={item} options={options} onChange={onChange} />}
    </>
  );
}

function Columns({ of: { report }, options, onChange }: Props) {
  const { collections, taxonomies } = useWorkspace();
  const targets = new Map<string, string>([
    ["", t`Leave it out`],
    ...(collections.find(({ slug }) => slug === options.collection)?.fields ?? []).map(({ slug, label }): Pair => [slug, label]),
    ...taxonomies.map(({ name, label }): Pair => [`terms.${name}`, label]),
    ["bylines", t`Bylines`], ["slug", t`Slug`], ["status", t`Status`], ["locale", t`Language`], ["published_at", t`Published`],
  ]);
  for (const { target } of report.columns ?? []) if (!targets.has(target)) targets.set(target, target);
  return (
    <Table
      label={t`Columns`}
      listing={{ rows: report.columns }}
      empty=""
      nameOf={({ name }) => name}
      columns={[
        [t`Column`, ({ name }) => <bdi>{name}</bdi>],
        [t`First value`, ({ example }) => <bdi>{example}</bdi>],
        [t`Goes to`, ({ name, target }) => (
          <Select
            aria-label={t`What ${name} fills`}
            className="max-w-56 grow"
            value={options.columns && Object.hasOwn(options.columns, name) ? options.columns[name] : target}
            onChange={(event) => onChange({ ...options, columns: { ...options.columns, [name]: event.target.value } })}
          >
            {optionsOf([...targets])}
          </Select>
        )],
      ]}
    />
  );
}
