import { asFields, asList, type Fields, isFields, isNumber } from "~/lib/json";

export const limits = { parts: 2000, depth: 8, text: 50_000, items: 1000, columns: 50, series: 12, points: 2000 };

/** Stands for a block or an element that is unknown, or lacks what it needs. */
export interface Unreadable {
  type: "unreadable";
  claimed: string;
}

/** Any value as text. */
export function textOf(value: unknown): string {
  const text = typeof value === "string" ? value : (value ?? null) === null ? "" : JSON.stringify(value);
  return text.length > limits.text ? `${text.slice(0, limits.text)}…` : text;
}

export function numberOf(value: unknown): number | undefined {
  const number = isNumber(value) || (typeof value === "string" && value.trim() !== "") ? Number(textOf(value)) : NaN;
  return Number.isFinite(number) ? number : undefined;
}

/** Unix milliseconds, from those or from a date in text. */
export function instantOf(value: unknown): number | undefined {
  return numberOf(new Date(numberOf(value) ?? (typeof value === "string" ? value : NaN)).getTime());
}

export const oneOf = <const T extends string>(value: unknown, ...known: T[]): T | undefined => known.find((name) => name === value);

/** An object's keys in snake case, which is Block Kit's, however a plugin spelt them. */
export function keysOf(value: unknown): Fields {
  const respelt = Object.entries(asFields(value)).map(([key, part]) => [key.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`), part]);
  return { ...Object.fromEntries(respelt), ...asFields(value) };
}

/** Go sends null for a list that is empty. */
export const isList = (value: unknown): boolean => Array.isArray(value) || value === null;

export const unreadable = (value: unknown): Unreadable => ({ type: "unreadable", claimed: textOf(asFields(value).type).slice(0, 40) });

/** Holds one reply to the limits, and remembers whether that cost it anything. */
export class Budget {
  isCut = false;
  #parts = limits.parts;

  list(value: unknown, most = limits.items): unknown[] {
    this.isCut ||= asList(value).length > most;
    return asList(value).slice(0, most);
  }

  objects(value: unknown, most?: number): Fields[] {
    return this.list(value, most).filter(isFields);
  }

  /** Blocks, elements or lists of them, which all count against the whole reply. */
  parts(value: unknown, depth: number): unknown[] {
    const taken = this.list(value, depth > limits.depth ? 0 : this.#parts);
    this.#parts -= taken.length;
    return taken;
  }
}

/** The address of an image that may be shown: one on https, or on this origin. */
export function imageAddress(address: string, origin: string): string | undefined {
  const url = address ? URL.parse(address, origin) : null;
  return url && (url.protocol === "https:" || (url.protocol === "http:" && url.origin === origin)) ? url.href : undefined;
}
