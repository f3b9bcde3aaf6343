import { StringControl } from "../string/StringControl";
import type { ControlProps } from "../types";

export function SlugControl({ onChange, placeholder, ...props }: ControlProps & { placeholder?: string }) {
  const hyphenate = (value: unknown) => onChange(typeof value === "string" ? value.replace(/\s/g, "-") : value);
  return <StringControl {...props} onChange={hyphenate} input={{ autoCapitalize: "none", spellCheck: false, placeholder }} />;
}
