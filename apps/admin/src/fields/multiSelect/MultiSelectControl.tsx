import { useLingui } from "@lingui/react/macro";
import { asList, asText } from "~/lib/json";
import { Checkbox } from "~/ui/Field";
import { Group } from "../Group";
import type { ControlProps } from "../types";

export function MultiSelectControl({ field, tie, value, onChange, readOnly }: ControlProps) {
  const { t } = useLingui();
  const chosen = asList(value).map(asText);
  const options = field.validation?.options ?? [];
  function add(input: HTMLInputElement) {
    if (input.value.trim()) onChange([...new Set([...chosen, input.value.trim()])]);
    input.value = "";
  }
  return (
    <Group tie={tie} className="flex flex-wrap gap-x-5">
      {[...new Set([...options, ...chosen])].map((option) => (
        <Checkbox key={option} disabled={readOnly} checked={chosen.includes(option)} onChange={(event) => onChange(event.target.checked ? [...chosen, option] : chosen.filter((other) => other !== option))}>
          <bdi>{option}</bdi>
        </Checkbox>
      ))}
      {options.length === 0 && !readOnly && (
        <input aria-label={t`Add a value`} placeholder={t`Add a value`} className="control" onBlur={(event) => add(event.target)} onKeyDown={(event) => event.key === "Enter" && add(event.currentTarget)} />
      )}
    </Group>
  );
}
