export const timeZone = (): string => new Intl.DateTimeFormat().resolvedOptions().timeZone;

/** An instant as a datetime-local input takes it, in this browser's zone. */
export function toLocalInput(instant: string): string {
  const time = new Date(instant);
  const two = (part: number) => String(part).padStart(2, "0");
  if (Number.isNaN(time.getTime())) return "";
  return `${String(time.getFullYear()).padStart(4, "0")}-${two(time.getMonth() + 1)}-${two(time.getDate())}T${two(time.getHours())}:${two(time.getMinutes())}`;
}

export function fromLocalInput(local: string): string | null {
  const time = new Date(local);
  return Number.isNaN(time.getTime()) ? null : time.toISOString();
}

export function formatTime(instant: string, locale: string): string {
  return new Date(instant).toLocaleString(locale, { dateStyle: "medium", timeStyle: "short" });
}

/** A date has no zone, so it is read and shown in the same one. */
export function formatDay(day: string, locale: string): string {
  return new Date(day).toLocaleDateString(locale, { dateStyle: "medium", timeZone: "UTC" });
}

export function formatRelative(instant: string, locale: string): string {
  const minutes = (Date.parse(instant) - Date.now()) / 60_000;
  const distance = Math.abs(minutes);
  const words = new Intl.RelativeTimeFormat(locale, { numeric: "auto" });
  if (distance < 1) return words.format(0, "second");
  if (distance < 60) return words.format(Math.trunc(minutes), "minute");
  if (distance < 24 * 60) return words.format(Math.trunc(minutes / 60), "hour");
  return new Date(instant).toLocaleDateString(locale, { dateStyle: "medium" });
}

/** The instants from the start of one day to the end of another. Days are this browser's, not UTC's. */
export function dayRange(first?: string, last?: string): { from?: string; to?: string } {
  return { from: (first && fromLocalInput(`${first}T00:00`)) || undefined, to: (last && fromLocalInput(`${last}T23:59:59.999`)) || undefined };
}
