import { Trans, useLingui } from "@lingui/react/macro";
import { useQuery } from "@tanstack/react-query";
import { ExternalLink, Link2 } from "lucide-react";
import { useEffect } from "react";
import { api } from "~/api/client";
import { IconButton } from "~/ui/Button";
import { Problem } from "~/ui/Notice";
import { announce, complain } from "~/ui/toasts";
import { useEntry, useSession } from "../context";
import { autosaves } from "../session/session";
import { Plain } from "./Plain";
import { SiteFrame } from "./SiteFrame";

const minutes = 60_000;

function linkTo(collection: string, entry: string, expiresIn: string) {
  return api("POST /api/content/{collection}/{entry}/preview-url", { path: { collection, entry }, body: { expiresIn } });
}

/** The draft as it was last saved: on the site if that has an address, and else plainly. */
export function Preview() {
  const { t } = useLingui();
  const { collection, locale } = useSession();
  const entry = useEntry(({ item }) => item?.id) ?? "";
  const version = useEntry(({ rev }) => rev);
  const waits = useEntry(({ item, dirty }) => dirty.length > 0 && !autosaves(collection, item));
  const link = useQuery({
    queryKey: ["preview-link", entry], queryFn: async () => (await linkTo(collection.slug, entry, "1h")).url, enabled: entry !== "",
    // A new link loads the page anew, so there is one only as the last runs out.
    staleTime: "static", gcTime: 0,
  });
  useRenewal(link.dataUpdatedAt, link.refetch);
  const onSite = link.data?.startsWith("http") ? link.data : undefined;
  const share = async () => navigator.clipboard.writeText((await linkTo(collection.slug, entry, "7d")).url).then(() => announce(t`Copied. Whoever has the link sees the draft, for a week.`));

  return (
    <>
      <div className="flex min-h-11 items-center gap-1 border-b px-3 py-1">
        <p className="me-auto text-small text-soft">
          {!entry ? t`The preview begins once the entry is saved.` : waits ? t`Your changes show here once they are saved.` : link.data && !onSite ? <Trans>Give the site an address in the settings to see this in its own design.</Trans> : t`The draft, on your site`}
        </p>
        {onSite && isSecureContext && <IconButton icon={Link2} label={t`Copy a link to share`} onClick={() => share().catch(complain)} />}
        {onSite && <IconButton icon={ExternalLink} label={t`Open in a new tab`} onClick={() => open(onSite, "_blank", "noreferrer")} />}
      </div>
      <Problem error={link.error} />
      {onSite ? <SiteFrame key={onSite} address={onSite} version={version} /> : link.data && <Plain collection={collection} locale={locale} token={link.data.split("_preview=")[1] ?? ""} version={version} />}
    </>
  );
}

/** Goes by the clock, since timers stand still while a computer sleeps. */
function useRenewal(madeAt: number, renew: () => unknown) {
  useEffect(() => {
    const timer = setInterval(() => madeAt > 0 && Date.now() - madeAt > 50 * minutes && renew(), 5000);
    return () => clearInterval(timer);
  }, [madeAt, renew]);
}
