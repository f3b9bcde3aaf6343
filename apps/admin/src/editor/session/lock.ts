import { capability } from "~/api/capabilities";
import { api } from "~/api/client";
import type { Collection, Schemas } from "~/api/types";
import type { State } from "./state";

const route = "/api/content/{collection}/{entry}/lock";
const renewAfter = 120_000;

const holderOf = ({ holder, heldByCaller }: Schemas["LockStatus"]): State["lockedBy"] => (holder && !heldByCaller ? { name: holder.userName } : null);

/** An entry's edit lock. It is taken by writing, not by opening, and runs out when the writing stops. */
export class EditLock {
  readonly #collection: Collection;
  #takenAt = 0;

  constructor(collection: Collection) {
    this.#collection = collection;
  }

  #at(entry: string) {
    return { path: { collection: this.#collection.slug, entry } };
  }

  get #enabled() {
    return this.#collection.editLocking && Boolean(capability("editLocking"));
  }

  /** Who else holds it. Not knowing never stands in the way, since a save is checked anyway. */
  async holder(entry: string): Promise<State["lockedBy"]> {
    return this.#enabled ? api(`GET ${route}`, this.#at(entry)).then(holderOf, () => null) : null;
  }

  async keep(entry: string): Promise<void> {
    if (this.#enabled && Date.now() - this.#takenAt > renewAfter) await this.take(entry, false).catch(() => {});
  }

  async take(entry: string, takeover: boolean): Promise<void> {
    const { heldByCaller } = await api(`POST ${route}`, { ...this.#at(entry), body: { takeover } });
    this.#takenAt = heldByCaller ? Date.now() : 0;
  }

  release(entry: string): void {
    if (this.#takenAt) api(`DELETE ${route}`, { ...this.#at(entry), keepalive: true }).catch(() => {});
    this.#takenAt = 0;
  }
}
