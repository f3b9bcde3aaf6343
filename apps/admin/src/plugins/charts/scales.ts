export type Scale = (value: number) => number;

export const linear = (low: number, high: number, start: number, end: number): Scale => (value) => start + (high === low ? 0.5 : (value - low) / (high - low)) * (end - start);

/** Round values in even steps, which take in zero and all of these. */
export function ticksFor(values: number[], wanted: number): number[] {
  const low = values.reduce((least, value) => Math.min(least, value), 0);
  const high = values.reduce((most, value) => Math.max(most, value), 0) || (low < 0 ? 0 : 1);
  const rough = Math.max(high / wanted - low / wanted, values.every(Number.isInteger) ? 1 : 1e-12);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((times) => times * power >= rough) ?? 10);
  const first = Math.floor(low / step);
  return Array.from({ length: Math.ceil(high / step) - first + 1 }, (_, index) => (first + index) * step);
}

/** The least distance between two places that are in order. */
export const leastGap = (places: number[]): number => places.slice(1).reduce((least, place, index) => Math.min(least, place - (places[index] ?? 0)), Infinity);

/** The indexes of those positions that leave each other room for a label. */
export function spaced(positions: number[], room: number): number[] {
  return positions.reduce<number[]>((kept, position, index) => (position - (positions[kept.at(-1) ?? -1] ?? -Infinity) >= room ? [...kept, index] : kept), []);
}

const day = 86_400_000;

/** How to write these instants on an axis, and in full. Whole days in UTC are dates, and so the same in every zone. */
export function timeFormats(instants: number[], region: string): Record<"short" | "full", (instant: number) => string> {
  const span = (instants.at(-1) ?? 0) - (instants[0] ?? 0);
  const areDays = instants.every((instant) => instant % day === 0);
  const timeZone = areDays ? "UTC" : undefined;
  const short: Intl.DateTimeFormatOptions = span > 730 * day ? { year: "numeric", month: "short" } : areDays || span > 2 * day ? { month: "short", day: "numeric" } : { timeStyle: "short" };
  return {
    short: new Intl.DateTimeFormat(region, { ...short, timeZone }).format,
    full: new Intl.DateTimeFormat(region, { dateStyle: "medium", timeStyle: areDays ? undefined : "short", timeZone }).format,
  };
}
