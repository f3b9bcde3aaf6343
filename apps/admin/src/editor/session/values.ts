import { api } from "~/api/client";
import type { Issue } from "~/api/errors";
import type { Collection, Entry, Field, Schemas } from "~/api/types";
import { taxonomiesOf, type Workspace } from "~/api/workspace";
import { slugOf } from "~/lib/format";
import { asFields, asList, asText, type Fields, isFields, same } from "~/lib/json";
import { readable } from "../readable";

/**
 * All that can be edited in an entry, by key: "data.title", "references.related", "taxonomies.tags", "seo.title",
 * "bylines", "slug" or "publishedAt". A key is the unit that is saved, merged, refused and kept on the device.
 */
export type Values = Fields;

export interface Snapshot {
  item: Entry;
  rev: string;
  values: Values;
}

/** Marks input that is not yet a value, such as half a date. It is kept, but never sent. */
export const unparsedKey = "$unparsed";

export const keyOf = (field: Field): string => `${field.type === "reference" ? "references" : "data"}.${field.slug}`;

export const isWithin = (path: string, key: string): boolean => path === key || path.startsWith(`${key}.`);

export function valuesOf(collection: Collection, item: Entry | null): Values {
  const valueOf = (field: Field) => (field.type === "reference" ? (item?.references?.[field.slug]?.children ?? []) : item ? item.data[field.slug] : field.defaultValue);
  const seo: Fields = { ...item?.seo };
  return {
    ...Object.fromEntries(collection.fields.map((field) => [keyOf(field), valueOf(field) ?? null])),
    ...Object.fromEntries(["title", "description", "image", "canonical", "noIndex"].map((name) => [`seo.${name}`, seo[name] ?? null])),
    bylines: item?.bylines.filter(({ source }) => source === "explicit") ?? [],
    slug: item?.draftSlug ?? item?.slug ?? null,
    publishedAt: item?.publishedAt ?? null,
  };
}

export function snapshotOf(collection: Collection, { item, _rev: rev }: Schemas["EntryResult"]): Snapshot {
  return { item, rev, values: valuesOf(collection, item) };
}

export async function readEntry(workspace: Workspace, collection: Collection, entry: string): Promise<Snapshot> {
  const path = { collection: collection.slug, entry };
  async function termsIn({ name }: Schemas["Taxonomy"]) {
    const { terms, unresolved } = await api("GET /api/content/{collection}/{entry}/terms/{taxonomy}", { path: { ...path, taxonomy: name } });
    return [`taxonomies.${name}`, [...terms, ...unresolved.flatMap(({ translations }) => translations.slice(0, 1))]];
  }
  const [result, terms] = await Promise.all([api("GET /api/content/{collection}/{entry}", { path }), Promise.all(taxonomiesOf(workspace, collection).map(termsIn))]);
  const snapshot = snapshotOf(collection, result);
  return { ...snapshot, values: { ...snapshot.values, ...Object.fromEntries(terms) } };
}

/** A value as the API takes it. On screen, linked things are whole, with their names. */
export function toWire(key: string, value: unknown): unknown {
  if (key === "bylines") return asList(value).map(asFields).map(({ byline, roleLabel }) => ({ bylineId: asFields(byline).id, roleLabel: roleLabel || undefined }));
  if (isWithin(key, "references") || isWithin(key, "taxonomies")) return asList(value).map((linked) => asFields(linked).id);
  return value ?? null;
}

export const agree = (key: string, a: unknown, b: unknown): boolean => a === b || same(toWire(key, a), toWire(key, b));

/** Whether two values say the same, whatever the order of their keys. */
export function alike(a: unknown, b: unknown): boolean {
  if (Array.isArray(a) && Array.isArray(b)) return a.length === b.length && a.every((item, index) => alike(item, b[index]));
  return isFields(a) && isFields(b) ? Object.keys({ ...a, ...b }).every((key) => alike(a[key], b[key])) : same(a, b);
}

export function patchOf(changes: Values): Fields {
  const patch: Fields = {};
  for (const [key, value] of Object.entries(changes)) {
    const [part = "", name] = key.split(".");
    patch[part] = name ? { ...asFields(patch[part]), [name]: toWire(key, value) } : toWire(key, value);
  }
  return patch;
}

/** Gives an issue a path that begins with its value's key. The server names a field without its part. */
export function placeIssue(issue: Issue, keys: string[]): Issue {
  const paths = [issue.path, `data.${issue.path}`, `references.${issue.path}`];
  return { ...issue, path: paths.find((path) => keys.some((key) => isWithin(path, key))) ?? issue.path };
}

export function unparsedIn(value: unknown, path: string): Issue[] {
  if (typeof value !== "object" || value === null) return [];
  if (unparsedKey in value) return [{ path, code: "unparsed", message: "" }];
  return Object.entries(value).flatMap(([name, part]) => unparsedIn(part, `${path}.${name}`));
}

/** Whether nobody chose the slug: the server derived it from the title, and it was never public. */
export function slugIsDerived(item: Entry, title: unknown, slug: unknown): boolean {
  const derived = slugOf(asText(title));
  return !item.publishedAt && Boolean(slug) && (slug === derived || asText(slug).replace(/-\d+$/, "") === derived);
}

/** Whether a change takes away more than a correction would. What it replaces must then stay in the history. */
export function losesMuch(before: unknown, after: unknown): boolean {
  const [was, is] = [readable(before).length, readable(after).length];
  return was - is > Math.min(100, Math.max(10, was / 2));
}
