import { useLingui } from "@lingui/react/macro";
import { ArrowDown, ArrowUp, X } from "lucide-react";
import { IconButton } from "~/ui/Button";

interface Props<T> {
  rows: T[];
  index: number;
  name: string;
  /** How many rows must stay. */
  least?: number;
  onChange: (rows: T[]) => void;
}

/** Moves or removes one row of a list. */
export function RowTools<T>({ rows, index, name, least = 0, onChange }: Props<T>) {
  const { t } = useLingui();
  const others = rows.toSpliced(index, 1);
  const moveTo = (place: number) => onChange(others.toSpliced(place, 0, ...rows.slice(index, index + 1)));
  return (
    <span className="ms-auto flex shrink-0">
      {rows.length > 1 && <IconButton icon={ArrowUp} label={t`Move ${name} up`} disabled={index === 0} onClick={() => moveTo(index - 1)} />}
      {rows.length > 1 && <IconButton icon={ArrowDown} label={t`Move ${name} down`} disabled={index === rows.length - 1} onClick={() => moveTo(index + 1)} />}
      <IconButton icon={X} label={t`Remove ${name}`} disabled={rows.length <= least} onClick={() => onChange(others)} />
    </span>
  );
}
