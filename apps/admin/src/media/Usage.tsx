import { Trans } from "@lingui/react/macro";
import { useInfiniteQuery } from "@tanstack/react-query";
import { Link } from "@tanstack/react-router";
import { api } from "~/api/client";
import { EntryNote } from "~/shell/EntryNote";
import { Problem } from "~/ui/Notice";
import { Title } from "~/ui/Status";

/** Where a file is shown. */
export function Usage({ media }: { media: string }) {
  const usage = useInfiniteQuery({
    queryKey: ["media", "usage", media],
    queryFn: ({ pageParam: cursor }) => api("GET /api/media/{media}/usage", { path: { media }, query: { cursor, limit: 10 } }),
    initialPageParam: "",
    getNextPageParam: ({ nextCursor }) => nextCursor,
  });
  const entries = usage.data?.pages.flatMap((page) => page.items) ?? [];
  const inSettings = Boolean(usage.data?.pages[0]?.siteSettings.length);
  return (
    <section className="grid grid-cols-1 justify-items-start gap-1">
      <h3 className="font-semibold"><Trans>Used in</Trans></h3>
      <Problem error={usage.error} />
      {usage.data && entries.length === 0 && !inSettings && <p className="text-soft"><Trans>No entry uses this file.</Trans></p>}
      <ul className="w-full">
        {inSettings && <li><Trans>The site's settings</Trans></li>}
        {entries.map((entry) => (
          <li key={entry.contentId} className="flex min-h-8 items-center gap-3">
            <span className="grow truncate">
              {entry.deletedAt ? <Title>{entry.title}</Title> : (
                <Link to="/content/$collection/$entry" params={{ collection: entry.collection, entry: entry.contentId }} className="link"><Title>{entry.title}</Title></Link>
              )}
            </span>
            <span className="flex shrink-0 items-center gap-2 text-small text-soft">{entry.deletedAt ? <Trans>Trash</Trans> : <EntryNote entry={entry} />}</span>
          </li>
        ))}
      </ul>
      {usage.hasNextPage && <button type="button" className="link" onClick={() => usage.fetchNextPage()}><Trans>Show more</Trans></button>}
    </section>
  );
}
