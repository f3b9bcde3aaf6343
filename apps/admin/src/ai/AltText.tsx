import { useLingui } from "@lingui/react/macro";
import { useEffect, useRef } from "react";
import { listen, type Listening } from "~/api/client";
import type { MediaItem } from "~/api/types";
import { useWorkspace } from "~/api/workspace";
import { Thumbnail } from "~/media/Thumbnail";
import { stale, Suggestion } from "./Suggestion";

export interface AltTextProps {
  item: MediaItem;
  /** The site's default, unless given. */
  locale?: string;
  value: string;
  onChange: (text: string) => void;
  onClose: () => void;
}

export default function AltText(props: AltTextProps) {
  const { t } = useLingui();
  const { defaultLocale } = useWorkspace();
  const { item, value, locale = defaultLocale, onClose } = props;
  const latest = useRef(props);
  useEffect(() => void (latest.current = props));

  async function ask(listening: Listening) {
    const { text } = await listen("POST /api/ai/media/{media}/alt-text", { path: { media: item.id }, body: { locale } }, listening);
    function accept() {
      if (latest.current.value !== value || latest.current.item.id !== item.id) throw stale();
      latest.current.onChange(text);
    }
    return { text, accept };
  }
  return <Suggestion title={t`Suggest alternative text`} ask={ask} locale={locale} atOnce onClose={onClose}><Thumbnail item={item} width={480} className="h-36" /></Suggestion>;
}
