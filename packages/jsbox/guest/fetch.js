import { decode, encode, isBytes, toWire } from "./bytes.js";
import { parse, stringify } from "./native.js";
import { PairList, byName } from "./pairs.js";
import { URL, URLSearchParams } from "./url.js";

/** @typedef {{ status?: number, statusText?: string, headers?: Pairs }} ResponseInit */
/** @typedef {{ method?: string, headers?: Pairs, body?: unknown, redirect?: string, signal?: import("./abort.js").AbortSignal | null }} RequestInit */

export class Headers extends PairList {
  /** @param {Pairs} [given] */
  constructor(given) {
    super();
    this._fill(given ?? []);
  }

  /** @param {unknown} name */
  _name(name) {
    if (!/^[\w!#$%&'*+.^`|~-]+$/.test(String(name))) throw new TypeError(`"${name}" cannot name a header`);
    return String(name).toLowerCase();
  }

  /** @param {unknown} value */
  _value(value) {
    const text = String(value).trim();
    if (/[\r\n]/.test(text) || text.includes("\0")) throw new TypeError("a header's value must be one line");
    return text;
  }

  /** @param {unknown} name */
  get(name) {
    const found = this._all(name);
    return found.length > 0 ? found.map(([, value]) => value).join(", ") : null;
  }

  getSetCookie() {
    return this._all("set-cookie").map(([, value]) => value);
  }

  *entries() {
    for (const name of new Set(this._pairs.toSorted(byName).map(([name]) => name))) {
      for (const value of name === "set-cookie" ? this.getSetCookie() : [this.get(name) ?? ""]) yield [name, value];
    }
  }
}

/** Gives headers the type that a body implies, unless they have one. @param {unknown} body @param {Headers} headers */
function attach(body, headers) {
  if (body !== undefined && body !== null && !isBytes(body) && !headers.has("content-type")) {
    headers.set("content-type", `${body instanceof URLSearchParams ? "application/x-www-form-urlencoded" : "text/plain"};charset=UTF-8`);
  }
  return toWire(body);
}

export class Response {
  url = "";
  redirected = false;
  bodyUsed = false;

  /** @param {unknown} [body] @param {ResponseInit} [init] */
  constructor(body, { status = 200, statusText = "", headers } = {}) {
    this.status = status;
    this.statusText = statusText;
    this.headers = new Headers(headers);
    this.#body = attach(body, this.headers);
  }

  /** @type {WireBody} */
  #body;

  get ok() {
    return this.status >= 200 && this.status < 300;
  }

  #take() {
    if (this.bodyUsed) throw new TypeError("the body has already been read");
    this.bodyUsed = true;
    return this.#body;
  }

  async bytes() {
    const { text = "", base64 } = this.#take();
    return base64 ? Uint8Array.fromBase64(base64) : encode(text);
  }

  async arrayBuffer() {
    return (await this.bytes()).buffer;
  }

  async text() {
    const { text = "", base64 } = this.#take();
    return (base64 ? decode(Uint8Array.fromBase64(base64)) : text).replace(/^\ufeff/, "");
  }

  async json() {
    return parse(await this.text());
  }

  clone() {
    if (this.bodyUsed) throw new TypeError("the body has already been read");
    return Response._received({ ...this, body: this.#body });
  }

  /** @param {unknown} value @param {ResponseInit} [init] */
  static json(value, init) {
    const headers = new Headers(init?.headers);
    if (!headers.has("content-type")) headers.set("content-type", "application/json");
    return new Response(stringify(value), { ...init, headers });
  }

  /** @param {ResponseInit & { url: string, redirected: boolean, body: WireBody }} received */
  static _received({ url, redirected, body, ...init }) {
    const response = Object.assign(new Response(null, init), { url, redirected });
    response.#body = body;
    return response;
  }
}

/** @param {import("./channel.js").Channel} channel @returns {(address: unknown, init?: RequestInit) => Promise<Response>} */
export function fetchThrough(channel) {
  return async (address, init) => {
    const { method = "GET", redirect, signal } = init ?? {};
    const headers = new Headers(init?.headers);
    const body = attach(init?.body, headers);
    const request = { url: String(new URL(address)), method: method.toUpperCase(), headers: [...headers], redirect, body };
    return Response._received(await channel.ask("http.fetch", request, signal));
  };
}
