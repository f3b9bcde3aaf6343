import { useLingui } from "@lingui/react/macro";
import { FieldView } from "~/fields/FieldView";
import { Frame } from "~/fields/Frame";
import { Group } from "~/fields/Group";
import type { ControlProps, FieldProps } from "~/fields/types";
import { useTyped } from "~/fields/useTyped";
import { asList } from "~/lib/json";
import { Checkbox, Select } from "~/ui/Field";
import type { Question } from "./question";

export function QuestionView({ question, ...props }: Omit<FieldProps, "field" | "path"> & { question: Question }) {
  const { type = "string", choices, hint, slug } = question;
  const control = question.control ?? (choices ? (type === "multiSelect" ? Several : One) : { lines: Lines, boolean: YesOrNo }[type]);
  const shared = { ...props, field: { ...question, type }, path: slug, hint };
  return control ? <Frame {...shared} control={control} hideLabel={type === "boolean"} /> : <FieldView {...shared} />;
}

const choicesOf = (field: Question) => field.choices ?? [];

function One({ field, tie, value, onChange, readOnly }: ControlProps) {
  const { t } = useLingui();
  const choices = choicesOf(field);
  const chosen = choices.findIndex(([choice]) => choice === (value ?? null));
  const offersBlank = chosen < 0 || (!field.required && choices.every(([choice]) => choice !== null));
  return (
    <Select {...tie} disabled={readOnly} value={chosen} onChange={(event) => onChange(choices[Number(event.target.value)]?.[0] ?? null)}>
      {offersBlank && <option value={-1}>{chosen < 0 && value ? t`Something that is not listed here` : field.required ? "" : t`None`}</option>}
      {choices.map(([choice, label], index) => <option key={String(choice)} value={index}>{label}</option>)}
    </Select>
  );
}

function Several({ field, tie, value, onChange, readOnly }: ControlProps) {
  const chosen = asList(value);
  return (
    <Group tie={tie} className="grid gap-x-5 sm:grid-cols-2">
      {choicesOf(field).map(([choice, label]) => (
        <Checkbox key={String(choice)} disabled={readOnly} checked={chosen.includes(choice)} onChange={(event) => onChange(event.target.checked ? [...chosen, choice] : chosen.filter((other) => other !== choice))}>
          <bdi>{label}</bdi>
        </Checkbox>
      ))}
    </Group>
  );
}

function Lines({ tie, value, onChange, readOnly }: ControlProps) {
  const typed = useTyped(value, onChange, (list) => asList(list).join("\n"), (text) => text.split("\n").map((line) => line.trim()).filter(Boolean));
  return <textarea className="control field-sizing-content min-h-16" dir="auto" autoCapitalize="none" {...tie} {...typed} readOnly={readOnly} />;
}

function YesOrNo({ field, tie, value, onChange, readOnly }: ControlProps) {
  return <Checkbox aria-describedby={tie["aria-describedby"]} disabled={readOnly} checked={value === true} onChange={(event) => onChange(event.target.checked)}>{field.label}</Checkbox>;
}
