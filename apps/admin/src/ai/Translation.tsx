import { Trans, useLingui } from "@lingui/react/macro";
import { useQuery } from "@tanstack/react-query";
import { useNavigate } from "@tanstack/react-router";
import { useState } from "react";
import { api, listen, type Listening } from "~/api/client";
import { refreshEntries } from "~/api/queries";
import { useWorkspace } from "~/api/workspace";
import { useEntry, useSession } from "~/editor/context";
import { watch } from "~/editor/watch";
import { languageName } from "~/lib/format";
import { Dialog } from "~/ui/Dialog";
import { Labelled, Select } from "~/ui/Field";
import { savedPath } from "./savedPath";
import { stale, Suggestion } from "./Suggestion";

/** Accepting makes a new draft, so there is nothing that it could overwrite. */
export function Translation({ onClose }: { onClose: () => void }) {
  const { t, i18n } = useLingui();
  const navigate = useNavigate();
  const session = useSession();
  const { locales } = useWorkspace();
  const collection = session.collection.slug;
  const entry = useEntry(({ item }) => item?.id ?? "");
  const group = useQuery({
    queryKey: ["entries", collection, "translations", entry],
    queryFn: () => api("GET /api/content/{collection}/{entry}/translations", { path: { collection, entry } }),
    enabled: Boolean(entry),
  });
  const vacant = locales.filter((code) => code !== session.locale && !group.data?.translations.some(({ locale }) => locale === code));
  const [chosen, choose] = useState("");
  const locale = vacant.includes(chosen) ? chosen : vacant[0];
  const title = t`Translate the entry`;
  if (!locale) return <Dialog title={title} onClose={onClose}><p><Trans>This entry is in every language of the site already.</Trans></p></Dialog>;

  const ask = async (listening: Listening) => {
    const path = await savedPath(session);
    const hasChanged = watch(session);
    const { text, entry: body } = await listen("POST /api/ai/content/{collection}/{entry}/translation", { path, body: { locale } }, listening);
    async function accept() {
      if (hasChanged()) throw stale();
      const { item } = await api("POST /api/content/{collection}", { path: { collection }, body });
      await navigate({ to: "/content/$collection/$entry", params: { collection, entry: item.id }, search: { beside: path.entry } });
      await refreshEntries();
    }
    return { text, accept };
  };
  return (
    <Suggestion title={title} ask={ask} locale={locale} acceptLabel={t`Accept as a draft`} onClose={onClose}>
      <Labelled label={t`Language`} hint={t`Blocks, links, images and formatting stay as they are.`}>
        {(tie) => <Select {...tie} value={locale} onChange={(event) => choose(event.target.value)}>{vacant.map((code) => <option key={code} value={code}>{languageName(code, i18n.locale)}</option>)}</Select>}
      </Labelled>
    </Suggestion>
  );
}
