import { asText } from "~/lib/json";
import type { ControlProps } from "../types";

/** A date stays text from end to end, so no time zone can move it. */
export function DateControl({ tie, value, onChange, readOnly }: ControlProps) {
  return <input type="date" max="9999-12-31" className="control max-w-56" {...tie} readOnly={readOnly} value={asText(value)} onChange={(event) => onChange(event.target.value || null)} />;
}
