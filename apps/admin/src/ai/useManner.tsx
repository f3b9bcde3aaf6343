import { useLingui } from "@lingui/react/macro";
import { useState } from "react";
import type { Schemas } from "~/api/types";
import { Labelled, Select, TextField } from "~/ui/Field";

type Style = NonNullable<Schemas["AIRewrite"]["style"]>;

/** How to rewrite, and the inputs that say so. */
export function useManner() {
  const { t } = useLingui();
  const [style, setStyle] = useState<Style>("improve");
  const [instruction, setInstruction] = useState("");
  const styles: Record<Style, string> = {
    improve: t`Improve the writing`, correct: t`Correct spelling and grammar`, shorten: t`Make it shorter`, simplify: t`Make it simpler`, formal: t`Make it more formal`, casual: t`Make it more casual`,
  };
  const inputs = (
    <div className="grid grid-cols-1 gap-4 sm:grid-cols-2">
      <Labelled label={t`What to do`}>
        {(tie) => (
          <Select {...tie} value={style} onChange={(event) => setStyle(event.target.value as Style)}>
            {Object.entries(styles).map(([value, label]) => <option key={value} value={value}>{label}</option>)}
          </Select>
        )}
      </Labelled>
      <TextField label={t`Other wishes`} dir="auto" maxLength={500} value={instruction} onChange={(event) => setInstruction(event.target.value)} />
    </div>
  );
  return { manner: { style, instruction }, inputs };
}
