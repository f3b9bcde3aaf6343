import { useLingui } from "@lingui/react/macro";
import { useWorkspace } from "~/api/workspace";
import { BooleanControl } from "~/fields/boolean/BooleanControl";
import { MediaIdControl } from "~/fields/file/MediaIdControl";
import { StringControl } from "~/fields/string/StringControl";
import { TextControl } from "~/fields/text/TextControl";
import { UrlControl } from "~/fields/url/UrlControl";
import { slugOf } from "~/lib/format";
import { asText } from "~/lib/json";
import { Title } from "~/ui/Status";
import { useEntry, useSession, useTitle } from "../context";
import { usePanelLabels } from "./labels";
import { PanelField, PanelSection } from "./PanelField";

export function Seo() {
  const { t } = useLingui();
  const labels = usePanelLabels();
  return (
    <PanelSection title={t`Search engines`}>
      <ResultPreview />
      <PanelField name="seo.title" label={labels["seo.title"]} control={StringControl} hint={<Length name="seo.title" usual={60} />} />
      <PanelField name="seo.description" label={labels["seo.description"]} control={TextControl} hint={<Length name="seo.description" usual={160} />} />
      <PanelField name="seo.image" label={labels["seo.image"]} type="image" control={MediaIdControl} />
      <PanelField name="seo.canonical" label={labels["seo.canonical"]} type="url" control={UrlControl} />
      <PanelField name="seo.noIndex" label={labels["seo.noIndex"]} control={BooleanControl} />
    </PanelSection>
  );
}

function Length({ name, usual }: { name: string; usual: number }) {
  const { t } = useLingui();
  const length = useEntry(({ values }) => Array.from(asText(values[name])).length);
  return <span className={length > usual ? "text-warn" : ""}>{t`Characters: ${length} of about ${usual}`}</span>;
}

function ResultPreview() {
  const { t } = useLingui();
  const { site } = useWorkspace();
  const { collection, locale } = useSession();
  const title = useTitle();
  const ownTitle = useEntry(({ values }) => asText(values["seo.title"]));
  const description = useEntry(({ values }) => asText(values["seo.description"]));
  const slug = useEntry(({ values }) => asText(values.slug)) || slugOf(title);
  const known: Record<string, string> = { slug, locale };
  const path = (collection.urlPattern ?? `${collection.slug}/{slug}`).replace(/\{(\w+)\}/g, (_, name: string) => known[name] ?? "…").split("/");
  return (
    <figure aria-label={t`How it may look in search results`} className="grid grid-cols-1 gap-0.5 rounded-lg border bg-page p-3">
      <p dir="ltr" className="truncate text-small text-soft">{[URL.parse(site.url ?? "")?.host ?? site.name, ...path].filter(Boolean).join(" › ")}</p>
      <p className="line-clamp-2 text-lead text-accent"><Title>{ownTitle || title}</Title></p>
      <p className="line-clamp-3 text-small text-soft"><bdi>{description || t`Without a description, a search engine picks some of the text.`}</bdi></p>
    </figure>
  );
}
