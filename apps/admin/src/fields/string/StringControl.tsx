import type { ComponentProps } from "react";
import { asText } from "~/lib/json";
import type { ControlProps } from "../types";

export function StringControl({ tie, value, onChange, readOnly, locale, input }: ControlProps & { input?: ComponentProps<"input"> }) {
  return <input className="control" dir={value ? "auto" : undefined} lang={locale} {...tie} {...input} readOnly={readOnly} value={asText(value)} onChange={(event) => onChange(event.target.value || null)} />;
}
