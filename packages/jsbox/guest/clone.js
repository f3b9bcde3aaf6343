import { DOMException } from "./errors.js";

/** @param {unknown} value */
export const structuredClone = (value) => copyOf(value, new Map());

/** @param {unknown} value @param {Map<unknown, unknown>} copies @returns {unknown} */
function copyOf(value, copies) {
  if (["function", "symbol"].includes(typeof value) || [Promise, WeakMap, WeakSet].some((kind) => value instanceof kind)) {
    throw new DOMException(`${String(value)} cannot be cloned`, "DataCloneError");
  }
  if (typeof value !== "object" || value === null) return value;
  if (copies.has(value)) return copies.get(value);
  const copy = shellOf(value, copies);
  copies.set(value, copy);
  if (value instanceof Map && copy instanceof Map) {
    for (const [key, item] of value) copy.set(copyOf(key, copies), copyOf(item, copies));
  } else if (value instanceof Set && copy instanceof Set) {
    for (const item of value) copy.add(copyOf(item, copies));
  } else if (Array.isArray(copy) || copy.constructor === Object) {
    for (const [key, item] of Object.entries(value)) {
      Object.defineProperty(copy, key, { value: copyOf(item, copies), writable: true, enumerable: true, configurable: true });
    }
  }
  return copy;
}

/** Makes one of the same kind, empty if it is a container. @param {object} value @param {Map<unknown, unknown>} copies @returns {object} */
function shellOf(value, copies) {
  if (Array.isArray(value)) return Object.assign([], { length: value.length });
  if (value instanceof Map) return new Map();
  if (value instanceof Set) return new Set();
  if (value instanceof Date) return new Date(value);
  if (value instanceof RegExp) return new RegExp(value);
  if (value instanceof ArrayBuffer) return value.slice();
  if (value instanceof Number || value instanceof String || value instanceof Boolean) return Object(value.valueOf());
  if (ArrayBuffer.isView(value)) {
    return Reflect.construct(value.constructor, [copyOf(value.buffer, copies), value.byteOffset, Object(value).length ?? value.byteLength]);
  }
  if (value instanceof Error) {
    const Kind = [EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError].find((kind) => kind.name === value.name) ?? Error;
    return Object.defineProperty(new Kind(value.message), "stack", { value: value.stack });
  }
  return {};
}
