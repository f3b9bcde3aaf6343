import { t } from "@lingui/core/macro";
import { Trans } from "@lingui/react/macro";
import { Link } from "@tanstack/react-router";
import { AskForReview, useAwaitsVerdict } from "~/ai/BundleReview";
import { api } from "~/api/client";
import type { Schemas } from "~/api/types";
import { ask, perform } from "~/forms/dialogs";
import { useRegion } from "~/i18n/useRegion";
import { formatSize } from "~/lib/format";
import { Button, buttonClass } from "~/ui/Button";
import { Notice } from "~/ui/Notice";
import { When } from "~/ui/Status";
import { Tag } from "~/ui/Tag";
import { useWhere } from "../parts/address";
import { BackLink, Code, Section } from "../parts/bits";
import { Consent, Tier } from "./Consent";
import { filtersDelivery } from "./powers";

type Bundle = Schemas["BundleItem"];

const route = "/api/plugin-bundles/{bundle}";

export const nameOf = ({ name, version }: Bundle): string => `${name} ${version}`;

export function Standing({ of: { status } }: { of: Bundle }) {
  const [tone, name] = ({ reviewed: ["warn", t`Not installed yet`], installed: ["good", t`Installed`], rejected: ["plain", t`Cannot be installed`], revoked: ["bad", t`Revoked`] } as const)[status];
  return <Tag tone={tone}>{name}</Tag>;
}

export const discard = ({ id }: Bundle, leave?: () => void): Promise<void> => perform(api(`DELETE ${route}`, { path: { bundle: id } }).then(leave));

export function revoke(bundle: Bundle): void {
  const [name, sites] = [nameOf(bundle), bundle.sites];
  ask<Schemas["BundleRevocation"]>({
    title: t`Revoke ${name}?`, submitLabel: t`Revoke for all sites`, size: "small", danger: true,
    intro: (
      <>
        <p><Trans>It stops at once, and this version can never be installed again. Sites that have it enabled: {sites}.</Trans></p>
        {filtersDelivery(bundle) && <Notice><Trans>It decides what readers get, so those sites may refuse their readers until an admin updates or disables it.</Trans></Notice>}
      </>
    ),
    questions: [{ slug: "reason", label: t`Reason`, type: "text", required: true, validation: { maxLength: 500 } }],
    save: (body) => api(`POST ${route}/revoke`, { path: { bundle: bundle.id }, body }),
  });
}

function Verdict({ bundle: { tier, status, reason, aiReview } }: { bundle: Bundle }) {
  if (status === "revoked") return <Notice tone="bad"><Trans>This version was revoked, and runs in no site.</Trans> <bdi>{reason}</bdi></Notice>;
  if (tier === "rejected") return <Notice tone="bad"><Trans>The review found something that is not allowed, so this version cannot be installed.</Trans></Notice>;
  if (aiReview?.verdict === "incomplete") return <Notice><Trans>The AI review did not finish, so this version does not count as clean.</Trans></Notice>;
  if (tier === "caution") return <Notice><Trans>The review found something to weigh. Use this plugin only if you trust its author with it.</Trans></Notice>;
  return <Notice tone="info"><Trans>The review found nothing. It looks for known patterns, and does not prove that a plugin is harmless.</Trans></Notice>;
}

/** One version: what the review found, what it may do, and the owner's decision. */
export function Review({ bundle }: { bundle: Bundle }) {
  const [, change] = useWhere();
  const region = useRegion();
  const awaitsVerdict = useAwaitsVerdict(bundle);
  const install = () => perform(api(`POST ${route}/install`, { path: { bundle: bundle.id } }), t`It is installed. Each site's admin can now enable it.`);
  return (
    <>
      <BackLink />
      <div className="max-w-3xl">
        <Section title={nameOf(bundle)} action={<><Tier of={bundle} /><Standing of={bundle} /></>}>
          <Verdict bundle={bundle} />
          <dl className="grid grid-cols-[auto_minmax(0,1fr)] gap-x-6 gap-y-1 border-b pb-4 [&>dt]:text-soft">
            <dt><Trans>Plugin</Trans></dt><dd><Code>{bundle.pluginId}</Code></dd>
            <dt>SHA-256</dt><dd><Code>{bundle.sha256}</Code></dd>
            <dt><Trans>Size</Trans></dt><dd>{formatSize(bundle.size, region)}</dd>
            <dt><Trans>Uploaded</Trans></dt><dd><When exact instant={bundle.createdAt} /></dd>
          </dl>
          <Consent offer={bundle} />
          <div className="flex flex-wrap gap-2 pt-2">
            {bundle.status === "reviewed" && <><Button look="primary" disabled={awaitsVerdict} onClick={install}><Trans>Allow and install</Trans></Button><AskForReview bundle={bundle} /><Button onClick={() => discard(bundle, () => change({ item: undefined }))}><Trans>Discard</Trans></Button></>}
            {bundle.status === "installed" && (
              <>
                <Link to="/manage/$screen" params={{ screen: "plugins" }} className={buttonClass()}><Trans>Go to this site's plugins</Trans></Link>
                <Button onClick={() => revoke(bundle)}><Trans>Revoke</Trans></Button>
              </>
            )}
          </div>
        </Section>
      </div>
    </>
  );
}
