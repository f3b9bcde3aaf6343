// What a plugin gets from "emdash" and "emdash/plugin".

/** @type {<T>(definition: T) => T} */
export const definePlugin = (definition) => definition;

export class PluginRouteError extends Error {
  /** @param {string} code @param {string} message @param {unknown} [details] */
  constructor(code, message, status = 400, details) {
    super(message);
    Object.assign(this, { name: "PluginRouteError", code, status, details });
  }

  static badRequest = factory("BAD_REQUEST", 400, "Bad request");
  static unauthorized = factory("UNAUTHORIZED", 401, "Unauthorized");
  static forbidden = factory("FORBIDDEN", 403, "Forbidden");
  static notFound = factory("NOT_FOUND", 404, "Not found");
  static conflict = factory("CONFLICT", 409, "Conflict");
  static internal = factory("INTERNAL_ERROR", 500, "Internal error");
}

/** @param {string} code @param {number} status @param {string} usual @returns {(message?: string, details?: unknown) => Error} */
function factory(code, status, usual) {
  return (message = usual, details) => new PluginRouteError(code, message, status, details);
}
