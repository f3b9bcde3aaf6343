import { Trans } from "@lingui/react/macro";
import { Undo2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { Field } from "~/api/types";
import { isWithin } from "~/editor/session/values";
import { asFields, asList, asText, type Fields, newKey } from "~/lib/json";
import { Button } from "~/ui/Button";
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

// A frame later, since a menu that closes takes the focus back to its button.
const enter = (row: HTMLElement | null) => void requestAnimationFrame(() => row?.querySelector<HTMLElement>("input, textarea, select, .prose")?.focus());

/** A list of rows that each have fields of their own. Keys that are no field are kept. */
export function Rows({ field, tie, value, onChange, path, issues, readOnly, locale, describe, adder }: Props) {
  const rows = asList(value).map(asFields);
  const [removed, setRemoved] = useState<{ row: Fields; index: number; name: string }>();
  const [added, setAdded] = useState<Fields>();
  function rearrange(next: Fields[], row: Fields, index: number, name: string) {
    if (next.length < rows.length) setRemoved({ row, index, name });
    onChange(next);
  }
  function insert(row: Fields, index = rows.length) {
    setRemoved(undefined);
    setAdded(row);
    onChange(rows.toSpliced(index, 0, row));
  }
  const name = removed?.name;
  function edit(row: Fields, slug: string, next: unknown) {
    const changed = { ...row, [slug]: next };
    identify(changed, identify(row));
    onChange(rows.map((other) => (other === row ? changed : other)));
  }
  return (
    <Group tie={tie}>
      {rows.map((row, index) => {
        const { name: label, fields } = describe(row, index);
        return (
          <div key={identify(row)} ref={row === added ? enter : undefined} role="group" aria-label={label} className="grid w-full grid-cols-1 gap-3 rounded-lg border px-4 pt-1.5 pb-4">
            <div className="-me-2.5 flex min-h-8 items-center text-small font-medium text-soft">
              <bdi>{label}</bdi>
              {!readOnly && <RowTools rows={rows} index={index} name={label} onChange={(next) => rearrange(next, row, index, label)} />}
            </div>
            {fields.map((part) => {
              const at = `${path}.${index}.${part.slug}`;
              const own = issues.filter((issue) => isWithin(issue.path, at));
              return <FieldView key={part.slug} field={part} path={at} value={row[part.slug]} onChange={(next) => edit(row, part.slug, next)} issues={own} readOnly={readOnly} locale={locale} />;
            })}
          </div>
        );
      })}
      {removed && <Button key={identify(removed.row)} look="quiet" autoFocus onClick={() => insert(removed.row, removed.index)}><Undo2 /><Trans>Bring back {name}</Trans></Button>}
      {!readOnly && rows.length < (field.validation?.maxItems ?? Infinity) && adder(insert)}
    </Group>
  );
}
