import { createContext, use } from "react";
import { may, useWorkspace } from "~/api/workspace";
import { asText } from "~/lib/json";
import { useStore } from "~/lib/store";
import type { Session } from "./session/session";
import type { State } from "./session/state";
import { isWithin, keyOf } from "./session/values";

export const SessionContext = createContext<Session | null>(null);

export function useSession(): Session {
  const session = use(SessionContext);
  if (!session) throw new Error("This belongs inside an editor.");
  return session;
}

/** Follows one part of the open entry, so that a key press renders little. */
export function useEntry<Part>(pick: (state: State) => Part): Part {
  return useStore(useSession().store, pick);
}

export function useMay(action: "edit" | "publish" | "delete"): boolean {
  const workspace = useWorkspace();
  const { collection } = useSession();
  return useEntry(({ item, lockedBy }) => !lockedBy && may(workspace, collection, action, item));
}

/** One of the entry's values, as a control takes it. */
export function useValue(key: string) {
  const session = useSession();
  const value = useEntry(({ values }) => values[key]);
  const all = useEntry(({ issues }) => issues);
  // A new entry is not scolded for what its writer has yet to come to.
  const showsIssues = useEntry(({ insisted, dirty }) => insisted || dirty.includes(key));
  return {
    path: key,
    value,
    onChange: (next: unknown) => session.set(key, next),
    issues: showsIssues ? all.filter(({ path }) => isWithin(path, key)) : [],
    readOnly: !useMay("edit"),
  };
}

export function useTitle(): string {
  const { title } = useSession().collection;
  return useEntry(({ values }) => asText(title && values[keyOf(title)]));
}
