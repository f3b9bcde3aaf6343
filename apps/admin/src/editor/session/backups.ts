import type { Workspace } from "~/api/workspace";
import { asFields, asText, type Fields } from "~/lib/json";
import { keysStartingWith, recall } from "~/lib/storage";

/** Changes that had not reached the server, as this device keeps them. */
export interface Backup {
  key: string;
  collection: string;
  /** An id, or "new". */
  entry: string;
  locale: string;
  title: string;
  at: string;
  changes: Fields;
  /** A digest of the value that each change was made to, to see whether somebody has changed that since. */
  bases: Fields;
}

/** Each editor adds an ending of its own, so that two tabs never overwrite each other's. */
export const backupPrefix = ({ me, site }: Workspace): string => `draft:${me.id}:${site.id}:`;

/** The latest first. */
export function findBackups(workspace: Workspace): Backup[] {
  const backups = keysStartingWith(backupPrefix(workspace)).map((key) => {
    const { collection, entry, locale, title, at, changes, bases } = asFields(recall(key));
    return { key, collection: asText(collection), entry: asText(entry), locale: asText(locale), title: asText(title), at: asText(at), changes: asFields(changes), bases: asFields(bases) };
  });
  return backups.filter(({ at }) => at).toSorted((a, b) => b.at.localeCompare(a.at));
}

/** FNV-1a. */
export function digest(value: unknown): number {
  const text = JSON.stringify(value ?? null);
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return hash;
}
