import type { Plot } from "../kit/charts";
import { leastGap, linear, type Scale, ticksFor } from "./scales";

/** Where a plot's parts go, in pixels. */
export interface Layout {
  left: number;
  right: number;
  top: number;
  bottom: number;
  x: Scale;
  y: Scale;
  ticks: { value: number; text: string }[];
  /** The width that the bars of one place share. */
  band: number;
}

export const letterWidth = 7;

export function layOut({ places, series, markers, thresholds, categories, height }: Plot, width: number, region: string): Layout {
  const values = [...series.flatMap((one) => one.values), ...thresholds.map(({ value }) => value)].filter((value) => typeof value === "number");
  const steps = ticksFor(values, Math.max(2, Math.round(height / 60)));
  const ticks = steps.map((value) => ({ value, text: value.toLocaleString(region, { notation: "compact", maximumSignificantDigits: 4 }) }));
  const [left, right, top, bottom] = [12 + letterWidth * Math.max(...ticks.map(({ text }) => text.length)), width - 8, markers.length > 0 ? 22 : 10, height - 24];
  const gap = places.length > 1 ? leastGap(places) : 1;
  const margin = categories || series.some(({ style }) => style === "bar") ? gap / 2 : 0;
  const x = linear((places[0] ?? 0) - margin, (places.at(-1) ?? 0) + margin, left, right);
  return { left, right, top, bottom, x, y: linear(steps[0] ?? 0, steps.at(-1) ?? 1, bottom, top), ticks, band: Math.min(120, (x(gap) - x(0)) * 0.75) };
}
