import { useState } from "react";
import { parseJSON } from "./json";

// A browser may refuse storage, or run out of it. The admin works on without.
const prefix = "pilcrow:";

export function recall(key: string): unknown {
  try {
    return parseJSON(localStorage.getItem(prefix + key) ?? "null");
  } catch {
    return null;
  }
}

/** Stores a value, or with null forgets it, and reports whether that worked. */
export function remember(key: string, value: unknown): boolean {
  try {
    if (value === null) localStorage.removeItem(prefix + key);
    else localStorage.setItem(prefix + key, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

export function keysStartingWith(start: string): string[] {
  try {
    return Object.keys(localStorage).flatMap((key) => (key.startsWith(prefix + start) ? [key.slice(prefix.length)] : []));
  } catch {
    return [];
  }
}

/** State that this browser keeps. Anybody can edit storage, so the value is unknown. */
export function usePreference(key: string): [unknown, (value: unknown) => void] {
  const [value, setValue] = useState(() => recall(key));
  function change(next: unknown) {
    remember(key, next);
    setValue(next);
  }
  return [value, change];
}
