import "./globals.js";
import { Channel, answer } from "./channel.js";
import { contextOf } from "./context.js";
import { describeDescriptor, describeExports, entryOf, validate } from "./definition.js";
import { DOMException, describeThrown } from "./errors.js";
import { native, parse, stringify } from "./native.js";
import { dropTimer, fireTimer } from "./timers.js";

/** @type {Promise<Fields> | undefined} */
let loading;

/** Loading is a part of the first call, and so has a deadline. Its failure is no veto. */
async function load() {
  try {
    return await import("plugin");
  } catch (error) {
    if (describeThrown(error).kind === "memory") throw error;
    throw Object.assign(new DOMException(String(error), "LoadError"), { stack: Object(error).stack });
  }
}

/** @param {Task} task @param {Channel} channel */
async function perform({ type, name, payload, grant }, channel) {
  const module = await (loading ??= load());
  if (type === "exports") return describeExports(module);
  if (type === "descriptor") return describeDescriptor(module);
  const entry = entryOf(module, type === "hook" ? "hooks" : "routes", name);
  if (type === "route" && entry.input) payload.input = await validate(entry.input, payload.input);
  return entry.handler(payload, contextOf(grant, channel));
}

/** @param {number} call @param {unknown} error */
function fail(call, error) {
  native("throw", call, stringify(describeThrown(error)));
}

/** @param {number} call @param {string} encoded */
async function run(call, encoded) {
  const channel = new Channel(call);
  try {
    native("return", call, stringify(await perform(parse(encoded), channel)) ?? "null");
  } catch (error) {
    fail(call, error);
  }
  channel.settled = true;
}

/** Go calls this for each event. @param {string} event @param {number} id @param {string} data */
export function dispatch(event, id, data) {
  try {
    if (event === "call") void run(id, data);
    else if (event === "timer") fireTimer(id);
    else if (event === "drop") dropTimer(id);
    else answer(id, data, event === "failure");
  } catch (error) {
    fail(0, error);
  }
}
