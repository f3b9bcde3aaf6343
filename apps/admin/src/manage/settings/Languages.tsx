import { useLingui } from "@lingui/react/macro";
import type { Choice, Questions } from "~/forms/question";
import { languageName } from "~/lib/format";
import { asFields, asList, asText, type Fields } from "~/lib/json";
import { SettingsForm } from "./SettingsForm";

/** Fallbacks are replaced whole, so those of a language that was taken off the list go with it. */
function prepare(body: Fields): Fields {
  const chains = Object.entries(asFields(body.localeFallbacks)).map(([code, chain]) => [code, asList(chain).filter((other) => asList(body.locales).includes(other))] as const);
  return { defaultLocale: null, ...body, localeFallbacks: Object.fromEntries(chains.filter(([, chain]) => chain.length > 0)) };
}

export function Languages() {
  const { t, i18n } = useLingui();
  function questions({ locales, defaultLocale }: Fields): Questions {
    const choices = [...new Set(asList(locales).map(asText))].map((code): Choice => [code, `${languageName(code, i18n.locale)} (${code})`]);
    return [
      { slug: "locales", label: t`Languages of the content`, type: "lines", hint: t`One code on each line, such as en or pt-BR. Taking one off the list deletes nothing.` },
      (choices.length > 0 || Boolean(defaultLocale)) && { slug: "defaultLocale", label: t`Default language`, choices: [[null, t`The first of them`], ...choices] },
      ...(choices.length > 1 ? choices : []).map(([code, language]) => ({
        slug: `localeFallbacks.${String(code)}`,
        label: t`Where ${language} is missing, readers get`,
        type: "multiSelect",
        choices: choices.filter(([other]) => other !== code),
      })),
    ];
  }
  return <SettingsForm questions={questions} prepare={prepare} />;
}
