import { Trans, useLingui } from "@lingui/react/macro";
import { useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { api, peek } from "~/api/client";
import type { Schemas } from "~/api/types";
import { useWorkspace } from "~/api/workspace";
import { parseJSON } from "~/lib/json";
import { useDebounced } from "~/lib/useDebounced";
import { Button } from "~/ui/Button";
import { TextField } from "~/ui/Field";
import { Problem } from "~/ui/Notice";
import { Tag } from "~/ui/Tag";
import { Copyable } from "../parts/bits";

const longestReply = 50_000;

const quoted = (text: string) => `'${text.replaceAll("'", "'\\''")}'`;

function readably(text: string): string {
  try {
    return JSON.stringify(parseJSON(text), null, 2);
  } catch {
    return text;
  }
}

/** Requests that work as they stand, made with the collection's own fields and entries. */
function useExamples({ slug: collection, fields = [] }: Schemas["Collection"]): [label: string, path: string][] {
  const { t } = useLingui();
  const { site, collections } = useWorkspace();
  const mayRead = collections.some(({ slug }) => slug === collection);
  const latest = useQuery({ queryKey: ["entries", collection, "example"], queryFn: () => api("GET /api/content/{collection}", { path: { collection }, query: { status: "published", limit: 1 } }), enabled: mayRead });
  const entry = latest.data?.items[0];
  const open = fields.filter((field) => !field.private);
  const named = (test: (field: Schemas["Field"]) => boolean) => open.filter(test).map(({ slug }) => slug);
  const [links, plain, [sortable], [searched]] = [named(({ type }) => type === "reference"), named(({ type }) => type !== "reference"), named(({ indexed }) => indexed), named(({ searchable }) => searchable)];
  const delivery = (rest: string, key = "") => `/api/public/content/${collection}${key}?${[site.slug !== "default" && `site=${site.slug}`, rest].filter(Boolean).join("&")}`.replace(/\?$/, "");
  const examples: ([string, string] | false)[] = [
    [t`The newest`, delivery("limit=3")],
    entry !== undefined && [t`One entry`, delivery("", `/${encodeURIComponent(entry.slug ?? entry.id)}`)],
    plain.length > 0 && [t`Chosen fields`, delivery(`fields=${plain.slice(0, 2).join()}&limit=3`)],
    sortable !== undefined && [t`Sorted`, delivery(`sort=-${sortable}&limit=3`)],
    links.length > 0 && [t`With linked entries`, delivery(`expand=${links.join()}&limit=1`)],
    searched !== undefined && [t`Search`, delivery(`q=${encodeURIComponent(entry?.slug?.split("-")[0] ?? "hello")}&limit=3`)],
    mayRead && [t`With drafts`, `/api/content/${collection}?limit=3`],
    [t`TypeScript types`, "/api/schema?format=typescript"],
  ];
  return examples.filter((example) => example !== false);
}

export function ApiTab({ collection }: { collection: Schemas["Collection"] }) {
  const { t } = useLingui();
  const examples = useExamples(collection);
  const [path, setPath] = useState(examples[0]?.[1] ?? "");
  const asked = useDebounced(path, 300);
  const reply = useQuery({ queryKey: ["peek", asked], queryFn: () => peek(asked), gcTime: 0 });
  const token = path.startsWith("/api/public/") ? "" : ' -H "Authorization: Bearer $TOKEN"';
  return (
    <div className="grid grid-cols-1 gap-4">
      <div className="flex flex-wrap gap-1">{examples.map(([label, example]) => <Button key={label} look="quiet" aria-pressed={example === path} onClick={() => setPath(example)}>{label}</Button>)}</div>
      <TextField label={t`Request`} hint={t`Change it to try another. Only reading is possible here.`} dir="ltr" spellCheck={false} className="control font-mono" value={path} onChange={(event) => setPath(event.target.value)} />
      <Copyable label={t`As a command`} text={`curl -g${token} ${quoted(location.origin + path)}`} />
      <Problem error={reply.error} />
      {reply.data && (
        <>
          <p className="flex items-center gap-2 text-small font-medium"><Trans>Reply</Trans> <Tag tone={reply.data.status < 400 ? "good" : "bad"}>{reply.data.status}</Tag></p>
          <Copyable label={t`Reply`} text={readably(reply.data.text).slice(0, longestReply)} />
        </>
      )}
    </div>
  );
}
