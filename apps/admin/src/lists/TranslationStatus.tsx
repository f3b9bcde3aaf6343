import { useLingui } from "@lingui/react/macro";
import { Link } from "@tanstack/react-router";
import type { Entry } from "~/api/types";
import { useWorkspace } from "~/api/workspace";
import { languageName } from "~/lib/format";
import { statusTones, useStatusNames } from "~/ui/Status";

/** A mark for each locale. Shape as well as colour tells a published translation from a draft and from none. */
export function TranslationStatus({ entry }: { entry: Entry }) {
  const { t, i18n } = useLingui();
  const { locales } = useWorkspace();
  const names = useStatusNames();
  const translations = entry.translations ?? [];
  const mark = "rounded-sm border px-1.5 py-0.5 text-small uppercase";
  return (
    <span className="flex gap-1">
      {[...new Set([...locales, ...translations.map(({ locale }) => locale)])].map((code) => {
        const translation = translations.find(({ locale }) => locale === code);
        const label = `${code}, ${languageName(code, i18n.locale)}: ${translation ? names[translation.status] : t`Not translated`}`;
        if (!translation) return <span key={code} role="img" aria-label={label} title={label} className={`${mark} border-transparent line-through`}>{code}</span>;
        const look = `${statusTones[translation.status]} ${translation.status === "published" ? "border-transparent" : "border-dashed border-edge"} ${code === entry.locale ? "font-bold" : ""}`;
        return <Link key={code} to="/content/$collection/$entry" params={{ collection: entry.type, entry: translation.id }} aria-label={label} title={label} className={`${mark} ${look}`}>{code}</Link>;
      })}
    </span>
  );
}
