import { fromBase64, toBase64 } from "lib0/buffer";
import { api } from "~/api/client";
import { hasCode } from "~/api/errors";
import type { Schemas } from "~/api/types";
import type { Peer } from "../session/company";

const connectWithin = 8_000;
/** The server speaks every five seconds, but a long message takes its time. */
const longestSilence = 30_000;
const longestPause = 15_000;
const tooLarge = 1009;

export interface Standing {
  rev: string;
  /** The fields whose saved value the room has not taken in. */
  stale?: string[];
  locked?: boolean;
}

interface Done {
  refused?: boolean;
  compact?: boolean;
}

type Message =
  | { type: "room"; room: string }
  | { type: "update"; number: number; data: string }
  | ({ type: "state" } & Standing)
  | { type: "presence"; peer: Peer & { left?: boolean } }
  | ({ type: "done" } & Done);

interface Request {
  type: "update" | "seed" | "compact" | "sync" | "reset";
  data?: Uint8Array;
  seen?: number;
  rev?: string;
  fields?: string[];
}

export interface Listener {
  /** Where the client left off. */
  position(): { room: string; after: number };
  entered(room: string, fields: Schemas["RoomField"][]): void;
  updated(number: number, data: Uint8Array): void;
  /** The first on a socket says that the client has caught up. */
  stands(standing: Standing, first: boolean): void;
  sees(peer: Peer & { left?: boolean }): void;
  dropped(forGood: boolean): void;
}

/** The socket to an entry's room, which it opens again whenever it drops. */
export class Link {
  live = false;
  readonly #path: { collection: string; entry: string };
  readonly #listener: Listener;
  readonly #closed = new AbortController();
  #socket?: WebSocket;
  #attempt?: Promise<void>;
  #attemptEnded?: () => void;
  #answers: ((done?: Done) => void)[] = [];
  #failures = 0;
  /** Requests get through, and sockets do not. */
  #blocked = false;
  #timer?: number;

  constructor(path: { collection: string; entry: string }, listener: Listener) {
    this.#path = path;
    this.#listener = listener;
    addEventListener("online", () => void this.#connect(), this.#closed);
    addEventListener("offline", () => this.drop(), this.#closed);
  }

  /** Reports whether the socket is open, after a try at opening it where that has a chance. */
  async reach(): Promise<boolean> {
    if (!this.#blocked && navigator.onLine) await this.#connect();
    return this.live;
  }

  /** Answers undefined if the socket is down, or drops first. */
  ask({ data, ...request }: Request): Promise<Done | undefined> {
    if (this.#socket?.readyState !== WebSocket.OPEN) {
      if (this.live) this.drop();
      return Promise.resolve(undefined);
    }
    this.#socket.send(JSON.stringify({ ...request, data: data && toBase64(data) }));
    return new Promise((resolve) => this.#answers.push(resolve));
  }

  show(place: unknown): void {
    if (this.live) this.#socket?.send(JSON.stringify({ type: "presence", place }));
  }

  close(): void {
    this.#closed.abort();
    this.drop();
  }

  drop(): void {
    this.#socket?.close();
    this.#socket = undefined;
    this.live = false;
    for (const answer of this.#answers.splice(0)) answer();
    this.#attemptEnded?.();
    this.#listener.dropped(this.#closed.signal.aborted);
    this.#after(Math.min(longestPause, 250 * 2 ** this.#failures++) * (1 + Math.random()), () => void this.#connect());
  }

  #after(milliseconds: number, then: () => void) {
    clearTimeout(this.#timer);
    if (!this.#closed.signal.aborted) this.#timer = window.setTimeout(then, milliseconds);
  }

  async #connect() {
    if (!this.live && !this.#closed.signal.aborted) await (this.#attempt ??= this.#open().finally(() => (this.#attempt = undefined)));
  }

  async #open() {
    let ticket;
    try {
      ticket = await api("POST /api/collaboration/{collection}/{entry}/token", { path: this.#path, signal: AbortSignal.timeout(connectWithin) });
    } catch (error) {
      this.#blocked = false;
      return hasCode(error, "FORBIDDEN", "NOT_CONFIGURED") ? this.close() : this.drop();
    }
    if (this.#closed.signal.aborted) return;
    const { room, after } = this.#listener.position();
    const socket = new WebSocket(`${location.origin.replace(/^http/, "ws")}/api/collaboration?room=${room}&after=${after}`, ["pilcrow.v1", ticket.token]);
    this.#socket = socket;
    socket.addEventListener("message", ({ data }) => socket === this.#socket && this.#hear(JSON.parse(data), ticket.fields));
    socket.addEventListener("close", ({ code }) => socket === this.#socket && (code === tooLarge ? this.close() : this.drop()));
    this.#after(connectWithin, () => this.drop());
    await new Promise<void>((resolve) => (this.#attemptEnded = resolve));
    // One failure may be the network's last gasp, and giving up on it would turn a merge into a conflict.
    this.#blocked = !this.live && this.#failures > 1 && navigator.onLine;
  }

  #hear(message: Message, fields: Schemas["RoomField"][]) {
    this.#after(longestSilence, () => this.drop());
    switch (message.type) {
      case "room":
        return this.#listener.entered(message.room, fields);
      case "update":
        return this.#listener.updated(message.number, fromBase64(message.data));
      case "presence":
        return this.#listener.sees(message.peer);
      case "done":
        return this.#answers.shift()?.(message);
      case "state": {
        const first = !this.live;
        this.live = true;
        // A socket that drops at once, again and again, must still be tried less and less often.
        if (!first) this.#failures = 0;
        this.#listener.stands(message, first);
        return this.#attemptEnded?.();
      }
    }
  }
}
