import type { SyntheticEvent } from "react";
import { unparsedKey } from "~/editor/session/values";
import { same } from "~/lib/json";
import type { ControlProps } from "../types";

/** A date with a part missing reads as empty. It must hold up saving instead of clearing the value. */
export function useHalfTyped({ value, onChange }: ControlProps, parse: (text: string) => unknown) {
  const read = ({ value: text, validity }: HTMLInputElement) => (validity.badInput ? { [unparsedKey]: "" } : text ? parse(text) : null);
  // Between half-typed and empty the browser reports no change.
  function recheck({ currentTarget }: SyntheticEvent<HTMLInputElement>) {
    if (!currentTarget.value && !currentTarget.readOnly && typeof value !== "string" && !same(read(currentTarget), value)) onChange(read(currentTarget));
  }
  return { onChange: ({ currentTarget }: SyntheticEvent<HTMLInputElement>) => onChange(read(currentTarget)), onKeyUp: recheck, onBlur: recheck };
}
