import { t } from "@lingui/core/macro";
import { Tag, type Tone } from "~/ui/Tag";

export const reviewStatusNames = (): Record<string, string> => ({ none: t`Not submitted`, submitted: t`Waits for review`, changes_requested: t`Changes requested`, approved: t`Approved` });

const tones: Record<string, Tone> = { none: "plain", submitted: "accent", changes_requested: "warn", approved: "good" };

export function ReviewStatus({ status }: { status: string }) {
  return <Tag tone={tones[status]}>{reviewStatusNames()[status]}</Tag>;
}
