import { unparsedKey } from "~/editor/session/values";
import { asFields, asText, parseJSON } from "~/lib/json";
import type { ControlProps } from "../types";
import { useTyped } from "../useTyped";

const format = (value: unknown) => (value === null || value === undefined ? "" : asText(asFields(value)[unparsedKey]) || JSON.stringify(value, null, 2));

function parse(text: string): unknown {
  try {
    return text.trim() ? parseJSON(text) : null;
  } catch {
    return { [unparsedKey]: text };
  }
}

export function JsonControl({ tie, value, onChange, readOnly }: ControlProps) {
  const typed = useTyped(value, onChange, format, parse);
  return <textarea className="control field-sizing-content max-h-96 min-h-16 font-mono" dir="ltr" spellCheck={false} autoCapitalize="none" {...tie} {...typed} readOnly={readOnly} />;
}
