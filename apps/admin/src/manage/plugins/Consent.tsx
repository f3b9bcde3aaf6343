import { t } from "@lingui/core/macro";
import { Trans } from "@lingui/react/macro";
import type { ReactNode } from "react";
import { AIVerdict } from "~/ai/BundleReview";
import type { Schemas } from "~/api/types";
import { Notice } from "~/ui/Notice";
import { Tag } from "~/ui/Tag";
import { Code } from "../parts/bits";
import { filtersDelivery, type Offer, powersOf } from "./powers";

export function Tier({ of: { tier } }: { of: Offer }) {
  const [tone, name] = ({ scanned: ["good", t`Scanned`], caution: ["warn", t`Caution`], rejected: ["bad", t`Rejected`], compiled: ["plain", t`Built in`] } as const)[tier ?? "compiled"];
  return <Tag tone={tone}>{name}</Tag>;
}

function Part({ title, children }: { title: string; children: ReactNode }) {
  return (
    <div className="grid grid-cols-1 gap-1">
      <h3 className="font-semibold">{title}</h3>
      <ul aria-label={title} className="list-disc space-y-1 ps-5 marker:text-soft">{children}</ul>
    </div>
  );
}

// A finding that has only moved to another line is not new.
const keyOfFinding = ({ rule, message }: Schemas["Finding"]) => `${rule} ${message}`;
const keysOf = (offer: Offer) => [...powersOf(offer).flatMap(({ powers }) => powers.map(({ key }) => key)), ...offer.findings.map(keyOfFinding)];

/** What a version may do, in words. Beside the version that it is `replacing`, what it adds is marked. */
export function Consent({ offer, replacing }: { offer: Offer; replacing?: Offer }) {
  const had = replacing && keysOf(replacing);
  const added = had ? keysOf(offer).filter((key) => !had.includes(key)) : [];
  const mark = (key: string) => added.includes(key) && <Tag tone="warn"><Trans>New</Trans></Tag>;
  const version = replacing?.version;
  return (
    <div className="grid grid-cols-1 gap-4 wrap-anywhere">
      {offer.description && <p className="text-soft"><bdi>{offer.description}</bdi></p>}
      {replacing && (added.length > 0 ? <Notice><Trans>It asks for more than version {version}. What it adds is marked as new.</Trans></Notice> : <Notice tone="info"><Trans>It asks for nothing more than version {version}.</Trans></Notice>)}
      {replacing && filtersDelivery(replacing) && !filtersDelivery(offer) && <Notice><Trans>This version no longer decides what readers get. What the plugin withheld becomes public.</Trans></Notice>}
      {offer.language === "go" && <p><Trans>This plugin is built into the server, and runs in no sandbox.</Trans></p>}
      {offer.findings.length > 0 && (
        <Part title={t`What the review found`}>
          {offer.findings.map((finding, index) => (
            <li key={index}>
              <bdi lang="en">{finding.message}</bdi> <Code>{finding.file}:{finding.line}</Code> {finding.blocking && <Tag tone="bad"><Trans>Blocking</Trans></Tag>} {mark(keyOfFinding(finding))}
            </li>
          ))}
        </Part>
      )}
      {offer.aiReview && <AIVerdict review={offer.aiReview} />}
      {offer.tier !== "rejected" && powersOf(offer).map(({ title, powers }) => (
        <Part key={title} title={title}>{powers.map(({ key, text, code }) => <li key={key}>{text} {code && <Code>{code}</Code>} {mark(key)}</li>)}</Part>
      ))}
    </div>
  );
}
