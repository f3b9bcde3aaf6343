import { i18n } from "@lingui/core";
import { directionOf } from "~/lib/format";
import { recall, remember } from "~/lib/storage";

/** Each in its own words, so that anybody can find theirs. */
export const languages = [
  { code: "en", name: "English", machineTranslated: false },
  { code: "de", name: "Deutsch", machineTranslated: true },
  { code: "ar", name: "العربية", machineTranslated: true },
];

/** Stretches every message, to show text that misses the catalogues or its space. `?lang=en-XA` turns it on. */
const pseudoLocale = "en-XA";

export async function speak(code: string): Promise<void> {
  const { messages } = (await import(`./catalogues/${code}.po`)) as typeof import("*.po");
  // Dates and numbers follow the browser's region where it has this language.
  i18n.loadAndActivate({ locale: code, locales: [...navigator.languages.filter((tag) => tag.startsWith(`${code}-`)), code], messages });
  document.documentElement.lang = code;
  document.documentElement.dir = directionOf(code);
}

export async function chooseLanguage(code: string): Promise<void> {
  remember("language", code);
  await speak(code);
}

export function preferredLanguage(): string {
  const known = [...languages.map(({ code }) => code), pseudoLocale];
  const wishes = [new URLSearchParams(location.search).get("lang"), recall("language"), ...navigator.languages.map((tag) => tag.split("-")[0])];
  return wishes.map((wish) => known.find((code) => code === wish)).find(Boolean) ?? "en";
}
