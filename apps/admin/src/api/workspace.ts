import { queryOptions, useSuspenseQuery } from "@tanstack/react-query";
import { asText } from "~/lib/json";
import { api, interruption, showSite } from "./client";
import { hasCode } from "./errors";
import type { Collection, Entry, Manifest, Schemas } from "./types";

/** Who is at work, and on what. */
export interface Workspace extends Omit<Manifest, "collections" | "hash" | "version"> {
  me: Schemas["Profile"];
  site: Schemas["SiteFacts"];
  collections: Collection[];
}

const readersManifest = { collections: {}, blockTypes: [], taxonomies: [], locales: [], permissions: [], defaultLocale: "en" };
const textTypes = ["string", "slug", "text", "url", "select"];

function toCollection([slug, described]: [string, Schemas["ManifestCollection"]]): Collection {
  const fields = Object.entries(described.fields).map(([name, field]) => ({ ...field, slug: name })).toSorted((a, b) => a.sortOrder - b.sortOrder);
  const candidates = [described.titleField, "title", "name"].map((name) => fields.find((field) => field.slug === name));
  return { ...described, slug, fields, title: candidates.find((field) => field && !field.private && textTypes.includes(field.type)) };
}

async function readWorkspace(): Promise<Workspace> {
  const me = await api("GET /api/auth/me");
  showSite(me.siteId);
  interruption.set(null);
  const [manifest, { item: site }] = await Promise.all([
    api("GET /api/manifest").catch((error: unknown) => (hasCode(error, "FORBIDDEN") ? readersManifest : Promise.reject(error))),
    api("GET /api/site"),
  ]);
  const last = Number.MAX_SAFE_INTEGER;
  const collections = Object.entries<Schemas["ManifestCollection"]>(manifest.collections).map(toCollection);
  return { ...manifest, me, site, collections: collections.toSorted((a, b) => (a.sortOrder ?? last) - (b.sortOrder ?? last) || a.label.localeCompare(b.label)) };
}

export const workspaceQuery = queryOptions({ queryKey: ["workspace"], queryFn: readWorkspace });

export function useWorkspace(): Workspace {
  // Read again when the tab comes back, and not for each component.
  return useSuspenseQuery({ ...workspaceQuery, refetchOnMount: false }).data;
}

export const titleOf = (collection: Collection, entry: Entry): string => asText(collection.title && entry.data[collection.title.slug]);

/** The taxonomies of a collection, each in the nearest locale. */
export function taxonomiesOf({ taxonomies, defaultLocale }: Workspace, collection: Collection, locale = defaultLocale): Schemas["Taxonomy"][] {
  const own = taxonomies.filter((taxonomy) => taxonomy.collections.includes(collection.slug));
  return [...new Set(own.map(({ name }) => name))].flatMap((name) => {
    const translations = own.filter((taxonomy) => taxonomy.name === name);
    return [locale, defaultLocale].flatMap((code) => translations.filter((taxonomy) => taxonomy.locale === code))[0] ?? translations.slice(0, 1);
  });
}

/** Whether to offer an action on an entry, or with none on one's own new entry. The server decides again. */
export function may({ me }: Workspace, collection: Collection, action: "edit" | "publish" | "delete", entry?: Entry | null): boolean {
  const has = (right: string) => collection.permissions.includes(`content:${action}_${right}`);
  const own = !entry || entry.authorId === me.id;
  return has("any") || (own && (has("own") || (has("own_draft") && (entry?.status ?? "draft") === "draft")));
}

export async function switchSite(site: string): Promise<void> {
  await api("POST /api/auth/switch-site", { body: { site } });
}

// These two end on a fresh page, so that nothing of the site before is left in memory.
export const enterSite = (site: string): Promise<void> => switchSite(site).then(() => location.assign(import.meta.env.BASE_URL));
export const signOut = (): Promise<void> => api("POST /api/auth/logout").then(() => location.assign(`${import.meta.env.BASE_URL}sign-in`));
