import { useLingui } from "@lingui/react";

/** The locale for dates and numbers. */
export function useRegion(): string {
  const { i18n } = useLingui();
  return i18n.locales?.[0] ?? i18n.locale;
}
