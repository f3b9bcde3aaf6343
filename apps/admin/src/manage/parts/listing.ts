import { keepPreviousData, type QueryKey, useInfiniteQuery } from "@tanstack/react-query";

export interface Listing<Row> {
  /** Undefined while they load. */
  rows?: Row[];
  error?: unknown;
  more?: () => void;
}

/** A list from the server, whole or page by page. `isBusy` has it read again until that is no longer so. */
export function useListing<Row>(key: QueryKey, read: (cursor: string) => Promise<{ items: Row[]; nextCursor?: string }>, isBusy?: (rows: Row[]) => boolean): Listing<Row> {
  const pages = useInfiniteQuery({
    queryKey: ["listing", ...key],
    queryFn: ({ pageParam }) => read(pageParam),
    initialPageParam: "",
    getNextPageParam: ({ nextCursor }) => nextCursor,
    placeholderData: keepPreviousData,
    refetchInterval: ({ state }) => (isBusy?.(state.data?.pages[0]?.items ?? []) ? 2000 : false),
  });
  return { rows: pages.data?.pages.flatMap(({ items }) => items), error: pages.error, more: pages.hasNextPage ? () => void pages.fetchNextPage() : undefined };
}

/** Holds a list back until another has come, since a form keeps the choices that it was opened with. */
export function after<Row>(needed: Listing<unknown>, listing: Listing<Row>): Listing<Row> {
  return needed.rows || needed.error ? listing : {};
}
