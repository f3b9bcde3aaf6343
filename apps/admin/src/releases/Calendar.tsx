import { Trans, useLingui } from "@lingui/react/macro";
import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { ChevronLeft, ChevronRight, Package } from "lucide-react";
import { useState } from "react";
import { api } from "~/api/client";
import { useRegion } from "~/i18n/useRegion";
import { useWhere } from "~/manage/parts/address";
import { Button, IconButton } from "~/ui/Button";
import { Notice, Problem } from "~/ui/Notice";
import { EntryLink } from "./EntryLink";
import { daysAround, firstWeekdayIn, monthKey, monthNamed } from "./month";
import { ReleaseLink } from "./release";

const chip = "block truncate rounded px-1.5 py-0.5 text-small font-medium";

/** A month of what goes live. On a phone it is a list of the days that have something. */
export function Calendar() {
  const { t } = useLingui();
  const region = useRegion();
  const [{ from }, go] = useWhere();
  const [today] = useState(() => new Date());
  const month = monthNamed(from, today);
  const days = daysAround(month, firstWeekdayIn(region));
  const query = { from: days[0]?.toISOString(), to: days.at(-1)?.toISOString() };
  const { data, error } = useQuery({ queryKey: ["entries", "calendar", query], queryFn: ({ signal }) => api("GET /api/calendar", { query, signal }), placeholderData: keepPreviousData });
  const events = [
    ...(data?.releases.map((release) => ({
      id: release.id, at: new Date(release.scheduledAt ?? release.publishedAt ?? ""),
      link: <ReleaseLink release={release} className={`${chip} ${release.scheduledAt ? "bg-warn-tint text-warn" : "bg-good-tint text-good"}`}><Package role="img" aria-label={t`Release`} className="me-1 inline size-3.5" /></ReleaseLink>,
    })) ?? []),
    ...(data?.entries.map((entry) => ({ id: entry.id, at: new Date(entry.scheduledAt ?? ""), link: <EntryLink entry={entry} className={`${chip} bg-accent-tint text-accent`} /> })) ?? []),
  ];
  const byDay = Map.groupBy(events.toSorted((a, b) => a.at.getTime() - b.at.getTime()), ({ at }) => at.toDateString());
  const turn = (by: number) => () => go({ from: monthKey(new Date(month.getFullYear(), month.getMonth() + by)) });
  const written = (day: Date, options: Intl.DateTimeFormatOptions) => day.toLocaleString(region, { ...options, calendar: "gregory" });
  return (
    <>
      <div className="flex items-center gap-1">
        <h2 aria-live="polite" className="me-auto text-lead font-semibold">{written(month, { month: "long", year: "numeric" })}</h2>
        <IconButton icon={ChevronLeft} label={t`Previous month`} className="rtl:rotate-180" onClick={turn(-1)} />
        <Button onClick={() => go({ from: undefined })}><Trans>Today</Trans></Button>
        <IconButton icon={ChevronRight} label={t`Next month`} className="rtl:rotate-180" onClick={turn(1)} />
      </div>
      <Problem error={error} />
      {data?.more && <Notice><Trans>This month has more than can be shown.</Trans></Notice>}
      <div>
        <div aria-hidden className="grid grid-cols-7 pb-1 text-small text-soft max-md:hidden">{days.slice(0, 7).map((day) => <span key={day.getDay()} className="px-1.5">{written(day, { weekday: "short" })}</span>)}</div>
        <ol className="grid grid-cols-1 border-t md:grid-cols-7 md:border-s">
          {days.slice(0, -1).map((day) => {
            const due = byDay.get(day.toDateString());
            const isToday = day.toDateString() === today.toDateString();
            return (
              <li key={day.getTime()} aria-current={isToday ? "date" : undefined} className={`border-b p-1.5 md:min-h-24 md:border-e ${day.getMonth() === month.getMonth() ? "" : "bg-side"} ${due ? "" : "max-md:hidden"}`}>
                <p className={`mb-1 text-small ${isToday ? "font-bold text-accent" : "text-soft"}`}>
                  <span className="md:sr-only">{written(day, { weekday: "long", day: "numeric", month: "long" })}</span>
                  <span aria-hidden className="max-md:hidden">{written(day, { day: "numeric" })}</span>
                </p>
                {due && <ul className="grid max-h-48 grid-cols-1 gap-1 overflow-y-auto">{due.map(({ id, at, link }) => <li key={id}><time dateTime={at.toISOString()} className="text-small text-soft">{written(at, { timeStyle: "short" })}</time>{link}</li>)}</ul>}
              </li>
            );
          })}
        </ol>
      </div>
      {data && events.length === 0 && <p className="text-center text-soft"><Trans>Nothing is scheduled in this month.</Trans></p>}
    </>
  );
}
