import { capability } from "~/api/capabilities";
import { api, interruption } from "~/api/client";
import { ApiError, hasCode } from "~/api/errors";
import { refreshEntries } from "~/api/queries";
import type { Collection, Entry, Schemas } from "~/api/types";
import { may, taxonomiesOf, type Workspace } from "~/api/workspace";
import { newKey } from "~/lib/json";
import { remember } from "~/lib/storage";
import { Store } from "~/lib/store";
import { uploadsEnded } from "~/media/files";
import type { Room } from "../room/room";
import type { Backup } from "./backups";
import type { Company } from "./company";
import { Keeper, restored } from "./keeper";
import { EditLock } from "./lock";
import { caughtUp, edited, merged, pick, received, reverted, type State } from "./state";
import { agree, isWithin, keyOf, losesMuch, patchOf, placeIssue, readEntry, slugIsDerived, type Snapshot, snapshotOf, unparsedIn, type Values, valuesOf } from "./values";

const pause = 800;
const longestWait = 10_000;
const retryAfter = 5_000;
const keepAfter = 250;
/** Autosaves replace each other in the history, but for one this often. */
const checkpointEvery = 600_000;

export type Deed = (request: { path: { collection: string; entry: string }; _rev: string }) => Promise<Schemas["EntryResult"] | void>;

/** Without revisions, saving a published entry changes what readers see. That takes a click. */
export const autosaves = (collection: Collection, item: Entry | null): boolean => item?.status !== "published" || collection.supports.includes("revisions");

const isStale = (error: unknown) => hasCode(error, "CONFLICT") && error.issues.length === 0;
const asksForUnknownField = (error: unknown) => error instanceof ApiError && error.issues.some(({ code }) => code === "required");

/** One entry being edited. Its requests take turns, and each carries the revision that the one before gave. */
export class Session {
  readonly id = newKey();
  readonly store: Store<State>;
  readonly company = new Store<Company>({ line: "none", peers: [] });
  readonly collection: Collection;
  readonly locale: string;
  readonly lock: EditLock;
  readonly #workspace: Workspace;
  readonly #keeper: Keeper;
  #turns: Promise<unknown> = Promise.resolve();
  #saveTimer?: number;
  #keepTimer?: number;
  #waitingSince = 0;
  #checkpointAt = 0;
  #unconfirmed: Values[] = [];
  /** How often somebody else's changes came on screen. */
  #surprises = 0;
  #inUse?: string;
  /** The keys that were edited here since the last save set out. */
  readonly #touched = new Set<string>();
  #room?: Room;
  #joining?: Promise<void>;
  #following = false;
  #stopped = false;

  constructor(workspace: Workspace, collection: Collection, locale: string, snapshot?: Snapshot, keptAs = snapshot?.item.id ?? "new") {
    this.collection = collection;
    this.locale = locale;
    this.lock = new EditLock(collection);
    this.#workspace = workspace;
    this.#keeper = new Keeper(workspace, collection, locale);
    const noTerms = Object.fromEntries(taxonomiesOf(workspace, collection).map(({ name }) => [`taxonomies.${name}`, []]));
    const { item, rev, values } = snapshot ?? { item: null, rev: "", values: { ...valuesOf(collection, null), ...noTerms } };
    this.store = new Store<State>({
      item, rev, values, stored: values, dirty: [], conflicts: [], shared: {}, ahead: [], sent: {}, issues: [], insisted: item !== null, saving: false, failure: null,
      lockedBy: null, backups: this.#keeper.leftovers(keptAs, values), unprotected: false,
    });
  }

