import { queryOptions, useSuspenseQuery } from "@tanstack/react-query";
import type { Fields } from "~/lib/json";
import { api } from "./client";
import { queries } from "./queries";
import type { Schemas } from "./types";

type Feature = "ai" | "collaboration" | "editLocking" | "email" | "magicLink" | "media" | "oidc" | "passkeys" | "passwords" | "previews" | "revisions" | "scheduling" | "search" | "totp";
type Capabilities = Record<string, Schemas["Capability"]>;

// A feature that is off hides its controls, and never stands in the way. So does one that cannot be asked about.
export const capabilitiesQuery = queryOptions({
  queryKey: ["capabilities"],
  queryFn: (): Promise<Capabilities> => api("GET /api/capabilities").catch(() => ({})),
  staleTime: 60_000,
});

const settingsOf = (all: Capabilities | undefined, feature: Feature) => (all?.[feature]?.enabled ? all[feature].config : undefined);

/** A feature's settings, or undefined while it is off. */
export function capability(feature: Feature): Fields | undefined {
  return settingsOf(queries.getQueryData(capabilitiesQuery.queryKey), feature);
}

export function useCapability(feature: Feature): Fields | undefined {
  return settingsOf(useSuspenseQuery(capabilitiesQuery).data, feature);
}
