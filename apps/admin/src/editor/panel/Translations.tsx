import { Trans, useLingui } from "@lingui/react/macro";
import { useMutation, useQuery } from "@tanstack/react-query";
import { Link, useNavigate } from "@tanstack/react-router";
import { Columns2 } from "lucide-react";
import { api } from "~/api/client";
import { refreshEntries } from "~/api/queries";
import type { Collection, Entry } from "~/api/types";
import { useWorkspace } from "~/api/workspace";
import { languageName } from "~/lib/format";
import { Button, IconButton } from "~/ui/Button";
import { Problem } from "~/ui/Notice";
import { Status } from "~/ui/Status";
import { useSession } from "../context";
import { PanelSection } from "./PanelField";

/** A translation starts as a copy of its source. The server copies what is the same in every language. */
function startingText({ fields }: Collection, source: Entry | null) {
  return Object.fromEntries(fields.flatMap(({ slug, translatable, readOnly }) => (translatable && !readOnly && source?.data[slug] !== undefined ? [[slug, source.data[slug]]] : [])));
}

export function Translations({ item }: { item: Entry }) {
  const { t, i18n } = useLingui();
  const navigate = useNavigate();
  const { locales } = useWorkspace();
  const session = useSession();
  const collection = session.collection.slug;
  const group = useQuery({
    queryKey: ["entries", collection, "translations", item.id],
    queryFn: () => api("GET /api/content/{collection}/{entry}/translations", { path: { collection, entry: item.id } }),
  });
  const creation = useMutation({
    async mutationFn(locale: string) {
      await session.autosave();
      const data = startingText(session.collection, session.store.get().item);
      const created = await api("POST /api/content/{collection}", { path: { collection }, body: { locale, translationOf: item.id, data } });
      await navigate({ to: "/content/$collection/$entry", params: { collection, entry: created.item.id }, search: { beside: item.id } });
      await refreshEntries();
    },
  });
  const translations = group.data?.translations ?? [];
  const codes = [...new Set([...locales, ...translations.map(({ locale }) => locale)])];
  if (codes.length < 2 || !group.data) return null;
  return (
    <PanelSection title={t`Languages`}>
      <ul>
        {codes.map((code) => {
          const language = languageName(code, i18n.locale);
          const translation = translations.find(({ locale }) => locale === code);
          return (
            <li key={code} className="flex min-h-10 items-center gap-1">
              {translation?.id === item.id ? (
                <><span className="me-auto font-medium">{language}</span><Status status={item.status} /></>
              ) : translation ? (
                <>
                  <Link to="/content/$collection/$entry" params={{ collection, entry: translation.id }} className="link me-auto">{language}</Link>
                  <IconButton icon={Columns2} label={t`Show ${language} beside this`} onClick={() => navigate({ to: ".", search: { beside: translation.id } })} />
                  <Status status={translation.status} />
                </>
              ) : (
                <>
                  <span className="me-auto text-soft">{language}</span>
                  <Button className="min-h-8!" aria-label={t`Translate into ${language}`} busy={creation.isPending} onClick={() => creation.mutate(code)}><Trans>Translate</Trans></Button>
                </>
              )}
            </li>
          );
        })}
      </ul>
      <Problem error={creation.error} />
    </PanelSection>
  );
}
