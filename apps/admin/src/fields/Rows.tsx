import type { ReactNode } from "react";
import type { Field } from "~/api/types";
import { isWithin } from "~/editor/session/values";
import { asFields, asList, asText, type Fields, newKey } from "~/lib/json";
import { FieldView } from "./FieldView";
import { Group } from "./Group";
import { RowTools } from "./RowTools";
import type { ControlProps } from "./types";

interface Props extends ControlProps {
  describe: (row: Fields, index: number) => { name: string; fields: Field[] };
  /** What adds a row. */
  adder: (add: (row: Fields) => void) => ReactNode;
}

// A repeater's rows store no key, and React needs one that follows a row through edits and moves.
const identities = new WeakMap<Fields, string>();

function identify(row: Fields, as?: string): string {
  const identity = as ?? identities.get(row) ?? (asText(row._key) || newKey());
  identities.set(row, identity);
  return identity;
}

/** A list of rows that each have fields of their own. Keys that are no field are kept. */
export function Rows({ field, tie, value, onChange, path, issues, readOnly, locale, describe, adder }: Props) {
  const rows = asList(value).map(asFields);
  function edit(row: Fields, slug: string, next: unknown) {
    const changed = { ...row, [slug]: next };
    identify(changed, identify(row));
    onChange(rows.map((other) => (other === row ? changed : other)));
  }
  return (
    <Group tie={tie}>
      {rows.map((row, index) => {
        const { name, fields } = describe(row, index);
        return (
          <div key={identify(row)} role="group" aria-label={name} className="grid w-full grid-cols-1 gap-3 rounded-lg border px-4 pt-1.5 pb-4">
            <div className="-me-2.5 flex min-h-8 items-center text-small font-medium text-soft">
              <bdi>{name}</bdi>
              {!readOnly && <RowTools rows={rows} index={index} name={name} onChange={onChange} />}
            </div>
            {fields.map((part) => {
              const at = `${path}.${index}.${part.slug}`;
              const own = issues.filter((issue) => isWithin(issue.path, at));
              return <FieldView key={part.slug} field={part} path={at} value={row[part.slug]} onChange={(next) => edit(row, part.slug, next)} issues={own} readOnly={readOnly} locale={locale} />;
            })}
          </div>
        );
      })}
      {!readOnly && rows.length < (field.validation?.maxItems ?? Infinity) && adder((row) => onChange([...rows, row]))}
    </Group>
  );
}
