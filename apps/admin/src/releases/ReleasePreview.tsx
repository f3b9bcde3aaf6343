import { Trans, useLingui } from "@lingui/react/macro";
import { useQuery } from "@tanstack/react-query";
import { Link2 } from "lucide-react";
import { useState } from "react";
import { api } from "~/api/client";
import { useWorkspace } from "~/api/workspace";
import { Plain } from "~/editor/preview/Plain";
import { SiteFrame } from "~/editor/preview/SiteFrame";
import { useListing } from "~/manage/parts/listing";
import { Button, IconButton } from "~/ui/Button";
import { Select } from "~/ui/Field";
import { Problem } from "~/ui/Notice";
import { announce, complain } from "~/ui/toasts";
import { route } from "./release";

/** Each of a release's entries as it will be, with its links leading to the others' drafts. */
export function ReleasePreview({ id }: { id: string }) {
  const { t } = useLingui();
  const { collections } = useWorkspace();
  const path = { release: id };
  const listing = useListing(["release-entries", id], (cursor) => api(`GET ${route}/entries`, { path, query: { cursor } }));
  const entries = listing.rows?.flatMap(({ entry, action }) => (entry && !entry.inTrash && action === "publish" ? [entry] : [])) ?? [];
  const [chosen, setChosen] = useState<string>();
  const entry = entries.find((candidate) => candidate.id === chosen) ?? entries[0];
  const collection = collections.find(({ slug }) => slug === entry?.collection);
  const linkFor = (expiresIn: string) => api(`POST ${route}/preview-url`, { path, body: { entry: entry?.id, expiresIn } });
  const { data: link, error } = useQuery({ queryKey: ["release-link", id, entry?.id], queryFn: () => linkFor("1d"), enabled: Boolean(entry), staleTime: "static", gcTime: 0 });
  const onSite = link?.url.startsWith("http");
  const share = async () => navigator.clipboard.writeText((await linkFor("7d")).url).then(() => announce(t`Copied. Whoever has the link sees the release, for a week.`));
  if (listing.rows && !entry && !listing.more) return <p><Trans>This release publishes nothing that could be shown.</Trans></p>;
  return (
    <div className="flex h-[65dvh] flex-col gap-3">
      <div className="flex items-center gap-2">
        <Select aria-label={t`Entry`} value={entry?.id} onChange={({ target }) => setChosen(target.value)} className="min-w-0 grow">
          {entries.map((option) => <option key={option.id} value={option.id}>{option.title || t`Untitled`}</option>)}
        </Select>
        {listing.more && <Button onClick={listing.more}><Trans>Show more</Trans></Button>}
        {onSite && isSecureContext && <IconButton icon={Link2} label={t`Copy a link to share`} onClick={() => share().catch(complain)} />}
      </div>
      <Problem error={error ?? listing.error} />
      {link && onSite && <SiteFrame key={link.url} address={link.url} version="" />}
      {link && !onSite && entry && collection && <Plain collection={collection} locale={entry.locale} token={link.token} version="" />}
    </div>
  );
}
