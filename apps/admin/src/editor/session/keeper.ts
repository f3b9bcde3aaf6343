import type { Collection } from "~/api/types";
import type { Workspace } from "~/api/workspace";
import { asText, newKey } from "~/lib/json";
import { remember } from "~/lib/storage";
import { type Backup, backupPrefix, digest, findBackups } from "./backups";
import { edited, pick, type State } from "./state";
import { agree, keyOf, toWire, type Values } from "./values";

/** Keeps one editor's unsaved changes on this device, and gives back those of earlier visits. */
export class Keeper {
  readonly #workspace: Workspace;
  readonly #collection: Collection;
  readonly #locale: string;
  readonly #key: string;

  constructor(workspace: Workspace, collection: Collection, locale: string) {
    this.#workspace = workspace;
    this.#collection = collection;
    this.#locale = locale;
    this.#key = backupPrefix(workspace) + newKey();
  }

  /** Reports whether the changes are safe. */
  keep({ item, values, stored, dirty, conflicts }: State): boolean {
    const { slug, title } = this.#collection;
    const backup: Omit<Backup, "key"> = {
      collection: slug, entry: item?.id ?? "new", locale: this.#locale, title: asText(title && values[keyOf(title)]), at: new Date().toISOString(),
      changes: pick(values, dirty),
      // A conflict that was not settled must come up again.
      bases: Object.fromEntries(dirty.map((key) => [key, conflicts.includes(key) ? null : digest(toWire(key, stored[key]))])),
    };
    return remember(this.#key, dirty.length > 0 ? backup : null) || dirty.length === 0;
  }

  /** Finds the entry's backups, and forgets those that reached the server after all. */
  leftovers(keptAs: string, stored: Values): Backup[] {
    const own = findBackups(this.#workspace).filter(({ collection, entry, locale }) => collection === this.#collection.slug && entry === keptAs && locale === this.#locale);
    const differs = ({ changes }: Backup) => Object.entries(changes).some(([key, value]) => !agree(key, value, stored[key]));
    for (const backup of own) if (!differs(backup)) remember(backup.key, null);
    return own.filter(differs);
  }
}

/** Puts a backup's changes on screen. One whose value has changed on the server since is a conflict. */
export function restored(state: State, { changes, bases }: Backup): State {
  const keys = Object.keys(changes).filter((key) => key in state.stored && !agree(key, changes[key], state.stored[key]));
  const clashes = keys.filter((key) => state.item && bases[key] !== digest(toWire(key, state.stored[key])));
  return { ...keys.reduce((next, key) => edited(next, key, changes[key]), state), conflicts: [...new Set([...state.conflicts, ...clashes])] };
}
