import type { ControlProps } from "~/fields/types";
import { asText } from "~/lib/json";

type Props = ControlProps & { autoComplete: string };

/** Text as it is typed, with no trimming. An empty one is null. */
function Secret({ tie, value, onChange, autoComplete }: Props) {
  return <input type="password" className="control" autoComplete={autoComplete} {...tie} value={asText(value)} onChange={(event) => onChange(event.target.value || null)} />;
}

export const CurrentPassword = (props: ControlProps) => <Secret {...props} autoComplete="current-password" />;
export const NewPassword = (props: ControlProps) => <Secret {...props} autoComplete="new-password" />;
