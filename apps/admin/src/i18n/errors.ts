import { i18n, type MessageDescriptor } from "@lingui/core";
import { msg } from "@lingui/core/macro";
import { ApiError } from "~/api/errors";

const notFound = msg`That does not exist, or no longer does.`;
const taken = msg`That name is taken.`;
const unfit = msg`Some entries do not fit this change.`;

const byCode: Record<string, MessageDescriptor> = {
  OFFLINE: msg`The server cannot be reached. Check your connection.`,
  BUSY: msg`The server is busy. Try again in a moment.`,
  RATE_LIMITED: msg`That was too many tries. Wait a little, then try again.`,
  QUOTA_EXCEEDED: msg`This site has used up its quota.`,
  NOT_AUTHENTICATED: msg`You are signed out.`,
  INVALID_CREDENTIALS: msg`That was not accepted. Check it and try again.`,
  INVALID_LINK: msg`This link has expired or was already used.`,
  RECENT_SIGN_IN_REQUIRED: msg`For your safety, sign out and in again first.`,
  FORBIDDEN: msg`You are not allowed to do that.`,
  CSRF_REJECTED: msg`The server does not know this address as its own. Ask its operator to set PILCROW_URL.`,
  NOT_CONFIGURED: msg`That is not set up on this server.`,
  NOT_FOUND: notFound,
  COLLECTION_NOT_FOUND: notFound,
  SITE_NOT_FOUND: notFound,
  SITE_SUSPENDED: msg`This site is suspended.`,
  SITE_FULL: msg`This site has used up its quota.`,
  LAST_ADMIN: msg`A site must keep one admin.`,
  SELF_ROLE_CHANGE: msg`Nobody can change their own role.`,
  RESERVED_SLUG: msg`That name is reserved.`,
  COLLECTION_EXISTS: taken,
  FIELD_EXISTS: taken,
  BLOCK_TYPE_EXISTS: taken,
  FIELD_UPDATE_REQUIRES_MIGRATION: unfit,
  FIELD_TYPE_COLUMN_CHANGE: unfit,
  SITE_MISMATCH: msg`You switched to another site in another tab.`,
  CONFLICT: msg`That clashes with something that is already there.`,
  CHANGED_MEANWHILE: msg`Somebody changed this entry meanwhile. Look it over, then try again.`,
  MODEL_CHANGED: msg`This entry needs a field that is not on screen. Reload the page, or ask an admin if your role cannot see it.`,
  SLUG_CONFLICT: msg`Another entry has this slug.`,
  ENTRY_LOCKED: msg`Somebody else is editing this entry.`,
  REVIEW_REQUIRED: msg`This must be approved first, and again after any edit.`,
  RELEASE_INVALID: msg`Some entries of the release are in the way.`,
  VALIDATION_ERROR: msg`Some values are not accepted.`,
  UNSUPPORTED_FIELD_TYPE: msg`A block is of a type that this site does not have.`,
  PAYLOAD_TOO_LARGE: msg`That is too large.`,
  NO_FILE: msg`The file is empty.`,
  INVALID_TYPE: msg`This kind of file is not accepted.`,
  INVALID_FILE: msg`The file is damaged or incomplete.`,
  PLUGIN_REFUSED: msg`A plugin did not allow this.`,
  PLUGIN_FAILED: msg`A plugin failed.`,
  PLUGIN_DEPENDENCY: msg`One plugin depends on another.`,
  INVALID_PLUGIN: msg`This plugin cannot be used.`,
  BUNDLE_TOO_LARGE: msg`A bundle can be at most 10 MB.`,
  AI_UNAVAILABLE: msg`The AI provider did not answer.`,
  AI_BAD_ANSWER: msg`The model's answer was incomplete or malformed, so nothing is suggested.`,
  AI_REFUSED: msg`The model declined to work on this.`,
  NOTHING_TO_WORK_ON: msg`There is no text to work on yet.`,
  SUGGESTION_STALE: msg`The text was edited after you asked, and the edit is kept. Ask for a new suggestion.`,
  ROUTE_ERROR: msg`The plugin could not do that.`,
};

// For these the server's own words name a cause that the code does not.
const detailed = [
  "VALIDATION_ERROR", "CONFLICT", "FORBIDDEN", "PAYLOAD_TOO_LARGE", "INVALID_TYPE", "INVALID_FILE", "SITE_FULL", "NOT_CONFIGURED",
  "PLUGIN_REFUSED", "PLUGIN_FAILED", "PLUGIN_DEPENDENCY", "INVALID_PLUGIN", "ROUTE_ERROR", "AI_UNAVAILABLE", "AI_BAD_ANSWER", "RELEASE_INVALID",
];

/** What went wrong in the reader's language and, where it adds something, in the server's English. */
export function explain(error: unknown): { summary: string; detail?: string } {
  const known = error instanceof ApiError && Object.hasOwn(byCode, error.code) ? byCode[error.code] : undefined;
  const hasDetail = error instanceof ApiError && error.message !== error.code && (!known || detailed.includes(error.code));
  return { summary: i18n._(known ?? msg`Something went wrong.`), detail: hasDetail ? error.message : undefined };
}
