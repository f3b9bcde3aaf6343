import { useLingui } from "@lingui/react/macro";
import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { api } from "~/api/client";
import type { Collection, Entry, Field } from "~/api/types";
import { useWorkspace } from "~/api/workspace";
import { useRegion } from "~/i18n/useRegion";
import { asList, asText } from "~/lib/json";
import { usePreference } from "~/lib/storage";
import { formatDay } from "~/lib/time";
import { Status, When } from "~/ui/Status";
import { TranslationStatus } from "./TranslationStatus";

export interface Column {
  id: string;
  label: string;
  /** What the API sorts it by, if it can. */
  sortKey?: string;
  cell: (entry: Entry) => ReactNode;
}

const listable = ["string", "slug", "text", "url", "number", "integer", "boolean", "datetime", "date", "select", "multiSelect"];

function FieldCell({ field, value }: { field: Field; value: unknown }) {
  const { t } = useLingui();
  const region = useRegion();
  if (value === undefined || value === null) return null;
  if (field.type === "boolean") return value ? t`Yes` : t`No`;
  if (field.type === "date") return formatDay(asText(value), region);
  if (field.type === "datetime") return <When exact instant={asText(value)} />;
  if (Array.isArray(value)) return value.join(", ");
  return <bdi>{typeof value === "string" ? value.slice(0, 200) : JSON.stringify(value)}</bdi>;
}

export function useAuthors(collection: string) {
  const { data } = useQuery({ queryKey: ["authors", collection], queryFn: () => api("GET /api/content/{collection}/authors", { path: { collection } }), staleTime: 30_000 });
  return data?.items ?? [];
}

/** The columns beside the title: all there are, and those that this browser shows. */
export function useColumns(collection: Collection, inTrash: boolean) {
  const { t } = useLingui();
  const { site, locales, me } = useWorkspace();
  const authors = useAuthors(collection.slug);
  const [preference, setPreference] = usePreference(`columns:${site.id}:${collection.slug}`);
  const time = (id: "updatedAt" | "createdAt" | "publishedAt" | "scheduledAt", label: string): Column => ({ id, label, sortKey: id, cell: (entry) => <When instant={entry[id]} /> });
  const authorOf = ({ authorId }: Entry) => (authorId === me.id ? (me.name ?? me.email) : authors.find(({ id }) => id === authorId)?.name);
  const all: Column[] = [
    { id: "status", label: t`Status`, cell: (entry) => <Status status={entry.status} edited={entry.draftRevisionId !== null} /> },
    { id: "translations", label: t`Languages`, cell: (entry) => <TranslationStatus entry={entry} /> },
    ...collection.fields.filter((field) => field !== collection.title && listable.includes(field.type)).map((field) => ({
      id: `data.${field.slug}`,
      label: field.label,
      sortKey: field.indexed || field.slug === collection.dateField ? field.slug : undefined,
      cell: (entry: Entry) => <FieldCell field={field} value={entry.data[field.slug]} />,
    })),
    { id: "slug", label: t`Slug`, sortKey: "slug", cell: (entry) => <bdi>{entry.slug}</bdi> },
    { id: "author", label: t`Author`, cell: (entry) => <bdi>{authorOf(entry)}</bdi> },
    { id: "bylines", label: t`Bylines`, cell: (entry) => <bdi>{entry.bylines.map(({ byline }) => byline.displayName).join(", ")}</bdi> },
    time("createdAt", t`Created`),
    time("publishedAt", t`Publication date`),
    time("scheduledAt", t`Scheduled for`),
    time("updatedAt", t`Edited`),
  ];
  const usual = ["status", "author", "updatedAt", ...(locales.length > 1 ? ["translations"] : []), ...(collection.admin?.listColumns ?? []).map((slug) => `data.${slug}`)];
  const chosen = preference === null ? usual : asList(preference);
  const shown = all.filter(({ id }) => chosen.includes(id));
  const deleted: Column = { id: "deletedAt", label: t`Deleted`, cell: (entry) => <When instant={entry.deletedAt} /> };
  return {
    all,
    shown: inTrash ? [...all.filter(({ id }) => id === "author"), deleted] : shown,
    toggle: (id: string, on: boolean) => setPreference([...chosen.filter((other) => other !== id), ...(on ? [id] : [])]),
  };
}
