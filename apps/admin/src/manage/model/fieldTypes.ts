import { t } from "@lingui/core/macro";
import type { Fields } from "~/lib/json";
import type { Choice, Question, Questions } from "~/forms/question";

export const typeNames = (): Record<string, string> => ({
  string: t`Short text`, text: t`Long text`, portableText: t`Rich text`, slug: t`Slug`, url: t`Web address`, number: t`Number`, integer: t`Whole number`,
  boolean: t`Yes or no`, date: t`Date`, datetime: t`Date and time`, select: t`One choice`, multiSelect: t`Several choices`, image: t`Image`, file: t`File`,
  reference: t`Reference`, repeater: t`Repeater`, blocks: t`Blocks`, geo: t`Place`, json: "JSON",
});

const texts = ["string", "text", "slug", "url"];
const numbers = ["number", "integer"];

/** What each type can do, as the server has it. */
export const abilities = {
  indexed: ["string", "slug", "url", ...numbers, "boolean", "date", "datetime", "select"],
  unique: [...texts, ...numbers, "date", "datetime", "select"],
  searchable: [...texts, "portableText", "select", "multiSelect", "repeater", "blocks"],
  defaultValue: [...texts, ...numbers, "boolean", "date", "datetime", "select", "multiSelect", "json"],
  inRepeater: ["string", "text", "url", ...numbers, "boolean", "date", "datetime", "select", "image"],
};

export const typeChoices = (allowed: (type: string) => boolean = () => true): Choice[] => Object.entries(typeNames()).filter(([type]) => allowed(type));

/** The rules that a field and a block's field share. */
export function ruleQuestions({ type }: Fields): Questions {
  const is = (...types: string[]) => types.includes(String(type));
  const bound = (name: string, label: string, kind = "integer"): Question => ({ slug: `validation.${name}`, label, type: kind, half: name.startsWith("min") ? "first" : true });
  const asDefault: Record<string, Partial<Question>> = { select: {}, multiSelect: { type: "lines" }, boolean: { choices: [[true, t`Yes`], [false, t`No`]] } };
  return [
    is("select", "multiSelect") && { slug: "validation.options", label: t`Choices`, type: "lines", hint: t`One on each line.` },
    ...(is(...texts) ? [bound("minLength", t`Fewest characters`), bound("maxLength", t`Most characters`), { slug: "validation.pattern", label: t`Pattern`, hint: t`A regular expression that the text must match.` }] : []),
    ...(is(...numbers) ? [bound("min", t`Lowest value`, "number"), bound("max", t`Highest value`, "number")] : []),
    ...(is("multiSelect", "repeater", "blocks", "reference", "portableText") ? [bound("minItems", t`Fewest items`), bound("maxItems", t`Most items`)] : []),
    is("image", "file") && { slug: "validation.allowedMimeTypes", label: t`Kinds of file`, type: "lines", hint: t`One on each line, such as application/pdf or video/. Empty allows all.` },
    is(...abilities.defaultValue) && { slug: "defaultValue", label: t`Default value`, ...(asDefault[String(type)] ?? { type: String(type) }) },
  ];
}

/** A request replaces all of a field's rules, so those that the form does not ask about are sent back. */
export function mergedRules(old: object | undefined, asked: object | undefined): Fields {
  return Object.fromEntries(Object.entries({ ...old, ...asked }).filter(([, value]) => value !== null));
}
