import { t } from "@lingui/core/macro";
import { linkOptions } from "@tanstack/react-router";
import type { Schemas } from "~/api/types";
import { asFields, asText } from "~/lib/json";
import type { Where } from "../parts/address";

type AuditRecord = Schemas["AuditRecord"];

/** The first half of an action, such as content.published. */
export const subjects = (): Record<string, string> => ({
  content: t`Entry`, media: t`File`, folder: t`Folder`, collection: t`Collection`, field: t`Field`, block_type: t`Block type`, relation: t`Relation`, taxonomy: t`Taxonomy`, term: t`Term`,
  byline: t`Byline`, menu: t`Menu`, redirect: t`Redirect`, section: t`Section`, widget_area: t`Widgets`, comment: t`Comment`, search: t`Search`, settings: t`Settings`, member: t`Member`,
  invitation: t`Invitation`, domain: t`Domain`, role: t`Role`, token: t`Token`, device: t`Device`, email: t`Email`, job: t`Job`, site: t`Site`, account: t`Account`, webhook: t`Webhook`,
  import: t`Import`, backup: t`Backup`, plugin: t`Plugin`, review: t`Review`, release: t`Release`, ai: t`AI`,
});

/** The second half. */
export const verbs = (): Record<string, string> => ({
  created: t`created`, updated: t`changed`, deleted: t`deleted`, published: t`published`, unpublished: t`unpublished`, scheduled: t`scheduled`, unscheduled: t`schedule cancelled`,
  schedule_failed: t`schedule failed`, draft_discarded: t`draft discarded`, revision_restored: t`version restored`, trashed: t`moved to the trash`, restored: t`restored`, locked: t`locked`,
  unlocked: t`unlocked`, reserved: t`upload begun`, abandoned: t`upload abandoned`, replaced: t`replaced`, reindexed: t`index rebuilt`, rebuilt: t`index rebuilt`, misses_cleared: t`log cleared`,
  moderated: t`moderated`, reacted: t`reacted to`, added: t`added`, allowed: t`added`, disabled: t`shut out`, enabled: t`let in again`, removed: t`removed`, revoked: t`revoked`, approved: t`approved`,
  denied: t`turned away`, queued: t`queued`, sent: t`sent`, failed: t`failed`, retried: t`tried again`, dismissed: t`given up`, email_changed: t`address changed`, password_changed: t`password changed`,
  signed_in: t`signed in`, signed_out: t`signed out`, switched_site: t`switched site`, totp_enabled: t`app turned on`, totp_disabled: t`app turned off`, recovery_codes_renewed: t`recovery codes renewed`,
  passkey_added: t`passkey added`, passkey_removed: t`passkey removed`, linked: t`linked to a provider`, recovered: t`recovered`, tested: t`tested`, redelivered: t`sent again`,
  uploaded: t`uploaded`, previewed: t`previewed`, started: t`started`, stopped: t`stopped`, finished: t`finished`,
  reviewed: t`reviewed`, installed: t`installed`, discarded: t`discarded`, configured: t`settings changed`, uninstalled: t`uninstalled`,
  submitted: t`submitted`, withdrawn: t`withdrawn`, changes_requested: t`changes requested`, voided: t`voided by an edit`, noted: t`note added`, note_updated: t`note changed`, undone: t`undone`, used: t`used`,
});

/** An action in words. A plugin is enabled and disabled in another sense than a member. */
export function describeAction(action: string): string {
  const [subject = "", verb = ""] = action.split(".");
  const own: Record<string, string> = { "plugin.enabled": t`enabled`, "plugin.disabled": t`disabled` };
  return `${subjects()[subject] ?? subject}: ${own[action] ?? verbs()[verb] ?? verb}`;
}

export const channels = (): Record<string, string> => ({ token: t`by token`, agent: t`by an agent`, command: t`The command line`, scheduler: t`The server`, public: t`A visitor` });

export function targetName({ details, collection, targetType, targetId }: AuditRecord): string {
  if (targetType === "domain" || targetType === "backup") return targetId;
  if (targetType === "plugin") return `${targetId} ${asText(asFields(details).version)}`.trim();
  return ["title", "slug", "name", "filename", "email", "source", "to", "template", "kind", "task"].map((key) => asText(asFields(details)[key])).find(Boolean) ?? collection ?? "";
}

/** Where to see what a record is about. */
export function targetLink(record: AuditRecord) {
  const { targetType, targetId, action } = record;
  const details = asFields(record.details);
  const [collection, name, locale] = [record.collection ?? "", asText(details.name), asText(details.locale)];
  if (action.endsWith(".deleted")) return undefined;
  if (action === "content.trashed") return linkOptions({ to: "/content/$collection", params: { collection }, search: { trash: "1" } });
  if (targetType === "content" || targetType === "review") return linkOptions({ to: "/content/$collection/$entry", params: { collection, entry: targetId } });
  if (targetType === "media" || targetType === "folder") return linkOptions({ to: "/media", search: targetType === "media" ? { file: targetId } : { folder: targetId } });
  const screens: Record<string, [string, Where?]> = {
    collection: ["collections", { item: targetId }], field: ["collections", { item: collection }], block_type: ["block-types"], relation: ["relations"],
    taxonomy: ["taxonomies", { item: name, locale }], term: ["taxonomies", { item: asText(details.taxonomy), locale }], menu: ["menus", { item: name, locale }], byline: ["bylines"],
    redirect: ["redirects", { q: asText(details.source) }], section: ["sections"], widget_area: ["widgets"], comment: ["comments", { status: asText(details.status) }], search: ["indexes"],
    settings: ["settings"], member: ["members", { q: asText(details.email) }], invitation: ["invitations"], domain: ["invitations"], role: ["roles"], token: ["tokens"], email: ["email"], job: ["jobs"],
    webhook: ["webhooks", { item: targetId }], import: ["import", { item: targetId }], backup: ["backups"], release: ["releases", { item: targetId }], plugin: [details.sha256 ? "plugin-bundles" : "plugins"],
  };
  const [screen, search] = screens[targetType] ?? [];
  return screen === undefined ? undefined : linkOptions({ to: "/manage/$screen", params: { screen }, search });
}
