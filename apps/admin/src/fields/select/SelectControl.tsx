import { useLingui } from "@lingui/react/macro";
import { asText } from "~/lib/json";
import { Select } from "~/ui/Field";
import { StringControl } from "../string/StringControl";
import type { ControlProps } from "../types";

export function SelectControl(props: ControlProps) {
  const { t } = useLingui();
  const { field, tie, value, onChange, readOnly } = props;
  const options = field.validation?.options ?? [];
  if (options.length === 0) return <StringControl {...props} />;
  return (
    <Select {...tie} className="max-w-xs" disabled={readOnly} value={asText(value)} onChange={(event) => onChange(event.target.value || null)}>
      <option value="">{t`None`}</option>
      {/* The value may be an option that has been removed since. */}
      {[...new Set([...options, asText(value)])].filter(Boolean).map((option) => <option key={option} value={option}>{option}</option>)}
    </Select>
  );
}
