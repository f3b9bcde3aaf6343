import { useLingui } from "@lingui/react/macro";
import { Minus, TrendingDown, TrendingUp } from "lucide-react";
import { useId } from "react";
import { useRegion } from "~/i18n/useRegion";
import type { BlockOf } from "../kit/blocks";

export function Facts({ facts }: BlockOf<"fields">) {
  return (
    <dl className="grid grid-cols-1 gap-x-6 gap-y-3 @xl:grid-cols-2">
      {facts.map(({ label, value }, index) => (
        <div key={index}>
          <dt className="text-small text-soft"><bdi>{label}</bdi></dt>
          <dd className="whitespace-pre-line"><bdi>{value}</bdi></dd>
        </div>
      ))}
    </dl>
  );
}

function Trend({ trend }: { trend: "up" | "down" | "neutral" }) {
  const { t } = useLingui();
  const [Icon, label, tone] = ({ up: [TrendingUp, t`Rising`, "text-good"], down: [TrendingDown, t`Falling`, "text-bad"], neutral: [Minus, t`Steady`, "text-soft"] } as const)[trend];
  return <Icon role="img" aria-label={label} className={tone} />;
}

export function Stats({ facts }: BlockOf<"stats">) {
  const region = useRegion();
  return (
    <dl className="grid grid-cols-[repeat(auto-fit,minmax(7rem,1fr))] gap-3">
      {facts.map(({ label, value, description, trend }, index) => (
        <div key={index} className="rounded-lg border px-3.5 py-2.5">
          <dt className="text-small text-soft"><bdi>{label}</bdi></dt>
          <dd className="flex items-center gap-2 text-heading font-semibold tabular-nums"><bdi>{value.toLocaleString(region)}</bdi>{trend && <Trend trend={trend} />}</dd>
          {description && <dd className="text-small text-soft"><bdi>{description}</bdi></dd>}
        </div>
      ))}
    </dl>
  );
}

export function Meter({ label, value, min, max, shown }: BlockOf<"meter">) {
  const id = useId();
  const region = useRegion();
  const share = (value - min) / (max - min || 1);
  const text = shown || share.toLocaleString(region, { style: "percent" });
  return (
    <div role="meter" aria-labelledby={id} aria-valuenow={Math.min(max, Math.max(min, value))} aria-valuemin={min} aria-valuemax={max} aria-valuetext={text} className="grid grid-cols-1 gap-1">
      <div className="flex justify-between gap-3 text-small"><bdi id={id} className="font-medium">{label}</bdi><bdi className="text-soft tabular-nums">{text}</bdi></div>
      <div className="h-2 overflow-hidden rounded-full bg-tint"><div className="h-full rounded-full bg-accent" style={{ width: `${Math.max(0, share) * 100}%` }} /></div>
    </div>
  );
}
