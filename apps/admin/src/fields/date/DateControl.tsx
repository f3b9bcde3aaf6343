import { asText } from "~/lib/json";
import type { ControlProps } from "../types";
import { useHalfTyped } from "./useHalfTyped";

/** A date stays text from end to end, so no time zone can move it. */
export function DateControl(props: ControlProps) {
  const { tie, value, readOnly } = props;
  return <input type="date" max="9999-12-31" className="control max-w-56" {...tie} {...useHalfTyped(props, String)} readOnly={readOnly} value={asText(value)} />;
}
