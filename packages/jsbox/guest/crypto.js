import { viewOf } from "./bytes.js";
import { DOMException } from "./errors.js";
import { native } from "./native.js";

/** @typedef {string | { name: string, hash?: Algorithm }} Algorithm */
/** @typedef {{ algorithm: { name: string, hash: { name: string } }, usages: string[] }} Key */

/** @type {WeakMap<Key, string>} */
const secrets = new WeakMap();

/** @param {Algorithm | undefined} algorithm @param {string[]} known */
function nameOf(algorithm, known = ["SHA-1", "SHA-256", "SHA-384", "SHA-512"]) {
  const name = String(typeof algorithm === "object" ? algorithm.name : algorithm).toUpperCase();
  if (!known.includes(name)) throw new DOMException(`the sandbox has only ${known.join(", ")} here, not ${name}`, "NotSupportedError");
  return name;
}

/** @param {string} usage @param {Algorithm} algorithm @param {Key} key @param {Bytes} data */
function hmac(usage, algorithm, key, data) {
  nameOf(algorithm, ["HMAC"]);
  const secret = secrets.get(key);
  if (secret === undefined || !key.usages.includes(usage)) throw new DOMException(`the key is not one to ${usage} with`, "InvalidAccessError");
  return Uint8Array.fromBase64(native("hmac", key.algorithm.hash.name, viewOf(data).toBase64(), secret));
}

const subtle = {
  /** @param {Algorithm} algorithm @param {Bytes} data */
  digest: async (algorithm, data) => Uint8Array.fromBase64(native("digest", nameOf(algorithm), viewOf(data).toBase64())).buffer,

  /** @param {string} format @param {Bytes} secret @param {Algorithm} algorithm @param {boolean} extractable @param {string[]} usages */
  async importKey(format, secret, algorithm, extractable, usages) {
    nameOf(format, ["RAW"]);
    const name = nameOf(algorithm, ["HMAC"]);
    const key = { type: "secret", extractable, usages: [...usages], algorithm: { name, hash: { name: nameOf(Object(algorithm).hash) } } };
    secrets.set(key, viewOf(secret).toBase64());
    return key;
  },

  /** @param {Algorithm} algorithm @param {Key} key @param {Bytes} data */
  sign: async (algorithm, key, data) => hmac("sign", algorithm, key, data).buffer,

  /** @param {Algorithm} algorithm @param {Key} key @param {Bytes} signature @param {Bytes} data */
  async verify(algorithm, key, signature, data) {
    const given = viewOf(signature);
    const right = hmac("verify", algorithm, key, data);
    // Every byte is compared, so the time does not tell where they differ.
    return right.reduce((difference, byte, i) => difference | (byte ^ given[i]), right.length ^ given.length) === 0;
  },
};

/** @template {ArrayBufferView} T @param {T} array */
function getRandomValues(array) {
  if (array.byteLength > 65536) throw new DOMException("at most 65536 random bytes at once", "QuotaExceededError");
  viewOf(array).set(Uint8Array.fromBase64(native("random", array.byteLength)));
  return array;
}

function randomUUID() {
  const bytes = getRandomValues(new Uint8Array(16));
  bytes[6] = (bytes[6] & 0x0f) | 0x40;
  bytes[8] = (bytes[8] & 0x3f) | 0x80;
  return bytes.toHex().replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}

export const crypto = { subtle, getRandomValues, randomUUID };
