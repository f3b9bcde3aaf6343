import { keepPreviousData, queryOptions } from "@tanstack/react-query";
import { getRouteApi, type RegisteredRouter, type RouteById } from "@tanstack/react-router";
import { api } from "~/api/client";
import { dayRange } from "~/lib/time";

export const listRoute = getRouteApi("/member/shell/content/$collection");
export const pageSize = 50;

/** Which entries are shown, and in what order. It is all in the address. */
export type View = RouteById<RegisteredRouter["routeTree"], typeof listRoute.id>["types"]["fullSearchSchema"];

export function useView(): [View, (change: View) => void] {
  const navigate = listRoute.useNavigate();
  // A filter starts again at the first page, and typing leaves no trail in the history.
  return [listRoute.useSearch(), (change) => void navigate({ search: (view) => ({ ...view, page: undefined, ...change }), replace: "q" in change })];
}

export const pageOf = (view: View): number => Math.max(1, Math.trunc(Number(view.page)) || 1);

/** A sort is written as in delivery: "title", or "-title" for descending. */
export function sortOf(view: View): { key: string; descending: boolean } {
  const sort = view.sort ?? (view.trash ? "-" : "-updatedAt");
  return { key: sort.replace(/^-/, ""), descending: sort.startsWith("-") };
}

/** Terms are written as "tags:go,topic:travel". */
export function termsOf(view: View): Record<string, string> {
  return Object.fromEntries(view.terms?.split(",").map((pair) => [pair.split(":", 1)[0], pair.slice(pair.indexOf(":") + 1)]) ?? []);
}

export function withTerm(view: View, taxonomy: string, slug: string): View {
  return { terms: Object.entries({ ...termsOf(view), [taxonomy]: slug }).flatMap(([name, term]) => (term ? [`${name}:${term}`] : [])).join(",") };
}

export function listQuery(collection: string, view: View, includeTranslations: boolean) {
  const { key, descending } = sortOf(view);
  const { from, to } = dayRange(view.from, view.to);
  const query = {
    q: view.q, status: view.status, locale: view.locale, authorId: view.author, term: termsOf(view), includeTranslations,
    dateField: "updatedAt", dateFrom: from, dateTo: to,
    orderBy: key, order: descending ? "desc" : "asc", page: pageOf(view), limit: pageSize,
  };
  const route = view.trash ? "GET /api/content/{collection}/trash" : "GET /api/content/{collection}";
  return queryOptions({
    queryKey: ["entries", collection, route, query],
    queryFn: ({ signal }) => api(route, { path: { collection }, query, signal }),
    placeholderData: keepPreviousData,
  });
}
