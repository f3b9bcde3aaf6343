import type { ComponentProps } from "react";
import { useRegion } from "~/i18n/useRegion";
import type { ControlProps } from "../types";
import { useTyped } from "../useTyped";
import { formatNumber, parseNumber } from "./numbers";

/** Not type="number", which rounds long numbers and hides what it cannot read. */
export function NumberInput({ value, onChange, ...input }: Omit<ComponentProps<"input">, "value" | "onChange"> & Pick<ControlProps, "value" | "onChange">) {
  const decimalMark = (1.5).toLocaleString(useRegion()).charAt(1);
  const typed = useTyped(value, onChange, formatNumber, (text) => parseNumber(text, decimalMark));
  return <input className="control max-w-56 tabular-nums" dir="ltr" autoComplete="off" {...input} {...typed} />;
}

export function NumberControl({ field, tie, value, onChange, readOnly }: ControlProps) {
  // A phone's keypad for numbers has no minus.
  return <NumberInput {...tie} inputMode={(field.validation?.min ?? -1) >= 0 ? "decimal" : "text"} value={value} onChange={onChange} readOnly={readOnly} />;
}
