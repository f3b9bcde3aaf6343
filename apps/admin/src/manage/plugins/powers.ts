import { t } from "@lingui/core/macro";
import type { Schemas } from "~/api/types";

export type Offer = Schemas["PluginOffer"];

/** One thing that somebody consents to. Two versions of a plugin have the same power if it has the same key. */
export interface Power {
  key: string;
  text: string;
  /** A name that follows the text. */
  code?: string;
}

const capabilities = (): Record<string, string> => ({
  "content:read": t`Read every entry, drafts included.`,
  "content:write": t`Read, create, change and delete every entry, drafts included.`,
  "taxonomies:read": t`Read taxonomies and their terms.`,
  "media:read": t`Read the media library.`,
  "media:write": t`Read, upload and delete files in the media library.`,
  "users:read": t`Read the names, email addresses and roles of members.`,
  "email:send": t`Send email in the site's name.`,
  "ai:generate": t`Send what it knows to the server's AI provider, within the site's quota.`,
  "network:request": t`Send what it knows to the hosts that are named here, and to no others.`,
  "network:request:unrestricted": t`Send what it knows to any host on the internet.`,
  "hooks.email-events:register": t`Read the email that the site sends, but for mail that can open an account.`,
  "hooks.email-transport:register": t`Deliver the site's email in place of the server, but for mail that can open an account.`,
  "hooks.delivery-filter:register": t`Decide what readers get of each entry.`,
  "hooks.page-fragments:register": t`Nothing more: it asks to add scripts to pages, which Pilcrow does not allow.`,
});

/** Hooks that are shown the same, and may do the same, share their words. */
const hooks = (): [names: RegExp, text: string][] => [
  [/^plugin:/, t`It runs when it is enabled, disabled or uninstalled.`],
  [/^content:beforeSave$/, t`It sees what is saved in any entry, drafts included, and may change or refuse it.`],
  [/^content:beforeDelete$/, t`It may refuse the deletion of an entry.`],
  [/^content:afterSave$/, t`It sees each entry once it is saved, drafts included.`],
  [/^content:afterDelete$/, t`It learns which entries are deleted.`],
  [/^content:after/, t`It sees an entry when its status changes, drafts included.`],
  [/^media:beforeUpload$/, t`It sees the name, type and size of each upload, and may rename or refuse it.`],
  [/^media:afterUpload$/, t`It learns the name and address of each uploaded file.`],
  [/^comment:beforeCreate$/, t`It sees each new comment with its author's details, and may change or refuse it.`],
  [/^comment:moderate$/, t`It sees each new comment with its author's details, and may approve it or mark it as spam.`],
  [/^comment:after/, t`It sees comments with their authors' details, once they are posted or moderated.`],
  [/^email:beforeSend$/, t`It sees email before it is sent, and may change or stop it.`],
  [/^email:deliver$/, t`It is handed email to deliver.`],
  [/^email:afterSend$/, t`It sees email once it is sent.`],
  [/^cron$/, t`It runs on a schedule of its own.`],
  [/^delivery:filter$/, t`It sees every entry on its way to a reader, and may change or withhold it.`],
  [/^page:metadata$/, t`It may add tags to the head of the site's pages.`],
];

function ofHook(name: string): Power {
  const [names, text] = hooks().find(([pattern]) => pattern.test(name)) ?? [];
  if (text) return { key: String(names), text };
  return name.startsWith("event:") ? { key: name, text: t`It hears this event of a plugin:`, code: name.slice("event:".length) } : { key: name, text: t`It runs at this hook:`, code: name };
}

function ofCapability(key: string): Power {
  const text = capabilities()[key];
  return text ? { key, text } : { key, text: "", code: key };
}

/** All that a version may do, under headings. */
export function powersOf(offer: Offer): { title: string; powers: Power[] }[] {
  const named = (kind: string, code: string): Power => ({ key: `${kind} ${code}`, text: "", code });
  return [
    { title: t`What it may do`, powers: [...offer.capabilities.map(ofCapability), { key: "own", text: t`Keep settings and records of its own.` }] },
    { title: t`Hosts that it may reach`, powers: offer.allowedHosts.map((host) => named("host", host)) },
    { title: t`What it is shown, and may change`, powers: [...new Map(offer.hooks.map(ofHook).map((power) => [power.key, power])).values()] },
    { title: t`Addresses that anybody can call, without signing in`, powers: offer.publicRoutes.map((route) => named("route", `/api/plugins/${offer.pluginId}/${route}`)) },
    { title: t`Plugins that must be enabled first`, powers: Object.entries(offer.dependencies).map(([id, range]) => named("plugin", `${id} ${range}`)) },
  ].filter(({ powers }) => powers.length > 0);
}

export const filtersDelivery = (offer: Offer): boolean => offer.hooks.includes("delivery:filter");
