import type { ComponentType, ReactNode } from "react";
import type { Field } from "~/api/types";
import type { ControlProps } from "~/fields/types";
import type { Fields } from "~/lib/json";

export type Choice = [value: unknown, label: string];

/** One thing that a form asks. Its slug is the value's path in the request, which is where the server's errors point. */
export interface Question extends Omit<Field, "type"> {
  /** A field type, "string" unless given. "lines" is a list of texts, one to a line. */
  type?: string;
  hint?: ReactNode;
  /** Makes it a choice of one of these, or with the type "multiSelect" of several. */
  choices?: Choice[];
  control?: ComponentType<ControlProps>;
  /** Suggests a value from the other answers, until the person gives one. */
  suggest?: (values: Fields) => string;
  /** The slug of an answer that means nothing once this one changes. */
  clears?: string;
  /** The heading that begins here. */
  section?: string;
  /** Shares its row with another. "first" begins a row. */
  half?: boolean | "first";
}

/** What is falsy is not asked. */
export type Questions = (Question | false | undefined)[];

/** An identifier made from another answer, such as "opening_hours". */
export function identifierFrom(source: string): (values: Fields) => string {
  return (values) => String(values[source] ?? "").toLowerCase().replaceAll("ß", "ss").normalize("NFD").replace(/\p{M}/gu, "").match(/[a-z][a-z\d]*|(?<=[a-z].*)[a-z\d]+/g)?.join("_").slice(0, 63) ?? "";
}

export const namedChoices = (names: Record<string, string>): Choice[] => Object.entries(names);
