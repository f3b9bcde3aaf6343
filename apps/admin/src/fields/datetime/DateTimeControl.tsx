import { asText } from "~/lib/json";
import { fromLocalInput, timeZone, toLocalInput } from "~/lib/time";
import type { ControlProps } from "../types";
import { useTyped } from "../useTyped";

export function DateTimeControl({ tie, value, onChange, readOnly }: ControlProps) {
  const typed = useTyped(value, onChange, (instant) => toLocalInput(asText(instant)), fromLocalInput);
  return (
    <div className="flex flex-wrap items-center gap-x-3 gap-y-1">
      <input type="datetime-local" max="9999-12-31T23:59" className="control w-auto" {...tie} {...typed} readOnly={readOnly} />
      <bdi className="text-small text-soft">{timeZone()}</bdi>
    </div>
  );
}
