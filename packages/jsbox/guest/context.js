import { toWire } from "./bytes.js";
import { log } from "./console.js";
import { fetchThrough } from "./fetch.js";

/** @typedef {import("./channel.js").Channel} Channel */

/** Makes EmDash's ctx, and our additions. No method uses `this`. @param {Grant} grant @param {Channel} channel @returns {Fields} */
export function contextOf({ id, version, site: { name, url, locale }, capabilities, storage }, channel) {
  /** @param {string} capability */
  const has = (capability) => capabilities.includes(capability);
  /** @type {(level: string) => (message: unknown, data?: unknown) => void} */
  const logAt = (level) => (message, data) => log(channel.call, level, message, data);
  return {
    plugin: { id, version },
    site: { name, url, locale },
    url: (path = "") => `${url}/${path.replace(/^\/+/, "")}`,
    log: { debug: logAt("debug"), info: logAt("info"), warn: logAt("warn"), error: logAt("error") },
    storage: Object.fromEntries(storage.map((collection) => [collection, collectionOf(channel, collection)])),
    ...alwaysGiven(channel),
    ...(has("content:read") && { content: contentOf(channel, has("content:write")) }),
    ...(has("taxonomies:read") && { taxonomies: taxonomiesOf(channel) }),
    ...(has("media:read") && { media: mediaOf(channel, has("media:write")) }),
    ...(has("users:read") && { users: usersOf(channel) }),
    ...(has("email:send") && { email: { send: (/** @type {Fields} */ message) => channel.ask("email.send", { message }) } }),
    ...(has("ai:generate") && { ai: { available: () => channel.ask("ai.available"), generate: (/** @type {Fields} */ question) => channel.ask("ai.generate", { question }) } }),
    ...(has("network:request") && { http: { fetch: fetchThrough(channel) } }),
  };
}

/** @param {Channel} channel @param {string} method @param {PageOptions | undefined} options @param {Fields} [more] */
async function pageOf(channel, method, options, more) {
  const { orderBy, limit, cursor, mimeType, role } = options ?? {};
  const order = Object.entries(orderBy ?? {}).map(([field, direction]) => (direction === "desc" ? `-${field}` : field));
  /** @type {Page} */
  const page = await channel.ask(method, { orderBy: order, limit, cursor, mimeType, role, ...more });
  return { items: page.items ?? [], cursor: page.cursor, hasMore: Boolean(page.cursor) };
}

/**
 * Go's empty list may come as null.
 * @template [T=Fields]
 * @param {Channel} channel @param {string} method @param {Fields} [args]
 * @returns {Promise<T[]>}
 */
async function listOf(channel, method, args) {
  return (await channel.ask(method, args)) ?? [];
}

/** @param {Channel} channel */
function alwaysGiven(channel) {
  /** @type {() => Promise<Fields>} */
  const all = () => channel.ask("settings.all");
  return {
    kv: {
      get: (/** @type {string} */ key) => channel.ask("kv.get", { key }),
      /** @param {string} key @param {unknown} value */
      set: (key, value) => channel.ask("kv.set", { key, value }),
      delete: (/** @type {string} */ key) => channel.ask("kv.delete", { key }),
      list: async (key = "") => (await listOf(channel, "kv.list", { key })).map(({ id, data }) => ({ key: id, value: data })),
      increment: (/** @type {string} */ key, by = 1) => channel.ask("kv.increment", { key, by }),
    },
    settings: {
      all,
      get: (/** @type {string} */ key) => channel.ask("kv.get", { key: `settings:${key}` }),
      /** @param {string} key @param {unknown} value */
      set: (key, value) => channel.ask("settings.set", { key, value }),
    },
    cron: {
      /** @param {string} name @param {Fields} [options] */
      schedule: (name, options) => channel.ask("cron.schedule", { name, schedule: options?.schedule, value: options?.data }),
      cancel: (/** @type {string} */ name) => channel.ask("cron.cancel", { name }),
      list: () => listOf(channel, "cron.list"),
    },
    jobs: {
      /** @param {string} name @param {unknown} value @param {Fields} [options] */
      enqueue: (name, value, options) => channel.ask("jobs.enqueue", { name, value, delayMs: options?.delayMs, key: options?.key }),
    },
    events: {
      /** @param {string} name @param {unknown} value */
      emit: (name, value) => channel.ask("events.emit", { name, value }),
    },
    reader: () => channel.ask("reader"),
  };
}

