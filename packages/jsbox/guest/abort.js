import { log } from "./console.js";
import { DOMException } from "./errors.js";
import { setTimeout } from "./timers.js";

/** @typedef {(event: { type: string, target: AbortSignal }) => void} Listener */

export class AbortSignal {
  /** @type {Set<Listener>} */
  #listeners = new Set();
  /** @type {Listener | null} */
  onabort = null;
  aborted = false;
  /** @type {unknown} */
  reason;

  /** @param {string} type @param {Listener} listener */
  addEventListener(type, listener) {
    if (type === "abort") this.#listeners.add(listener);
  }

  /** @param {string} type @param {Listener} listener */
  removeEventListener(type, listener) {
    if (type === "abort") this.#listeners.delete(listener);
  }

  throwIfAborted() {
    if (this.aborted) throw this.reason;
  }

  /** @param {unknown} reason */
  _abort(reason = new DOMException("The operation was aborted.", "AbortError")) {
    if (this.aborted) return this;
    this.aborted = true;
    this.reason = reason;
    for (const listener of [this.onabort, ...this.#listeners]) {
      try {
        listener?.call(this, { type: "abort", target: this });
      } catch (error) {
        log(0, "error", "an abort listener threw", error);
      }
    }
    return this;
  }

  /** @param {unknown} [reason] */
  static abort(reason) {
    return new AbortSignal()._abort(reason);
  }

  /** @param {number} delay */
  static timeout(delay) {
    const signal = new AbortSignal();
    setTimeout(() => signal._abort(new DOMException("The operation timed out.", "TimeoutError")), delay);
    return signal;
  }

  /** @param {Iterable<AbortSignal>} signals */
  static any(signals) {
    const joined = new AbortSignal();
    for (const signal of signals) {
      if (signal.aborted) return joined._abort(signal.reason);
      signal.addEventListener("abort", () => joined._abort(signal.reason));
    }
    return joined;
  }
}

export class AbortController {
  signal = new AbortSignal();

  /** @param {unknown} [reason] */
  abort(reason) {
    this.signal._abort(reason);
  }
}
