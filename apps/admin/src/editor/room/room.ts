import type { Collection, Schemas } from "~/api/types";
import type { Store } from "~/lib/store";
import type { Company } from "../session/company";
import type { State } from "../session/state";
import { keyOf } from "../session/values";
import { noticeCaret } from "./carets";
import { type RoomField, TiedFields } from "./fields";
import { Link, type Standing } from "./link";
import { plain } from "./plain";
import { Presence } from "./presence";
import { Replica } from "./replica";
import { rich } from "./rich";

/** Whoever types saves within a second of pausing. After this long, they cannot. */
const adoptAfter = 12_000;

/** What a room needs of its session. */
export interface Host {
  store: Store<State>;
  company: Store<Company>;
  collection: Collection;
  /** The socket is open, and has caught up. With `merging`, edits that were made without it are about to meet the others'. */
  onLive(merging: boolean): void;
  /** The server has another version of the entry or of its lock. */
  onNews(): void;
  /** Text came on screen that nobody typed there. */
  onSurprise(): void;
  /** These were edited while we looked on, and nobody has saved them. */
  onOrphans(keys: string[]): void;
}

/** A session's part in editing together. Everything that needs Yjs is loaded with this. */
export class Room {
  readonly fields: TiedFields;
  readonly presence: Presence;
  /** Settles once the fields are first tied, or cannot be for now. */
  readonly ready: Promise<void>;
  readonly #host: Host;
  readonly #link: Link;
  readonly #witnessed = new Set<string>();
  #shareable: RoomField[] = [];
  #replica?: Replica;
  #standing?: Standing;
  #seeding = false;
  #adoptTimer?: number;
  #isReady?: () => void;

  constructor(host: Host, entry: string) {
    this.#host = host;
    this.ready = new Promise((resolve) => (this.#isReady = resolve));
    this.fields = new TiedFields(host.store, (key) => this.#witness([key]));
    this.#link = new Link({ collection: host.collection.slug, entry }, {
      position: () => ({ room: this.#replica?.id ?? "", after: this.#replica?.seen ?? 0 }),
      entered: (id, fields) => this.#enter(id, fields),
      updated: (number, update) => this.#take(number, update),
      stands: (standing, first) => this.#stand(standing, first),
      sees: (peer) => this.presence.see(peer),
      dropped: (forGood) => {
        this.presence.turn(forGood ? "none" : "down");
        this.#isReady?.();
      },
    });
    this.presence = new Presence(host.company, this.#link);
    void this.#link.reach();
  }

  get live(): boolean {
    return this.#link.live;
  }

  /** Whether the server's entry or lock is another than the session has. */
  get hasNews(): boolean {
    const { rev, lockedBy } = this.#host.store.get();
    return this.live && (this.#standing?.rev !== rev || Boolean(this.#standing.locked) !== (lockedBy !== null));
  }

  reach(): Promise<boolean> {
    return this.#link.reach();
  }

  /** Takes in all that the server has by now, and reports whether that worked. A field that is still tied then was changed by peers alone. */
  async sync(): Promise<boolean> {
    return (await this.reach()) && (await this.#link.ask({ type: "sync" })) !== undefined;
  }

  /** Says of the values now on screen where they come from, once the server has the edits behind them. */
  async vouch(keys: string[]): Promise<{ room: string; seen: number; fields: string[] } | undefined> {
    const replica = this.#replica;
    const tied = this.fields.keysWhere();
    const fields = this.#shareable.filter(({ key }) => keys.includes(key) && tied.includes(key)).map(({ slug }) => slug);
    const proof = replica && { room: replica.id, seen: replica.seen, fields };
    return (await replica?.flush()) ? proof : undefined;
  }

  /** Ties what can be tied, and seeds what must be. That takes the session and the room to speak of one version of the entry. */
  settle(): void {
    const [replica, standing] = [this.#replica, this.#standing];
    const { store, company } = this.#host;
    if (replica && this.live && standing?.rev === store.get().rev) {
      const stale = this.#shareable.filter(({ slug }) => standing.stale?.includes(slug));
      for (const field of this.#shareable) {
        const { key } = field;
        const shape = stale.includes(field) ? undefined : replica.shapes.get(field.slug);
        if (shape && this.fields.tie(field, shape, { key, company, point: (anchor, head) => this.presence.move({ key, anchor, head }) })) this.#host.onSurprise();
      }
      if (stale.length === 0) this.#isReady?.();
      else if (!this.#seeding) void this.#seed(replica, stale);
    }
    this.fields.measure();
  }

  /** Forgets the edits that the room has not had, and joins it again as a newcomer. */
  startOver(): void {
    this.#forget();
    this.#link.drop();
  }

  leave(): void {
    clearTimeout(this.#adoptTimer);
    this.fields.stop();
    this.#link.close();
    this.#forget();
  }

  #forget() {
    this.fields.release(this.fields.keysWhere());
    this.#replica?.doc.destroy();
    this.#replica = undefined;
  }

  #enter(id: string, fields: Schemas["RoomField"][]) {
    if (id !== this.#replica?.id) this.#forget();
    this.#replica ??= new Replica(id, this.#link);
    // A field that has changed its type since this page was loaded stays out.
    this.#shareable = this.#host.collection.fields
      .filter((own) => fields.some(({ slug, type }) => slug === own.slug && type === own.type))
      .map((field) => ({ key: keyOf(field), slug: field.slug, kind: field.type === "portableText" ? rich : plain }));
  }

  #take(number: number, update: Uint8Array) {
    const replica = this.#replica;
    if (!replica) return;
    noticeCaret();
    try {
      replica.apply(number, update);
      this.fields.release(this.fields.keysWhere((slug, shape) => replica.shapes.get(slug) !== shape));
      const changed = this.fields.pull();
      if (this.live) this.#witness(changed);
    } catch {
      // Nobody else could read it either.
      void this.#link.ask({ type: "reset" });
      this.#forget();
    }
  }

  #stand(standing: Standing, first: boolean) {
    const { store } = this.#host;
    this.#standing = standing;
    this.fields.release(this.fields.keysWhere((slug) => standing.stale?.includes(slug) ?? false));
    this.presence.forgetSilent();
    if (first) {
      // What clashed while the socket was down, and is still tied, has now been merged.
      const { conflicts, shared } = store.get();
      store.set({ ...store.get(), conflicts: conflicts.filter((key) => !(key in shared)) });
      this.presence.turn("live");
      this.#host.onLive(this.#replica?.hasUnsent ?? false);
      void this.#replica?.flush();
    }
    this.settle();
    if (this.hasNews) this.#host.onNews();
  }

  async #seed(replica: Replica, fields: RoomField[]) {
    const { rev, stored } = this.#host.store.get();
    this.#seeding = true;
    await replica.seed(rev, fields.map(({ slug }) => slug), (shapes) => fields.forEach(({ key, slug, kind }) => kind.seed(shapes, slug, stored[key])));
    this.#seeding = false;
    this.settle();
  }

  #witness(keys: string[]) {
    if (keys.length === 0) return;
    for (const key of keys) this.#witnessed.add(key);
    clearTimeout(this.#adoptTimer);
    this.#adoptTimer = window.setTimeout(() => {
      this.fields.measure();
      const orphans = this.#host.store.get().ahead.filter((key) => this.#witnessed.has(key));
      this.#witnessed.clear();
      if (this.live) this.#host.onOrphans(orphans);
    }, adoptAfter);
  }
}
