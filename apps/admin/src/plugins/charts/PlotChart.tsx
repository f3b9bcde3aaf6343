import { useLingui } from "@lingui/react/macro";
import { type KeyboardEvent, type PointerEvent, useEffect, useRef, useState } from "react";
import { useRegion } from "~/i18n/useRegion";
import type { Plot } from "../kit/charts";
import { layOut } from "./layout";
import { Axes, Marks, Rules } from "./marks";
import { colourAt, HiddenTable, Swatch } from "./parts";
import { timeFormats } from "./scales";

function useWidth() {
  const box = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  useEffect(() => {
    const observer = new ResizeObserver(([entry]) => setWidth(entry?.contentRect.width ?? 0));
    if (box.current) observer.observe(box.current);
    return () => observer.disconnect();
  }, []);
  return [box, width] as const;
}

/** Lines and bars. They run from left to right in every language. */
export function PlotChart({ plot }: { plot: Plot }) {
  const { t } = useLingui();
  const region = useRegion();
  const { places, categories, series, markers, thresholds, xName, yName } = plot;
  const time = timeFormats(places, region);
  const figure = (value?: number | null) => value?.toLocaleString(region, { maximumFractionDigits: 6 }) ?? "–";
  const names = series.map(({ name }) => name || yName || t`Value`);
  const rows = places.map((place, index) => [categories?.[index] ?? time.full(place), ...series.map(({ values }) => figure(values[index]))]);
  return (
    <figure aria-label={yName || names.join(", ")} className="relative grid grid-cols-1 gap-1 text-small">
      <div dir="ltr" className="flex flex-wrap gap-x-4 text-soft">
        <span className="me-auto font-medium"><bdi>{yName}</bdi></span>
        {series.map(({ name, colour }, index) => name && <Swatch key={index} colour={colourAt(index, colour)}>{name}</Swatch>)}
      </div>
      <Canvas plot={plot} names={names} rows={rows} ticks={categories ?? places.map((place) => time.short(place))} />
      {xName && <p className="text-center text-soft"><bdi>{xName}</bdi></p>}
      <HiddenTable headings={[xName || (categories ? t`Name` : t`Time`), ...names]} rows={rows} />
      <div className="sr-only">
        {markers.map(({ at, label }, index) => <p key={index}>{label}: {timeFormats([at], region).full(at)}</p>)}
        {thresholds.map(({ value, label }, index) => <p key={index}>{label}: {figure(value)}</p>)}
      </div>
    </figure>
  );
}

/** The drawing, which is a slider over the rows of its table. */
function Canvas({ plot, names, rows, ticks }: { plot: Plot; names: string[]; rows: string[][]; ticks: string[] }) {
  const { t } = useLingui();
  const region = useRegion();
  const [box, width] = useWidth();
  const [pointed, setPointed] = useState<number>();
  const layout = layOut(plot, width, region);
  const positions = plot.places.map(layout.x);
  const last = positions.length - 1;
  const index = Math.min(pointed ?? last, last);
  const [at = 0, [heading, ...figures] = []] = [positions[index], rows[index]];

  function point({ clientX, currentTarget }: PointerEvent) {
    const distances = positions.map((position) => Math.abs(position - clientX + currentTarget.getBoundingClientRect().left));
    setPointed(distances.indexOf(Math.min(...distances)));
  }
  function step(event: KeyboardEvent) {
    if (event.key === "Escape") setPointed(undefined);
    const next = { ArrowLeft: index - 1, ArrowRight: index + 1, ArrowDown: index - 1, ArrowUp: index + 1, Home: 0, End: last }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    setPointed(Math.min(last, Math.max(0, next)));
  }
  return (
    <div
      ref={box} role="slider" tabIndex={0} aria-label={t`Chart`} aria-valuemin={0} aria-valuemax={last} aria-valuenow={index}
      aria-valuetext={[heading, ...figures.map((text, which) => `${names[which]}: ${text}`)].join(", ")}
      className="relative rounded-md" onPointerMove={point} onPointerDown={point} onKeyDown={step}
      onFocus={() => setPointed(index)} onBlur={() => setPointed(undefined)} onPointerLeave={({ pointerType }) => pointerType === "mouse" && setPointed(undefined)}
    >
      <svg aria-hidden width="100%" height={plot.height} direction="ltr" fontSize={12} className="tabular-nums">
        {width > 0 && <><Axes plot={plot} layout={layout} names={ticks} /><Marks plot={plot} layout={layout} /><Rules plot={plot} layout={layout} /></>}
        {pointed !== undefined && <line x1={at} x2={at} y1={layout.top} y2={layout.bottom} className="stroke-edge" />}
      </svg>
      {pointed !== undefined && (
        <div className="pointer-events-none absolute top-6 z-5 grid max-w-1/2 gap-0.5 rounded-lg bg-raised px-2.5 py-1.5 shadow-float" style={at < width / 2 ? { left: at + 8 } : { right: width - at + 8 }}>
          <p className="font-medium"><bdi>{heading}</bdi></p>
          {figures.map((text, which) => (
            <p key={which} className="flex justify-between gap-4"><Swatch colour={colourAt(which, plot.series[which]?.colour)}>{names[which]}</Swatch><bdi className="shrink-0 tabular-nums">{text}</bdi></p>
          ))}
        </div>
      )}
    </div>
  );
}
