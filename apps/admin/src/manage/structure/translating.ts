import { t } from "@lingui/core/macro";
import type { Choice } from "~/forms/question";
import type { Action } from "../parts/Table";

/** An action for each of the site's locales that a thing is not in yet. */
export function translateActions(locales: Choice[], has: string[], run: (locale: string) => unknown): Action[] {
  return locales.map(([code, language]) => !has.includes(String(code)) && { label: t`Translate into ${language}`, run: () => run(String(code)) });
}

/** The locales that the things of one name are in. */
export const localesNamed = (all: { name: string; locale: string }[] | undefined, wanted: string): string[] => all?.filter(({ name }) => name === wanted).map(({ locale }) => locale) ?? [];
