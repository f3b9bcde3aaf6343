import { log } from "./console.js";
import { native } from "./native.js";

/** @typedef {(callback: (...args: unknown[]) => void, delay?: number, ...args: unknown[]) => number} Setter */

/** @type {Map<number, { run: () => void, every: number }>} */
const timers = new Map();
let lastTimer = 0;

/** @param {boolean} repeats @returns {Setter} */
function setter(repeats) {
  return (callback, delay = 0, ...args) => {
    if (typeof callback !== "function") throw new TypeError("a timer needs a function");
    const id = ++lastTimer;
    const wait = Math.max(delay | 0, 0);
    native("setTimer", id, wait);
    timers.set(id, { run: () => callback(...args), every: repeats ? Math.max(wait, 1) : 0 });
    return id;
  };
}

export const setTimeout = setter(false);
export const setInterval = setter(true);

/** @param {number} id */
export function clearTimeout(id) {
  if (timers.delete(id)) native("clearTimer", id);
}

/** @param {number} id */
export function dropTimer(id) {
  timers.delete(id);
}

/** @param {number} id */
export function fireTimer(id) {
  const timer = timers.get(id);
  if (timer?.every) native("repeatTimer", id, timer.every);
  else timers.delete(id);
  timer?.run();
}

/** @param {() => void} callback */
export function queueMicrotask(callback) {
  if (typeof callback !== "function") throw new TypeError("a microtask needs a function");
  Promise.resolve()
    .then(() => callback())
    .catch((error) => log(0, "error", "a microtask threw", error));
}