  get #state() {
    return this.store.get();
  }

  #update(change: Partial<State>) {
    this.store.set({ ...this.#state, ...change });
  }

  #inTurn<T>(work: () => Promise<T>): Promise<T> {
    const turn = this.#turns.then(work).finally(() => this.#room?.settle());
    this.#turns = turn.catch(() => {});
    return turn;
  }

  /** Enters the entry's room, if it has one for this member. It settles once the fields are shared, or cannot be for now. */
  async join(): Promise<void> {
    const { item } = this.#state;
    if (!item || !capability("collaboration") || !may(this.#workspace, this.collection, "edit", item)) return;
    // Without that part of the admin, there are still locks.
    await (this.#joining ??= import("../room/room").then(({ Room }) => this.#enter(Room, item.id), () => {}));
    await this.#room?.ready;
  }

  #enter(Kind: typeof Room, entry: string) {
    if (this.#stopped) return;
    this.#room = new Kind({
      store: this.store, company: this.company, collection: this.collection,
      onLive: (merging) => {
        this.lock.release(entry);
        // The others' text stays in the history as it was before the merge.
        if (merging) this.#checkpointAt = 0;
        this.#saveSoon();
      },
      onNews: () => this.#follow(),
      onSurprise: () => this.#surprises++,
      onOrphans: (keys) => {
        if (!autosaves(this.collection, this.#state.item)) return;
        this.#claim(keys);
        this.#saveSoon();
      },
    }, entry);
    this.#room.presence.attend(this.#inUse);
  }

  /** Takes in a save that the room has told of. */
  #follow() {
    if (this.#following) return;
    this.#following = true;
    void this.#inTurn(async () => {
      this.#following = false;
      if (!this.#room?.hasNews) return;
      await this.#look();
      this.#saveSoon();
    });
  }

  /** Makes what peers typed ours to save. */
  #claim(keys: string[]) {
    this.#update({ dirty: [...new Set([...this.#state.dirty, ...keys])] });
  }

  set(key: string, value: unknown): void {
    this.#touched.add(key);
    this.#update(edited(this.#state, key, value));
    this.#keepTimer ??= window.setTimeout(this.keepOnDevice, keepAfter);
    this.#waitingSince ||= Date.now();
    this.#saveIn(Math.min(pause, this.#waitingSince + longestWait - Date.now()));
  }

  /** Says which field has the keyboard, so that its text is not replaced under the caret. */
  attend(key?: string): void {
    this.#inUse = key;
    this.#room?.presence.attend(key);
    // Moving within one field leaves it for an instant.
    setTimeout(() => this.store.set(caughtUp(this.#state, this.#inUse)));
  }

  keepOnDevice = (): void => {
    clearTimeout(this.#keepTimer);
    this.#keepTimer = undefined;
    this.#update({ unprotected: !this.#keeper.keep(this.#state) });
  };

  #saveIn(milliseconds: number) {
    clearTimeout(this.#saveTimer);
    this.#saveTimer = window.setTimeout(this.autosave, milliseconds);
  }

  /** Has what is unsaved saved, without hurrying somebody who is typing. */
  #saveSoon() {
    if (this.#state.dirty.length > 0 && !this.#waitingSince && !this.#stopped) this.#saveIn(pause);
  }

  /** Ends the retries, and leaves the room. What is unsaved is on the device, for the next visit. */
  stop(): void {
    this.#stopped = true;
    clearTimeout(this.#saveTimer);
    this.#room?.leave();
  }

  /** Saves what it can. What it cannot is in the state. */
  autosave = async (): Promise<void> => {
    clearTimeout(this.#saveTimer);
    this.#waitingSince = 0;
    if (autosaves(this.collection, this.#state.item)) await this.#inTurn(() => this.#save(false));
  };

  /** Saves all that is on screen, or fails. */
  saveAll(): Promise<void> {
    this.#checkpointAt = 0;
    return this.#inTurn(() => this.#saveAll());
  }

  /** Saves all that is on screen, then does something with exactly that. */
  act(deed: Deed): Promise<void> {
    const surprises = this.#surprises;
    const attempt = async () => {
      await this.#saveAll();
      if (this.#surprises !== surprises) throw new ApiError("CHANGED_MEANWHILE", 409);
      const result = await deed({ path: { collection: this.collection.slug, entry: this.#state.item?.id ?? "" }, _rev: this.#state.rev });
      if (result) this.#receive(snapshotOf(this.collection, result));
      this.#checkpointAt = 0;
      void refreshEntries();
    };
    // In a room, any peer's autosave may come between.
    const persist = (tries: number): Promise<void> =>
      attempt().catch((error: unknown) => (isStale(error) && tries > 1 ? this.#merge().then(() => persist(tries - 1)) : Promise.reject(error)));
    return this.#inTurn(() =>
      persist(this.#room?.live ? 4 : 2)
        .catch((error: unknown) => this.#note(error).then((placed) => Promise.reject(!placed && asksForUnknownField(error) ? new ApiError("MODEL_CHANGED", 409) : error))),
    );
  }

  /** Looks at the server again, after a time away or while somebody else has the lock. */
  refresh = (): Promise<void> => this.#inTurn(() => this.#look()).then(this.autosave);

  async #look() {
    if (!this.#state.item) return;
    this.#update({ lockedBy: await this.lock.holder(this.#state.item.id) });
    await this.#merge().catch(() => {}); // the next save says what is wrong
  }

  async takeOver(): Promise<void> {
    const entry = this.#state.item?.id ?? "";
    await this.lock.take(entry, true);
    // It would shut the peers out.
    if (this.#room?.live) this.lock.release(entry);
    await this.refresh();
  }

  /** Ends a conflict with these values. Both sides' texts stay in the history. */
  async settle(chosen: Values): Promise<void> {
    const ours = this.#state.values;
    // The room must not bring back later what is given up now.
    if (Object.keys(chosen).some((key) => key in this.#state.shared)) this.#room?.startOver();
    const givenUp = Object.keys(chosen).filter((key) => chosen[key] !== ours[key]);
    this.#update({ conflicts: [] });
    this.#checkpointAt = 0;
    if (givenUp.length > 0 && this.collection.supports.includes("revisions")) await this.autosave();
    this.#checkpointAt = 0;
    for (const key of givenUp) this.set(key, chosen[key]);
    await this.autosave();
  }

  /** Gives up what the server refuses. It fails, and gives up nothing, if the rest cannot be saved. */
  async dropRefused(): Promise<void> {
    await this.autosave();
    this.#failUnlessSaved();
    this.#update(reverted(this.#state, [...this.#state.dirty, ...this.#state.ahead]));
    this.keepOnDevice();
  }

  /** Gives up what somebody left unsaved in the room. */
  dropLeftovers = (): void => this.#update(reverted(this.#state, this.#state.ahead));

  answerBackup(backup: Backup, wanted: boolean): void {
    if (wanted) this.#room?.fields.release(Object.keys(backup.changes));
    this.#update({ ...(wanted && restored(this.#state, backup)), backups: this.#state.backups.filter((other) => other !== backup) });
    // The old copy goes first, since there may be no room for two.
    remember(backup.key, null);
    this.keepOnDevice();
    this.#checkpointAt = 0;
    void this.autosave();
  }

  async #saveAll() {
    await uploadsEnded();
    // What a peer has just typed is part of it.
    await this.#room?.sync();
    this.#room?.fields.measure();
    this.#claim(this.#state.ahead);
    this.#update({ issues: [], insisted: true });
    await this.#save(true);
    this.#failUnlessSaved();
    if (this.#state.issues.length > 0) throw new ApiError("VALIDATION_ERROR", 400);
  }

  #failUnlessSaved() {
    if (this.#state.conflicts.length > 0) throw new ApiError("CHANGED_MEANWHILE", 409);
    if (this.#state.failure) throw this.#state.failure;
  }

  /** The changes to send: not those that were refused, or undone. */
  #changes(): Values {
    const { dirty, values, stored, item } = this.#state;
    // An unanswered save may have arrived, and then undoing it is a change.
    const undone = item && this.#unconfirmed.length === 0 ? dirty.filter((key) => agree(key, values[key], stored[key]) || this.#room?.fields.isSaved(key)) : [];
    const unparsed = dirty.flatMap((key) => unparsedIn(values[key], key));
    // A new entry is sent whole, so its last refusal says nothing of the next try.
    const issues = [...(item ? this.#state.issues.filter(({ code }) => code !== "unparsed") : []), ...unparsed];
    this.#update({ dirty: dirty.filter((key) => !undone.includes(key)), issues });
    return pick(values, this.#state.dirty.filter((key) => !issues.some(({ path }) => isWithin(path, key))));
  }

  async #save(insist: boolean, tries = this.#room?.live ? 5 : 3): Promise<void> {
    // Edits that were made offline are merged by the room, and would clash if they were saved first.
    if (this.#state.dirty.length > 0 && this.#room && !this.#room.live) await this.#room.reach();
    this.#room?.settle();
    if (this.#state.conflicts.length > 0) return;
    const changes = this.#changes();
    this.#touched.clear();
    const again = () => (tries > 1 ? this.#save(insist, tries - 1) : this.#saveIn(retryAfter));
    if (Object.keys(changes).length === 0 && (this.#state.item || !insist)) {
      this.#update({ failure: null });
      return this.keepOnDevice();
    }
    this.#update({ saving: true });
    try {
      const saved = snapshotOf(this.collection, await this.#send(changes));
      this.#receive(saved, changes);
      this.#update({ ...caughtUp(this.#state, this.#inUse), failure: null, lockedBy: null });
      this.#unconfirmed = [];
      interruption.set(null);
      // A new entry has a room from now on. A lock is for whoever has none.
      void this.join();
      await this.#joining;
      if (!(await this.#room?.reach())) await this.lock.keep(saved.item.id);
    } catch (error) {
      if (hasCode(error, "OFFLINE")) this.#unconfirmed.push(changes);
      const placed = await this.#note(error);
      this.#update({ failure: placed ? null : error });
      // One refused value does not hold up the others.
      if (placed && this.#state.item) await again();
      else if (isStale(error)) await this.#merge().then(() => this.#update({ failure: null })).then(again, () => this.#saveIn(retryAfter));
      else if (error instanceof ApiError && (error.passing || interruption.get())) this.#saveIn(retryAfter);
      if (insist && tries === 1 && !this.#state.failure) this.#update({ failure: error });
    } finally {
      this.#update({ saving: false });
      this.keepOnDevice();
    }
  }

  async #send(changes: Values): Promise<Schemas["EntryResult"]> {
    const { item, rev, stored } = this.#state;
    const { slug: collection, title } = this.collection;
    if (!item) {
      const given = Object.entries(changes).filter(([key, value]) => value !== null || isWithin(key, "data"));
      return api("POST /api/content/{collection}", { path: { collection }, body: { data: {}, locale: this.locale, ...patchOf(Object.fromEntries(given)) } });
    }
    // A slug made from half a title would stick. Without one, publishing derives it from the whole.
    const staleSlug = title && keyOf(title) in changes && slugIsDerived(item, stored[keyOf(title)], stored.slug);
    const skipRevision = Date.now() - this.#checkpointAt < checkpointEvery && !Object.keys(changes).some((key) => losesMuch(stored[key], changes[key]));
    const body = { ...(staleSlug && { slug: null }), ...patchOf(changes), _rev: rev, skipRevision };
    const result = await this.#put({ collection, entry: item.id }, body, Object.keys(changes));
    if (!skipRevision && result.item.draftRevisionId !== item.draftRevisionId) this.#checkpointAt = Date.now();
    return result;
  }

  async #put(path: { collection: string; entry: string }, patch: Schemas["EntryPatch"], keys: string[]) {
    if (!this.#room?.live) return api("PUT /api/content/{collection}/{entry}", { path, body: patch });
    const proof = await this.#room.vouch(keys);
    // The socket has dropped, so the entry has to be looked at again.
    if (!proof) throw new ApiError("CONFLICT", 409);
    return api("PUT /api/collaboration/{collection}/{entry}", { path, body: { ...proof, patch } });
  }

  /** Takes in the answer to a request of ours. */
  #receive(latest: Snapshot, sent: Values = {}) {
    this.#untie(latest, Object.keys(sent));
    const next = received(this.#state, latest, sent);
    // What peers typed meanwhile is theirs to save.
    this.#update({ ...next, dirty: next.dirty.filter((key) => !(key in sent && key in next.shared) || this.#touched.has(key)) });
  }

  /** Takes the fields out of the room that were changed behind its back, but for some. */
  #untie({ values }: Snapshot, spared: string[]) {
    const { shared, stored } = this.#state;
    this.#room?.fields.release(Object.keys(shared).filter((key) => !spared.includes(key) && !agree(key, values[key], stored[key])));
  }

  /** Puts what a refusal says where it belongs, and reports whether that is at values. */
  async #note(error: unknown): Promise<boolean> {
    const { item, values } = this.#state;
    if (item && hasCode(error, "ENTRY_LOCKED")) this.#update({ lockedBy: await this.lock.holder(item.id) });
    const keys = Object.keys(values);
    const issues = (error instanceof ApiError ? error.issues : []).map((issue) => placeIssue(issue, keys)).filter(({ path }) => keys.some((key) => isWithin(path, key)));
    if (issues.length > 0) this.#update({ issues: [...this.#state.issues.filter((old) => !issues.some(({ path }) => path === old.path)), ...issues] });
    return issues.length > 0;
  }

  async #merge() {
    const latest = await readEntry(this.#workspace, this.collection, this.#state.item?.id ?? "");
    // Only after the read, so that the room knows of every change in it.
    const inStep = (await this.#room?.sync()) ?? false;
    if (!inStep) this.#untie(latest, this.#state.dirty);
    const before = this.#state;
    const after = merged(before, latest, this.#unconfirmed, inStep);
    if (Object.keys(after.values).some((key) => isWithin(key, "data") && after.values[key] !== before.values[key])) this.#surprises++;
    // The draft is somebody else's work now, even if that is us in another tab. In a room, the server knows whose.
    if (latest.rev !== before.rev && !inStep) this.#checkpointAt = 0;
    // The server has answered, and in a conflict no save follows that would say so.
    this.#update({ ...after, failure: after.conflicts.length > 0 && hasCode(after.failure, "OFFLINE") ? null : after.failure });
  }
}
