import { asText } from "~/lib/json";
import type { ControlProps } from "../types";

export function TextControl({ tie, value, onChange, readOnly, locale }: ControlProps) {
  return (
    <textarea className="control field-sizing-content min-h-16" dir={value ? "auto" : undefined} lang={locale} {...tie} readOnly={readOnly} value={asText(value)} onChange={(event) => onChange(event.target.value || null)} />
  );
}
