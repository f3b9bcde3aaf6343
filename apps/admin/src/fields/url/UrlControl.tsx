import { StringControl } from "../string/StringControl";
import type { ControlProps } from "../types";

export function UrlControl({ onChange, ...props }: ControlProps) {
  const trim = (value: unknown) => onChange(typeof value === "string" ? value.trim() || null : value);
  return <StringControl {...props} onChange={trim} input={{ dir: "ltr", inputMode: "url", autoCapitalize: "none", spellCheck: false, placeholder: "https://" }} />;
}
