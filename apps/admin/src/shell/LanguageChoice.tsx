import { useLingui } from "@lingui/react/macro";
import { chooseLanguage, languages } from "~/i18n/languages";
import { MenuChoice } from "~/ui/Menu";
import { complain } from "~/ui/toasts";

export function LanguageChoice() {
  const { t, i18n } = useLingui();
  return (
    <MenuChoice
      label={t`Language`}
      value={i18n.locale}
      onChange={(code) => chooseLanguage(code).catch(complain)}
      choices={languages.map(({ code, name, machineTranslated }) => [
        code,
        <span key={code}><bdi lang={code}>{name}</bdi> {machineTranslated && <span className="text-small text-soft">{t`machine-translated`}</span>}</span>,
      ])}
    />
  );
}
