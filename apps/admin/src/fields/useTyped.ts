import { type ChangeEvent, useState } from "react";
import { same } from "~/lib/json";

/** For an input whose text is not its value: "1." must stay on screen though it is 1. */
export function useTyped(value: unknown, onChange: (value: unknown) => void, format: (value: unknown) => string, parse: (text: string) => unknown) {
  const [typed, setTyped] = useState<{ text: string; value: unknown }>();
  return {
    value: typed && same(typed.value, value) ? typed.text : format(value),
    onChange({ target: { value: text } }: ChangeEvent<HTMLInputElement | HTMLTextAreaElement>) {
      const parsed = parse(text);
      setTyped({ text, value: parsed });
      onChange(parsed);
    },
  };
}
