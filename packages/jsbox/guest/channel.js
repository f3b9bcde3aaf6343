import { log } from "./console.js";
import { ContextError } from "./errors.js";
import { native, parse, stringify } from "./native.js";

/** @typedef {{ id: number, method: string, encoded: string, channel: Channel, resolve(data: string): void, reject(error: unknown): void }} Ask */

const maxInFlight = Number(native("maxInFlight"));
/** @type {Map<number, Ask>} */
const sent = new Map();
let lastAsk = 0;

/** A call's way to the parent. Asks past those that may be in flight wait here, within the plugin's own memory. */
export class Channel {
  /** @type {Set<Ask>} */
  #waiting = new Set();
  #inFlight = 0;
  settled = false;

  /** @param {number} call */
  constructor(call) {
    this.call = call;
  }

  /**
   * @template [T=unknown]
   * @param {string} method @param {Fields} [args] @param {import("./abort.js").AbortSignal | null} [signal]
   * @returns {Promise<T>}
   */
  async ask(method, args = {}, signal) {
    signal?.throwIfAborted();
    /** @type {PromiseWithResolvers<string>} */
    const { promise, resolve, reject } = Promise.withResolvers();
    const ask = { id: ++lastAsk, method, encoded: stringify(args), channel: this, resolve, reject };
    const abort = () => {
      if (!this.#waiting.delete(ask) && sent.has(ask.id)) native("abort", this.call, ask.id);
      reject(signal?.reason);
    };
    signal?.addEventListener("abort", abort);
    this.#waiting.add(ask);
    this.#flush();
    try {
      const data = await promise;
      return data ? parse(data) : /** @type {T} */ (undefined);
    } finally {
      signal?.removeEventListener("abort", abort);
    }
  }

  #flush() {
    for (const ask of this.#waiting) {
      if (this.#inFlight === maxInFlight) return;
      this.#waiting.delete(ask);
      try {
        native("ask", this.call, ask.id, ask.method, ask.encoded);
        sent.set(ask.id, ask);
        this.#inFlight++;
      } catch (error) {
        ask.reject(error instanceof TypeError ? new ContextError(error.message, 0) : error);
      }
    }
  }

  answered() {
    this.#inFlight--;
    this.#flush();
  }
}

/** @param {number} id @param {string} data @param {boolean} failed */
export function answer(id, data, failed) {
  const ask = sent.get(id);
  if (!ask) return;
  sent.delete(id);
  ask.channel.answered();
  if (!failed) return ask.resolve(data);
  if (ask.channel.settled) log(ask.channel.call, "warn", `${ask.method} failed after its handler had returned: ${data}`);
  ask.reject(new ContextError(data, id));
}
