import { useLingui } from "@lingui/react/macro";

/** The names of the values that are no field of the collection. */
export function usePanelLabels() {
  const { t } = useLingui();
  return {
    slug: t`Slug`,
    publishedAt: t`Publication date`,
    bylines: t`Bylines`,
    "seo.title": t`Title in search results`,
    "seo.description": t`Description`,
    "seo.image": t`Image for sharing`,
    "seo.canonical": t`Canonical address`,
    "seo.noIndex": t`Hide from search engines`,
  };
}
