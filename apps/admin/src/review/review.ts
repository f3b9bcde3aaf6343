import { t } from "@lingui/core/macro";
import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { api } from "~/api/client";
import type { Schemas } from "~/api/types";
import { useEntry, useSession } from "~/editor/context";

export type Review = Schemas["EntryReview"];
export type Note = Schemas["ReviewNote"];

export const route = "/api/content/{collection}/{entry}/review";

/** The open entry's, or nothing where there are no reviews. It is read again after each save, which may void an approval. */
export function useReview(): Review | undefined {
  const { collection } = useSession();
  const entry = useEntry(({ item }) => item?.id ?? "");
  const rev = useEntry((state) => state.rev);
  return useQuery({
    queryKey: ["entries", "review", entry, rev],
    queryFn: ({ signal }) => api(`GET ${route}`, { path: { collection: collection.slug, entry }, signal }),
    enabled: Boolean(collection.review && entry),
    placeholderData: keepPreviousData,
    gcTime: 0,
    staleTime: 5000,
  }).data;
}

export const nameOf = (person?: Schemas["Person"] | null): string => person?.name ?? t`A former member`;
