import { decode } from "./bytes.js";
import { native, parse } from "./native.js";
import { PairList, byName } from "./pairs.js";

/** @param {string} text */
const unescape = (text) => text.replaceAll("+", " ").replace(/(%[0-9a-f]{2})+/gi, (run) => decode(Uint8Array.from(run.slice(1).split("%"), (hex) => parseInt(hex, 16))));

/** @param {string} text */
const escape = (text) =>
  encodeURIComponent(text).replace(/[!'()~]|%20/g, (found) => (found === "%20" ? "+" : `%${found.charCodeAt(0).toString(16).toUpperCase()}`));

/** @param {string} query */
function pairsOf(query) {
  return query
    .toWellFormed()
    .replace(/^\?/, "")
    .split("&")
    .filter(Boolean)
    .map((pair) => {
      const [name, ...value] = pair.split("=");
      return [unescape(name), unescape(value.join("="))];
    });
}

export class URLSearchParams extends PairList {
  /** @param {Pairs | string} given */
  constructor(given = "") {
    super();
    if (typeof given === "object" && given) this._fill(given);
    else this._pairs = pairsOf(String(given));
  }

  get size() {
    return this._pairs.length;
  }

  /** @param {unknown} name */
  get(name) {
    return this._all(name)[0]?.[1] ?? null;
  }

  /** @param {unknown} name */
  getAll(name) {
    return this._all(name).map(([, value]) => value);
  }

  sort() {
    this._pairs.sort(byName);
    this._changed();
  }

  toString() {
    return this._pairs.map((pair) => pair.map(escape).join("=")).join("&");
  }
}

/** @param {unknown} address @param {unknown} [base] @returns {Record<string, string> | null} */
const partsOf = (address, base) => parse(base === undefined ? native("url", String(address)) : native("url", String(address), "base", String(base)));

export class URL {
  /** @type {Record<string, string>} */
  #parts = {};
  /** @type {URLSearchParams | undefined} */
  #params;

  /** @param {unknown} address @param {unknown} [base] */
  constructor(address, base) {
    this.#become(partsOf(address, base));
  }

  /** @param {Record<string, string> | null} parts */
  #become(parts) {
    if (!parts) throw new TypeError("Invalid URL");
    this.#parts = parts;
    if (this.#params) this.#params._pairs = pairsOf(parts.search);
  }

  static {
    for (const part of ["href", "protocol", "username", "password", "host", "hostname", "port", "pathname", "search", "hash"]) {
      Object.defineProperty(this.prototype, part, {
        enumerable: true,
        /** @this {URL} */
        get() {
          return this.#parts[part];
        },
        /** @this {URL} @param {unknown} value */
        set(value) {
          this.#become(part === "href" ? partsOf(value) : parse(native("url", this.#parts.href, part, String(value))));
        },
      });
    }
  }

  /** @returns {string} */
  get origin() {
    const { protocol, host, pathname } = this.#parts;
    if (protocol === "blob:" && /^https?:/i.test(pathname)) return URL.parse(pathname)?.origin ?? "null";
    return /^(https?|wss?|ftp):$/.test(protocol) ? `${protocol}//${host}` : "null";
  }

  get searchParams() {
    if (!this.#params) {
      const params = (this.#params = new URLSearchParams(this.#parts.search));
      params._changed = () => void (this.#parts = parse(native("url", this.#parts.href, "search", String(params))));
    }
    return this.#params;
  }

  toString() {
    return this.#parts.href;
  }

  toJSON() {
    return this.#parts.href;
  }

  /** @param {unknown} address @param {unknown} [base] */
  static canParse(address, base) {
    return partsOf(address, base) !== null;
  }

  /** @param {unknown} address @param {unknown} [base] */
  static parse(address, base) {
    return URL.canParse(address, base) ? new URL(address, base) : null;
  }
}
