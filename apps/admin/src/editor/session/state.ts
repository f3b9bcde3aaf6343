import type { Issue } from "~/api/errors";
import type { Entry } from "~/api/types";
import type { Backup } from "./backups";
import type { SharedField } from "./company";
import { agree, alike, isWithin, type Snapshot, type Values } from "./values";

/** An open entry. The functions here each give the next state, and touch nothing. */
export interface State {
  /** Null until a new entry is first saved. */
  item: Entry | null;
  rev: string;
  /** What the server has, as far as we know. */
  stored: Values;
  /** What is on screen. */
  values: Values;
  /** The keys that were edited since they were last saved. */
  dirty: string[];
  /** Those that somebody else changed too. Theirs is in `stored`, and ours in `values`. */
  conflicts: string[];
  /** The fields that are tied to the room. Their values on screen are the room's, not the server's. */
  shared: Record<string, SharedField>;
  /** Those of them that have text which nobody has saved, whoever typed it. */
  ahead: string[];
  /** What we saved, for as long as nobody else has saved since. */
  sent: Values;
  issues: Issue[];
  /** Issues are shown also at fields that have not been touched. */
  insisted: boolean;
  saving: boolean;
  /** Why the last save failed, where no value was at fault. */
  failure: unknown;
  lockedBy: { name: string | null } | null;
  /** What earlier visits left on this device. */
  backups: Backup[];
  /** This device could not keep the unsaved changes. */
  unprotected: boolean;
}

export const pick = (values: Values, keys: string[]): Values => Object.fromEntries(keys.map((key) => [key, values[key]]));

export function edited(state: State, key: string, value: unknown): State {
  const stale = (issue: Issue) => isWithin(issue.path, key);
  return {
    ...state,
    values: { ...state.values, [key]: value },
    dirty: state.dirty.includes(key) ? state.dirty : [...state.dirty, key],
    issues: state.issues.some(stale) ? state.issues.filter((issue) => !stale(issue)) : state.issues,
  };
}

/** Takes in the server's entry. What is being edited, or was just sent, stays on screen as it is. */
export function received(state: State, { item, rev, values: latest }: Snapshot, sent: Values = {}): State {
  const dirty = state.dirty.filter((key) => !(key in sent) || sent[key] !== state.values[key]);
  const news = Object.keys(latest).filter((key) => !dirty.includes(key) && !(key in sent) && !(key in state.shared) && !agree(key, latest[key], state.stored[key]));
  return { ...state, item, rev, dirty, sent: { ...state.sent, ...sent }, stored: { ...state.stored, ...sent, ...latest }, values: { ...state.values, ...pick(latest, news) } };
}

/** Shows what was saved where that is not what was sent, as when a plugin changed it. The field that is `inUse` waits. */
export function caughtUp(state: State, inUse?: string): State {
  const { values, stored, dirty, shared, sent } = state;
  const isAtRest = (key: string) => key !== inUse && !dirty.includes(key) && (!(key in shared) || sent[key] === values[key]);
  const behind = Object.keys(values).filter((key) => isWithin(key, "data") && isAtRest(key) && !alike(values[key], stored[key]));
  return behind.length > 0 ? { ...state, values: { ...values, ...pick(stored, behind) } } : state;
}

/**
 * Takes in somebody else's changes. `unconfirmed` is what we sent without getting an answer, which may be what we find.
 * With `inStep`, the room has merged them into the shared fields already.
 */
export function merged(state: State, latest: Snapshot, unconfirmed: Values[], inStep: boolean): State {
  const clashes = (key: string) => !(inStep && key in state.shared) && ![state.stored, state.values, ...unconfirmed].some((ours) => key in ours && agree(key, latest.values[key], ours[key]));
  return { ...received(state, latest), ...(latest.rev !== state.rev && { sent: {} }), conflicts: state.dirty.filter((key) => state.conflicts.includes(key) || clashes(key)) };
}

/** Gives up unsaved changes, for what the server has. */
export function reverted(state: State, keys: string[]): State {
  const kept = (key: string) => !keys.includes(key);
  return {
    ...state,
    values: { ...state.values, ...pick(state.stored, keys) },
    dirty: state.dirty.filter(kept),
    ahead: state.ahead.filter(kept),
    conflicts: state.conflicts.filter(kept),
    issues: state.issues.filter(({ path }) => !keys.some((key) => isWithin(path, key))),
  };
}
