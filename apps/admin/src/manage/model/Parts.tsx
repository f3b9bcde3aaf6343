import { t } from "@lingui/core/macro";
import { Trans } from "@lingui/react/macro";
import type { Schemas } from "~/api/types";
import { isWithin } from "~/editor/session/values";
import { Group } from "~/fields/Group";
import type { ControlProps } from "~/fields/types";
import { ask } from "~/forms/dialogs";
import { identifierFrom, type Question, type Questions } from "~/forms/question";
import { asList, type Fields } from "~/lib/json";
import { Tag } from "~/ui/Tag";
import { AddButton, Code, Opener } from "../parts/bits";
import { Sortable } from "../parts/Sortable";
import { abilities, mergedRules, ruleQuestions, typeChoices, typeNames } from "./fieldTypes";

type Part = Schemas["BlockField"];

export const nameQuestions = (isNew: boolean, slugHint?: string): Questions => [
  { slug: "label", label: t`Label`, required: true, half: true },
  { slug: "slug", label: t`API name`, required: true, half: true, suggest: isNew ? identifierFrom("label") : undefined, hint: slugHint },
];

export const iconQuestion = (): Question => ({ slug: "icon", label: t`Icon`, hint: t`A name, for other programs to use.` });

export function FieldSummary({ field, onOpen }: { field: Part; onOpen?: (() => void) | false }) {
  return (
    <>
      <Opener onClick={onOpen}>{field.label}</Opener>
      <Code>{field.slug}</Code>
      <span className="ms-auto flex items-center gap-2 text-soft">{field.required && <Tag><Trans>required</Trans></Tag>}{typeNames()[field.type] ?? field.type}</span>
    </>
  );
}

/** The fields inside a repeater or a block type. They are saved with the form that they are in. */
function Parts({ field, tie, path, issues, value, onChange, readOnly, more }: ControlProps & { more: (values: Fields) => Questions }) {
  const parts = asList(value) as Part[];
  function edit(old?: Part) {
    ask({
      title: old?.label ?? t`New field`,
      values: old ?? { type: "string" },
      submitLabel: t`Done`,
      questions: (values) => [...nameQuestions(!old), ...more(values), { slug: "required", label: t`Required`, type: "boolean" }],
      async save(answers: Part) {
        const kept = old?.type === answers.type ? old : undefined;
        const part = { ...kept, ...answers, ...(answers.validation && { validation: mergedRules(kept?.validation, answers.validation) }) };
        onChange(old ? parts.map((other) => (other === old ? part : other)) : [...parts, part]);
      },
    });
  }
  const nodes = parts.map((part, index) => ({ id: parts.findIndex(({ slug }) => slug === part.slug) === index ? part.slug : String(index), part, isFaulty: issues.some((issue) => isWithin(issue.path, `${path}.${index}`)) }));
  return (
    <Group tie={tie} className="grid grid-cols-1 gap-2 *:[button]:justify-self-start">
      {parts.length > 0 && (
        <Sortable
          label={field.label}
          nodes={nodes}
          nameOf={({ part }) => part.label}
          onMove={readOnly ? undefined : (next) => onChange(next.map(({ part }) => part))}
          actions={({ part }) => [!readOnly && { label: t`Remove`, danger: true, run: () => onChange(parts.filter((other) => other !== part)) }]}
        >
          {({ part, isFaulty }) => <><FieldSummary field={part} onOpen={!readOnly && (() => edit(part))} />{isFaulty && <Tag tone="bad"><Trans>Needs a change</Trans></Tag>}</>}
        </Sortable>
      )}
      {!readOnly && <AddButton quiet onClick={() => edit()}><Trans>Add a field</Trans></AddButton>}
    </Group>
  );
}

const typeQuestion = (allowed: (type: string) => boolean) => ({ slug: "type", label: t`Type`, required: true, choices: typeChoices(allowed) });

export function SubFields(props: ControlProps) {
  const more = ({ type }: Fields): Questions => [
    typeQuestion((name) => abilities.inRepeater.includes(name)),
    type === "select" && { slug: "options", label: t`Choices`, type: "lines", hint: t`One on each line.` },
  ];
  return <Parts {...props} more={more} />;
}

export function BlockFields(props: ControlProps) {
  const more = (values: Fields): Questions => [
    typeQuestion((name) => name !== "blocks" && name !== "reference"),
    values.type === "repeater" && { slug: "validation.subFields", label: t`Fields of each row`, control: SubFields },
    ...ruleQuestions(values),
  ];
  return <Parts {...props} more={more} />;
}
