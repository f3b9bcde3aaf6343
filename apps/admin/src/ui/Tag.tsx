import type { ReactNode } from "react";

const tones = { plain: "bg-tint text-soft", accent: "bg-accent-tint text-accent", good: "bg-good-tint text-good", warn: "bg-warn-tint text-warn", bad: "bg-bad-tint text-bad" };

export type Tone = keyof typeof tones;

export function Tag({ tone = "plain", children }: { tone?: Tone; children: ReactNode }) {
  return <span className={`rounded-full px-2 py-0.5 text-small font-medium whitespace-nowrap ${tones[tone]}`}>{children}</span>;
}
