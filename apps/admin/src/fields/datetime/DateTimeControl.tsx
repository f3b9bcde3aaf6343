import { asText } from "~/lib/json";
import { fromLocalInput, timeZone, toLocalInput } from "~/lib/time";
import { useHalfTyped } from "../date/useHalfTyped";
import type { ControlProps } from "../types";

export function DateTimeControl(props: ControlProps) {
  const { tie, value, readOnly } = props;
  return (
    <div className="flex flex-wrap items-center gap-x-3 gap-y-1">
      <input type="datetime-local" max="9999-12-31T23:59" className="control w-auto" {...tie} {...useHalfTyped(props, fromLocalInput)} readOnly={readOnly} value={toLocalInput(asText(value))} />
      <bdi className="text-small text-soft">{timeZone()}</bdi>
    </div>
  );
}
