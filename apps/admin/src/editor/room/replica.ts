import * as Y from "yjs";
import type { Link } from "./link";

/** Key presses travel together at most this often, since each message is a write to the database. */
const sendEvery = 50;

export type Shape = Y.Text | Y.XmlText;

/** This client's copy of one room: a Yjs document with a shape for each field, kept in step with the room's log. */
export class Replica {
  readonly id: string;
  readonly doc = new Y.Doc();
  readonly shapes = this.doc.getMap<Shape>("fields");
  /** The number of the last update taken in. */
  seen = 0;
  readonly #link: Link;
  #unsent: Uint8Array[] = [];
  #sending: Promise<boolean> = Promise.resolve(true);
  #timer?: number;

  constructor(id: string, link: Link) {
    this.id = id;
    this.#link = link;
    this.doc.on("update", (update: Uint8Array, origin: unknown) => {
      if (origin === this) return;
      this.#unsent.push(update);
      this.#timer ??= window.setTimeout(() => void this.flush(), sendEvery);
    });
  }

  get hasUnsent(): boolean {
    return this.#unsent.length > 0;
  }

  apply(number: number, update: Uint8Array): void {
    Y.applyUpdate(this.doc, update, this);
    this.seen = number;
  }

  /** Reports whether the server has stored every edit made so far. */
  flush(): Promise<boolean> {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    return (this.#sending = this.#sending.then(() => this.#send()));
  }

  async #send(): Promise<boolean> {
    if (!this.#link.live || this.doc.isDestroyed) return false;
    const count = this.#unsent.length;
    if (count === 0) return true;
    const done = await this.#link.ask({ type: "update", data: Y.mergeUpdates(this.#unsent) });
    if (!done) return false;
    this.#unsent.splice(0, count);
    // A snapshot must hold no more than the log, or those who come later would have text that the others lack.
    if (done.compact && !this.hasUnsent) void this.#link.ask({ type: "compact", seen: this.seen, data: Y.encodeStateAsUpdate(this.doc) });
    return true;
  }

  /** Offers new shapes for some fields. They are made in a copy, and reach this document only if the server takes them. */
  async seed(rev: string, fields: string[], fill: (shapes: Y.Map<Shape>) => void): Promise<void> {
    const copy = new Y.Doc();
    Y.applyUpdate(copy, Y.encodeStateAsUpdate(this.doc));
    const updates: Uint8Array[] = [];
    copy.on("update", (update: Uint8Array) => updates.push(update));
    copy.transact(() => fill(copy.getMap("fields")));
    await this.#link.ask({ type: "seed", rev, fields, seen: this.seen, data: Y.mergeUpdates(updates) });
  }
}
