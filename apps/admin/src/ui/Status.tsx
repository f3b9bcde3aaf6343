import { useLingui } from "@lingui/react/macro";
import { useRegion } from "~/i18n/useRegion";
import { formatRelative, formatTime } from "~/lib/time";

export const statusTones: Record<string, string> = { published: "bg-good-tint text-good", scheduled: "bg-accent-tint text-accent", draft: "bg-tint text-soft" };

export function useStatusNames(): Record<string, string> {
  const { t } = useLingui();
  return { draft: t`Draft`, scheduled: t`Scheduled`, published: t`Published` };
}

/** A word as well as a colour. `edited` is for a published entry with changes that readers do not see yet. */
export function Status({ status, edited }: { status: string; edited?: boolean }) {
  const { t } = useLingui();
  const names = useStatusNames();
  const pill = "rounded-full px-2 py-0.5 text-small font-medium whitespace-nowrap";
  return (
    <span className="inline-flex shrink-0 flex-wrap gap-1">
      <span className={`${pill} ${statusTones[status]}`}>{names[status]}</span>
      {edited && status === "published" && <span className={`${pill} bg-warn-tint text-warn`}>{t`Changed`}</span>}
    </span>
  );
}

export function When({ instant, exact }: { instant?: string | null; exact?: boolean }) {
  const region = useRegion();
  if (!instant) return null;
  return <time dateTime={instant} title={formatTime(instant, region)} className="whitespace-nowrap">{(exact ? formatTime : formatRelative)(instant, region)}</time>;
}

/** An entry's title, in its own direction. */
export function Title({ children }: { children?: string | null }) {
  const { t } = useLingui();
  return <bdi>{children || t`Untitled`}</bdi>;
}
