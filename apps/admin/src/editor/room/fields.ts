import type { Store } from "~/lib/store";
import type { State } from "../session/state";
import { isWithin } from "../session/values";
import type { Binding, Kind, Stage } from "./binding";
import type { Shape } from "./replica";

export interface RoomField {
  key: string;
  slug: string;
  kind: Kind;
}

interface Tie extends RoomField {
  binding: Binding;
  /** The value that the session and the shape last had in common. */
  value: unknown;
  outdated: boolean;
  unobserve: () => void;
}

/**
 * The fields that are tied to the room, whose values follow their shapes and the other way round.
 * Any other is edited, saved and merged as if there were no room, which is how an edit that cannot join it stays safe.
 */
export class TiedFields {
  readonly #store: Store<State>;
  readonly #ties = new Map<string, Tie>();
  readonly stop: () => void;

  constructor(store: Store<State>, onWrite: (key: string) => void) {
    this.#store = store;
    this.stop = store.subscribe(() => {
      for (const tie of this.#ties.values()) {
        const value = store.get().values[tie.key];
        if (value === tie.value) continue;
        tie.binding.write((tie.value = value));
        onWrite(tie.key);
      }
    });
  }

  keysWhere(test: (slug: string, shape: Shape) => boolean = () => true): string[] {
    return [...this.#ties.values()].filter(({ slug, binding }) => test(slug, binding.shape)).map(({ key }) => key);
  }

  /** Ties a field, unless that would cost an edit. It reports whether other text came on screen. */
  tie(field: RoomField, shape: Shape, stage: Stage): boolean {
    const { key, kind } = field;
    const binding = this.#ties.has(key) || this.#store.get().conflicts.includes(key) ? undefined : kind.bind(shape, stage);
    if (!binding) return false;
    const state = this.#store.get();
    const [theirs, ours] = [binding.read(), state.values[key]];
    const differs = !kind.agrees(theirs, ours);
    const keepsOurs = differs && state.dirty.includes(key);
    // Our edit can be carried over only if the room still has the text that we made it to.
    if (keepsOurs && !kind.agrees(theirs, state.stored[key])) {
      binding.release();
      return false;
    }
    if (keepsOurs) binding.write(ours);
    const outdate = (_: unknown, { local }: { local: boolean }) => (tie.outdated ||= !local);
    const tie: Tie = { ...field, binding, value: differs && !keepsOurs ? theirs : ours, outdated: false, unobserve: () => shape.unobserveDeep(outdate) };
    shape.observeDeep(outdate);
    this.#ties.set(key, tie);
    this.#store.set({ ...state, values: { ...state.values, [key]: tie.value }, shared: { ...state.shared, [key]: binding } });
    return differs && !keepsOurs;
  }

  /** Leaves fields with the values that they have on screen. */
  release(keys: string[]): void {
    const ties = keys.flatMap((key) => this.#ties.get(key) ?? []);
    if (ties.length === 0) return;
    for (const { key, binding, unobserve } of ties) {
      this.#ties.delete(key);
      unobserve();
      binding.release();
    }
    const state = this.#store.get();
    this.#store.set({ ...state, shared: Object.fromEntries([...this.#ties].map(([key, { binding }]) => [key, binding])), ahead: state.ahead.filter((key) => this.#ties.has(key)) });
  }

  /** Gives the session what peers have changed, and returns the keys. */
  pull(): string[] {
    const ties = [...this.#ties.values()].filter(({ outdated }) => outdated);
    if (ties.length === 0) return [];
    const values = Object.fromEntries(ties.map((tie) => [tie.key, Object.assign(tie, { outdated: false, value: tie.binding.read() }).value]));
    const [state, keys] = [this.#store.get(), Object.keys(values)];
    const issues = state.issues.filter(({ path }) => !keys.some((key) => isWithin(path, key)));
    this.#store.set({ ...state, values: { ...state.values, ...values }, ahead: [...new Set([...state.ahead, ...keys])], issues: issues.length < state.issues.length ? issues : state.issues });
    return keys;
  }

  /** Whether a tied field has what the server has. */
  isSaved(key: string): boolean {
    const { values, stored } = this.#store.get();
    return this.#ties.get(key)?.kind.agrees(values[key], stored[key]) ?? false;
  }

  /** Works out again which fields have text that nobody has saved. */
  measure(): void {
    const state = this.#store.get();
    const ahead = this.keysWhere().filter((key) => state.sent[key] !== state.values[key] && (state.dirty.includes(key) || !this.isSaved(key)));
    if (ahead.join() !== state.ahead.join()) this.#store.set({ ...state, ahead });
  }
}
