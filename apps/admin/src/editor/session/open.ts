import { interruption } from "~/api/client";
import { hasCode } from "~/api/errors";
import type { Collection } from "~/api/types";
import type { Workspace } from "~/api/workspace";
import { findBackups } from "./backups";
import { Session } from "./session";
import { readEntry } from "./values";

/** An entry is shown after this, though its room is not ready. */
const roomWithin = 2000;
const showWithin = 60_000;

/** The sessions that are on screen, or still saving after they were left. */
const alive = new Map<Session, AbortController>();

export async function openSession(workspace: Workspace, collection: Collection, entry: string, locale = workspace.defaultLocale): Promise<Session> {
  if (entry === "new") return new Session(workspace, collection, locale);
  const running = [...alive.keys()].find((session) => session.store.get().item?.id === entry);
  if (running) return running;
  const backup = findBackups(workspace).find((candidate) => candidate.entry === entry);
  const snapshot = await readEntry(workspace, collection, entry).catch((error: unknown) => (backup && hasCode(error, "NOT_FOUND") ? undefined : Promise.reject(error)));
  // The entry is gone, so what this device kept of it is offered in a new one.
  if (!snapshot) return new Session(workspace, collection, backup?.locale ?? locale, undefined, entry);
  const session = new Session(workspace, collection, snapshot.item.locale, snapshot);
  session.store.set({ ...session.store.get(), lockedBy: await session.lock.holder(snapshot.item.id) });
  await Promise.race([session.join(), new Promise((resolve) => setTimeout(resolve, roomWithin))]);
  // The router drops what it loaded if the member has gone elsewhere by then.
  setTimeout(() => alive.has(session) || session.stop(), showWithin);
  return session;
}

function letGo(session: Session) {
  session.keepOnDevice();
  const { item } = session.store.get();
  if (item) session.lock.release(item.id);
}

/** Ties a session to the page while it is shown. It returns what unties it. */
export function show(session: Session, onLeft: () => void): () => void {
  const shown = new AbortController();
  alive.set(session, shown);
  const { signal } = shown;
  signal.addEventListener("abort", interruption.subscribe(() => interruption.get() ?? session.autosave()));
  addEventListener("online", session.autosave, { signal });
  addEventListener("pagehide", () => letGo(session), { signal });
  addEventListener("beforeunload", (event) => session.store.get().dirty.length > 0 && event.preventDefault(), { signal });
  document.addEventListener("visibilitychange", () => (document.hidden ? (session.keepOnDevice(), session.autosave()) : session.refresh()), { signal });

  async function leave() {
    session.keepOnDevice();
    await session.autosave();
    if (alive.get(session) !== shown) return; // it is on screen again
    alive.delete(session);
    session.stop();
    letGo(session);
    onLeft();
  }
  return () => {
    shown.abort();
    void leave();
  };
}
