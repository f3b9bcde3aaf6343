import { asFields, asList, asText, type Fields } from "~/lib/json";

export interface Issue {
  path: string;
  code: string;
  message: string;
}

/** A refusal by the server, or with the code OFFLINE no answer from it. */
export class ApiError extends Error {
  readonly code: string;
  readonly status: number;
  readonly details: Fields;

  constructor(code: string, status = 0, message = code, details: unknown = {}) {
    super(message);
    this.code = code;
    this.status = status;
    this.details = asFields(details);
  }

  get issues(): Issue[] {
    return asList(this.details.issues).map(asFields).map(({ path, code, message }) => ({ path: asText(path), code: asText(code), message: asText(message) }));
  }

  /** The same request may work later. */
  get passing(): boolean {
    return this.status === 0 || this.status === 429 || this.status >= 500;
  }
}

export function hasCode(error: unknown, ...codes: string[]): error is ApiError {
  return error instanceof ApiError && codes.includes(error.code);
}
