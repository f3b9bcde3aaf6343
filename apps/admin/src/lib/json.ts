export type Fields = Record<string, unknown>;

const manyDigits = /[\d.]{16}/;

/** Parses JSON, keeping the digits of a number that a double would round. JSON.stringify writes them back. */
export function parseJSON(text: string): unknown {
  const { rawJSON } = JSON;
  if (!rawJSON || !manyDigits.test(text)) return JSON.parse(text);
  return JSON.parse(text, (_key, value: unknown, context?: { source?: string }) => {
    const source = context?.source ?? "";
    return typeof value === "number" && manyDigits.test(source) && String(value) !== source ? rawJSON(source) : value;
  });
}

export function isNumber(value: unknown): boolean {
  return typeof value === "number" || JSON.isRawJSON?.(value) === true;
}

export function isFields(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !isNumber(value);
}

export const asFields = (value: unknown): Fields => (isFields(value) ? value : {});
export const asList = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
export const asText = (value: unknown): string => (typeof value === "string" ? value : "");

/** Compares as JSON, where a missing value is null. */
export function same(a: unknown, b: unknown): boolean {
  return a === b || JSON.stringify(a ?? null) === JSON.stringify(b ?? null);
}

/** A key for a block. crypto.randomUUID is missing on plain HTTP. */
export function newKey(): string {
  return Array.from(crypto.getRandomValues(new Uint8Array(6)), (byte) => byte.toString(16).padStart(2, "0")).join("");
}
