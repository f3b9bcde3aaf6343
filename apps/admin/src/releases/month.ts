/** The first day of the month that an address names, such as 2026-03, or else of today's. Days are this browser's. */
export function monthNamed(key: string | undefined, today: Date): Date {
  const [, year, month] = /^([1-8]\d{3})-(0[1-9]|1[0-2])$/.exec(key ?? "") ?? [];
  return year ? new Date(Number(year), Number(month) - 1) : new Date(today.getFullYear(), today.getMonth());
}

export const monthKey = (day: Date): string => `${day.getFullYear()}-${String(day.getMonth() + 1).padStart(2, "0")}`;

/** The start of each day in a month's whole weeks, and of the day after them. Sunday is 0 or 7. */
export function daysAround(month: Date, firstWeekday: number): Date[] {
  const before = (month.getDay() - firstWeekday + 7) % 7;
  const length = new Date(month.getFullYear(), month.getMonth() + 1, 0).getDate();
  return Array.from({ length: Math.ceil((before + length) / 7) * 7 + 1 }, (_, n) => new Date(month.getFullYear(), month.getMonth(), 1 - before + n));
}

/** Monday, where the browser does not know. */
export function firstWeekdayIn(region: string): number {
  const locale: Intl.Locale & { getWeekInfo?: () => { firstDay: number } } = new Intl.Locale(region);
  return locale.getWeekInfo?.().firstDay ?? 1;
}
