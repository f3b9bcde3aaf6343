import { queryOptions, useQuery } from "@tanstack/react-query";
import { linkOptions } from "@tanstack/react-router";
import { api } from "~/api/client";
import type { Schemas } from "~/api/types";
import { useWorkspace } from "~/api/workspace";

export type Place = Schemas["PluginPlace"];

export const placesQuery = queryOptions({ queryKey: ["plugin-views"], queryFn: async () => (await api("GET /api/admin/plugin-views")).items, staleTime: 60_000 });

/** Where plugins show. No screen waits for this, or fails with it. */
export function usePlaces(kind: Place["kind"]): Place[] {
  const isStaff = useWorkspace().permissions.length > 0;
  return useQuery({ ...placesQuery, enabled: isStaff }).data?.filter((place) => place.kind === kind) ?? [];
}

export const keyOfPlace = ({ pluginId, id }: Place): string => `${pluginId} ${id}`;

export const linkToPage = ({ pluginId, id }: Place) => linkOptions({ to: "/plugins/$plugin/$", params: { plugin: pluginId, _splat: id.slice(1) }, activeOptions: { exact: true } });
