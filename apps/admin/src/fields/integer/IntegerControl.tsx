import { NumberInput } from "../number/NumberControl";
import type { ControlProps } from "../types";

export function IntegerControl({ field, tie, value, onChange, readOnly }: ControlProps) {
  return <NumberInput {...tie} inputMode={(field.validation?.min ?? -1) >= 0 ? "numeric" : "text"} value={value} onChange={onChange} readOnly={readOnly} />;
}
