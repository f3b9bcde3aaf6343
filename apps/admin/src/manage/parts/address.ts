import { getRouteApi, type RegisteredRouter, type RouteById } from "@tanstack/react-router";

export const screenRoute = getRouteApi("/member/shell/manage/$screen");

export type Where = RouteById<RegisteredRouter["routeTree"], typeof screenRoute.id>["types"]["fullSearchSchema"];

/** What a screen shows and filters by, all of it in the address. */
export function useWhere(): [Where, (change: Where) => void] {
  const navigate = screenRoute.useNavigate();
  return [screenRoute.useSearch(), (change) => void navigate({ search: (where) => ({ ...where, ...change }), replace: "q" in change, resetScroll: false })];
}
