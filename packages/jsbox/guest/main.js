import "./globals.js";
import { Channel, answer } from "./channel.js";
import { contextOf } from "./context.js";
import { describeDescriptor, describeExports, entryOf, validate } from "./definition.js";
import { DOMException, describeThrown } from "./errors.js";
import { PluginRouteError } from "./emdash.js";
import { Response } from "./fetch.js";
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
  const result = await (async () => entry.handler(payload, contextOf(grant, channel)))().catch(refuseResponse);
  if (result instanceof Response) throw new TypeError("a handler answers data, and not a Response");
  if (type !== "hook" || name !== "delivery:filter" || !Array.isArray(result)) return result;
  // JSON would leave out a value that was made undefined to hide it, and so let it through.
  for (const { data = {} } of result) for (const field of Object.keys(data ?? {})) data[field] ??= null;
  return result;
}

/** EmDash's routes refuse by throwing a Response. @param {unknown} error */
async function refuseResponse(error) {
  throw error instanceof Response ? new PluginRouteError("ROUTE_ERROR", await error.text(), error.status) : error;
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
