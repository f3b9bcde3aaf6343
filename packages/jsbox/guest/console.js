import { native, stringify } from "./native.js";

const maxLength = 2000;

/** Never throws, whatever a plugin logs. @param {unknown} value */
function show(value) {
  try {
    if (typeof value !== "object" || value instanceof Error) return String(value).slice(0, maxLength);
    return stringify(value, (_, part) => (part instanceof Error || typeof part === "bigint" ? String(part) : part)).slice(0, maxLength);
  } catch {
    return "[a value that cannot be shown]";
  }
}

/** Call 0 is that of this turn. @param {number} call @param {string} level @param {unknown} message @param {unknown} [data] */
export function log(call, level, message, data) {
  native("log", call, level, stringify({ text: show(message), detail: data === undefined ? "" : show(data) }));
}

/** @type {(level: string) => (...values: unknown[]) => void} */
const at = (level) => (...values) => log(0, level, values.map(show).join(" "));

export const console = { debug: at("debug"), trace: at("debug"), log: at("info"), info: at("info"), warn: at("warn"), error: at("error") };
