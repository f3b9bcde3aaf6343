import { QueryClient, type QueryFilters, queryOptions } from "@tanstack/react-query";
import { api } from "./client";
import { ApiError } from "./errors";
import type { Schemas } from "./types";

export const queries = new QueryClient({
  defaultOptions: {
    // Without a network a request fails and says so, instead of waiting in silence.
    queries: { networkMode: "always", refetchOnReconnect: true, retry: (failures, error) => failures < 1 && error instanceof ApiError && error.passing },
    mutations: { networkMode: "always" },
  },
});

/** Reads again what a change may have touched. A first read that is under way may be from before it, and would otherwise be waited for and believed. */
export async function refresh(filters?: QueryFilters): Promise<void> {
  await queries.cancelQueries({ ...filters, type: "active", predicate: ({ state }) => state.data === undefined });
  await queries.invalidateQueries(filters);
}

/** Everything that shows entries is under this key. */
export const refreshEntries = (): Promise<void> => refresh({ queryKey: ["entries"] });

export const overviewQuery = (query: { q?: string; scheduled?: boolean; limit: number }) =>
  queryOptions({ queryKey: ["entries", "overview", query], queryFn: async ({ signal }) => (await api("GET /api/entries", { query, signal })).items });

export type NestedTerm = Schemas["TermNode"] & { depth: number };

const flatten = (terms: Schemas["TermNode"][], depth: number): NestedTerm[] => terms.flatMap((term) => [{ ...term, depth }, ...flatten(term.children, depth + 1)]);

export const termsQuery = (taxonomy: string, locale: string) =>
  queryOptions({
    queryKey: ["terms", taxonomy, locale],
    queryFn: async () => flatten((await api("GET /api/taxonomies/{taxonomy}/terms", { path: { taxonomy }, query: { locale, resolveFallback: true } })).terms, 0),
  });
