import type { ReactNode } from "react";
import { explain } from "~/i18n/errors";

const tones = { info: "bg-accent-tint", warn: "bg-warn-tint", bad: "bg-bad-tint text-bad" };

export function Notice({ tone = "warn", actions, children }: { tone?: keyof typeof tones; actions?: ReactNode; children: ReactNode }) {
  return (
    <div role={tone === "info" ? "status" : "alert"} className={`flex flex-wrap items-center gap-x-4 gap-y-2 rounded-lg px-3.5 py-2.5 ${tones[tone]}`}>
      <div className="min-w-0 grow basis-56 wrap-anywhere">{children}</div>
      {actions && <div className="flex flex-wrap gap-2 text-ink">{actions}</div>}
    </div>
  );
}

export function Explanation({ error }: { error: unknown }) {
  const { summary, detail } = explain(error);
  return <>{summary} {detail && <bdi lang="en">{detail}</bdi>}</>;
}

/** Shows an error, if there is one. */
export function Problem({ error, actions }: { error: unknown; actions?: ReactNode }) {
  return error ? <Notice tone="bad" actions={actions}><Explanation error={error} /></Notice> : null;
}
