import { t } from "@lingui/core/macro";

export const reviewStatusNames = (): Record<string, string> => ({ none: t`Not submitted`, submitted: t`Waits for review`, changes_requested: t`Changes requested`, approved: t`Approved` });

const tones: Record<string, string> = { none: "bg-tint text-soft", submitted: "bg-accent-tint text-accent", changes_requested: "bg-warn-tint text-warn", approved: "bg-good-tint text-good" };

export function ReviewStatus({ status }: { status: string }) {
  return <span className={`rounded-full px-2 py-0.5 text-small font-medium whitespace-nowrap ${tones[status]}`}>{reviewStatusNames()[status]}</span>;
}
