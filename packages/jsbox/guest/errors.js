/** A failure of a use of ctx, with the number under which the parent keeps its cause. */
export class ContextError extends Error {
  #ask;

  /** @param {string} message @param {number} ask */
  constructor(message, ask) {
    super(message);
    this.#ask = ask;
  }

  /** @param {Error} error */
  static askOf(error) {
    return #ask in error ? error.#ask : undefined;
  }
}

export class DOMException extends Error {
  constructor(message = "", name = "Error") {
    super(message);
    this.name = name;
  }
}

const faults = [TypeError, ReferenceError, RangeError, SyntaxError, URIError, EvalError, InternalError, DOMException, ContextError];

/** Says what was thrown, as thrown.go reads it. @param {unknown} error @returns {Fields} */
export function describeThrown(error) {
  // With no memory for an error, the engine throws null.
  if (error === null || (error instanceof InternalError && error.message === "out of memory")) return { kind: "memory" };
  if (!(error instanceof Error)) return { kind: "value", message: cut(Object(error).message ?? error) };
  const stack = cut(error.stack ?? "");
  if (faults.some((kind) => error instanceof kind)) {
    return { kind: error.message === "stack overflow" ? "stack" : "fault", message: cut(error), stack, ask: ContextError.askOf(error) };
  }
  // By its name, since a bundle may hold its own copy of the class.
  const { status, code } = error.name === "PluginRouteError" ? Object(error) : { status: 0, code: "" };
  return { kind: "error", message: cut(error.message), stack, status: Number.isInteger(status) ? status % 1000 : 0, code: cut(code ?? "") };
}

/** @param {unknown} value */
function cut(value) {
  return String(value).slice(0, 2000);
}
