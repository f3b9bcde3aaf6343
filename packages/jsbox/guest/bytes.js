import { DOMException } from "./errors.js";
import { native } from "./native.js";

/** @param {unknown} value @returns {value is Bytes} */
export const isBytes = (value) => value instanceof ArrayBuffer || ArrayBuffer.isView(value);

/** @param {Bytes} bytes */
export function viewOf(bytes) {
  if (!isBytes(bytes)) throw new TypeError("expected an ArrayBuffer or a view of one");
  return ArrayBuffer.isView(bytes) ? new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength) : new Uint8Array(bytes);
}

/** @param {string} text */
export const encode = (text) => Uint8Array.fromBase64(native("encode", text));

/** @param {Bytes} bytes */
export const decode = (bytes, encoding = "utf-8") => native("decode", encoding, viewOf(bytes).toBase64());

/** @param {unknown} body @returns {WireBody} */
export const toWire = (body) => (isBytes(body) ? { base64: viewOf(body).toBase64() } : { text: String(body ?? "") });

export class TextEncoder {
  encoding = "utf-8";

  encode(text = "") {
    return encode(text);
  }
}

export class TextDecoder {
  /** The start of a character that the last chunk ended in. */
  #rest = new Uint8Array();
  #begun = false;

  constructor(label = "utf-8", { fatal = false, ignoreBOM = false } = {}) {
    this.encoding = native("encoding", label);
    if (!this.encoding) throw new RangeError(`"${label}" is no known encoding`);
    this.fatal = fatal;
    this.ignoreBOM = ignoreBOM;
  }

  /** @param {Bytes} [chunk] */
  decode(chunk = new Uint8Array(), { stream = false } = {}) {
    const given = viewOf(chunk);
    const all = new Uint8Array(this.#rest.length + given.length);
    all.set(this.#rest);
    all.set(given, this.#rest.length);
    const utf8 = this.encoding === "utf-8";
    const whole = all.subarray(0, stream && utf8 ? wholeLength(all) : all.length);
    this.#rest = all.slice(whole.length);
    const text = decode(whole, this.encoding);
    if (this.fatal && text.includes("\ufffd") && (!utf8 || native("encode", text) !== whole.toBase64())) throw new TypeError(`the data is not ${this.encoding}`);
    const keepsMark = this.ignoreBOM || this.#begun;
    this.#begun = stream && (this.#begun || text !== "");
    return keepsMark ? text : text.replace(/^\ufeff/, "");
  }
}

/** Leaves out an unfinished UTF-8 character at the end. @param {Uint8Array} bytes */
function wholeLength(bytes) {
  for (let back = 1; back <= 3 && back <= bytes.length; back++) {
    const byte = bytes[bytes.length - back];
    // The leading ones of a first byte count those of its character.
    if (byte >> 6 !== 2) return Math.clz32(~byte << 24) > back ? bytes.length - back : bytes.length;
  }
  return bytes.length;
}

/** @param {unknown} value */
export function btoa(value) {
  const text = String(value);
  if (/[\u0100-\uffff]/.test(text)) throw new DOMException("btoa takes only Latin-1", "InvalidCharacterError");
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes.toBase64();
}

/** @param {unknown} value */
export function atob(value) {
  let bytes;
  try {
    bytes = Uint8Array.fromBase64(String(value));
  } catch (error) {
    throw error instanceof SyntaxError ? new DOMException("atob takes only base64", "InvalidCharacterError") : error;
  }
  let text = "";
  for (let i = 0; i < bytes.length; i += 8192) text += String.fromCharCode(...bytes.subarray(i, i + 8192));
  return text;
}
