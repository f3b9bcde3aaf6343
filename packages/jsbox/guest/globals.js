import { AbortController, AbortSignal } from "./abort.js";
import { TextDecoder, TextEncoder, atob, btoa } from "./bytes.js";
import { structuredClone } from "./clone.js";
import { console } from "./console.js";
import { crypto } from "./crypto.js";
import { DOMException } from "./errors.js";
import { Headers, Response } from "./fetch.js";
import { clearTimeout, queueMicrotask, setInterval, setTimeout } from "./timers.js";
import { URL, URLSearchParams } from "./url.js";

Object.assign(globalThis, {
  AbortController, AbortSignal, DOMException, Headers, Response, TextDecoder, TextEncoder, URL, URLSearchParams,
  atob, btoa, console, crypto, structuredClone,
  setTimeout, setInterval, clearTimeout, clearInterval: clearTimeout, queueMicrotask,
});

/** @param {string} name */
function refusing(name) {
  return Object.defineProperty(function () {
    throw new EvalError(`${name} cannot make code from text in the sandbox`);
  }, "name", { value: name });
}

// Only the code that was reviewed may run. Each kind of function leads to a constructor of its own.
for (const sample of [function () {}, async function () {}, function* () {}, async function* () {}]) {
  const prototype = Object.getPrototypeOf(sample);
  Object.defineProperty(prototype, "constructor", { value: Object.assign(refusing(prototype.constructor.name), { prototype }) });
}
Object.assign(globalThis, { Function: Function.prototype.constructor, eval: refusing("eval") });