/** @param {Channel} channel @param {string} collection */
function collectionOf(channel, collection) {
  /** @type {(ids: string[]) => Promise<StoredRecord[]>} */
  const read = (ids) => listOf(channel, "storage.get", { collection, ids });
  /** @param {StoredRecord[]} records */
  const putMany = (records) => channel.ask("storage.put", { collection, records });
  /** @type {(ids: string[]) => Promise<number>} */
  const deleteMany = (ids) => channel.ask("storage.delete", { collection, ids });
  return {
    get: async (/** @type {string} */ id) => (await read([id]))[0]?.data ?? null,
    exists: async (/** @type {string} */ id) => (await read([id])).length > 0,
    getMany: async (/** @type {string[]} */ ids) => new Map((await read(ids)).map(({ id, data }) => [id, data])),
    /** @param {string} id @param {unknown} data */
    put: (id, data) => putMany([{ id, data }]),
    putMany,
    delete: async (/** @type {string} */ id) => (await deleteMany([id])) > 0,
    deleteMany,
    /** @param {PageOptions} [options] */
    query: (options) => pageOf(channel, "storage.query", options, { collection, where: options?.where }),
    /** @param {Fields} [where] */
    count: (where) => channel.ask("storage.count", { collection, where }),
  };
}

/** @param {Channel} channel @param {boolean} writes */
function contentOf(channel, writes) {
  /** @type {(method: string) => (collection: string, id: string) => Promise<unknown>} */
  const byID = (method) => (collection, id) => channel.ask(method, { collection, id });
  /** @param {string} method @param {Fields} args @param {Fields} values */
  const write = async (method, args, { seo, ...data }) => channel.ask(method, { ...args, data, seo });
  return {
    get: byID("content.get"),
    /** @param {string} collection @param {PageOptions} [options] */
    list(collection, options) {
      const { status, locale, fieldFilters } = options?.where ?? {};
      return pageOf(channel, "content.list", options, { collection, status, locale, fieldFilters });
    },
    ...(writes && {
      /** @param {string} collection @param {Fields} values @param {Fields} [options] */
      create: (collection, values, options) => write("content.create", { collection, locale: options?.locale }, values),
      /** @param {string} collection @param {string} id @param {Fields} values */
      update: (collection, id, values) => write("content.update", { collection, id }, values),
      delete: byID("content.delete"),
    }),
  };
}

/** @param {Channel} channel */
function taxonomiesOf(channel) {
  /** @type {(method: string, args: Fields) => Promise<Fields[]>} */
  const terms = async (method, args) => (await listOf(channel, method, args)).map((term) => ({ data: null, ...term }));
  return {
    /** @param {Fields} [options] */
    getAll: (options) => listOf(channel, "taxonomies.getAll", { locale: options?.locale }),
    /** @param {string} name @param {Fields} [options] */
    getTerms: (name, options) => terms("taxonomies.getTerms", { name, locale: options?.locale }),
    /** @param {string} collection @param {string} id @param {Fields} [options] */
    async getEntryTerms(collection, id, options) {
      const all = await terms("taxonomies.getEntryTerms", { collection, id });
      return all.filter((term) => ["taxonomy", "locale"].every((field) => !options?.[field] || options[field] === term[field]));
    },
  };
}

/** @param {Channel} channel @param {boolean} writes */
function mediaOf(channel, writes) {
  return {
    get: (/** @type {string} */ id) => channel.ask("media.get", { id }),
    /** @param {PageOptions} [options] */
    list: (options) => pageOf(channel, "media.list", options),
    ...(writes && {
      /** @param {string} name @param {string} mimeType @param {Bytes} bytes */
      async upload(name, mimeType, bytes) {
        /** @type {Fields} */
        const { id, storageKey, url } = await channel.ask("media.upload", { name, mimeType, body: toWire(bytes) });
        return { mediaId: id, storageKey, url };
      },
      getUploadUrl: () => Promise.reject(new TypeError("there is no media.getUploadUrl in the sandbox; use media.upload")),
      delete: (/** @type {string} */ id) => channel.ask("media.delete", { id }),
    }),
  };
}

/** @param {Channel} channel */
function usersOf(channel) {
  return {
    get: (/** @type {string} */ id) => channel.ask("users.get", { id }),
    getByEmail: (/** @type {string} */ name) => channel.ask("users.getByEmail", { name }),
    /** @param {PageOptions} [options] */
    async list(options) {
      const { items, cursor } = await pageOf(channel, "users.list", options);
      return { items, nextCursor: cursor };
    },
  };
}
