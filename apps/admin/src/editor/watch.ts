import type { Session } from "./session/session";
import { alike, toWire } from "./session/values";

/** Returns what tells whether anything on screen differs from now, whoever changed it. */
export function watch({ store }: Session): () => boolean {
  const before = store.get().values;
  return () => Object.entries(store.get().values).some(([key, value]) => !alike(toWire(key, value), toWire(key, before[key])));
}
