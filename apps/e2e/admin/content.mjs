// Content for the browser tests, made and read through the API.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { DatabaseSync } from "node:sqlite";
import { until } from "../people.mjs";

const { CMS_URL, CMS_TOKEN } = process.env;

export async function request(route, body, token = CMS_TOKEN) {
  const [method, path] = route.split(" ");
  const reply = await fetch(CMS_URL + path, { method, headers: token ? { Authorization: `Bearer ${token}` } : {}, body: typeof body === "object" ? JSON.stringify(body) : body });
  return { status: reply.status, text: await reply.text() };
}

export async function api(route, body, token) {
  const { status, text } = await request(route, body, token);
  assert.ok(status < 300, `${route}: ${text}`);
  return JSON.parse(text).data;
}

export async function collection(slug, fields, options = {}) {
  await api("POST /api/schema/collections", { slug, label: slug[0].toUpperCase() + slug.slice(1), ...options });
  for (const field of fields) await api(`POST /api/schema/collections/${slug}/fields`, { slug: field.label.toLowerCase().replaceAll(" ", "_"), ...field });
}

export const create = async (type, data, more) => (await api(`POST /api/content/${type}`, { data, ...more })).item;
export const pathOf = ({ type, id }) => `/api/content/${type}/${id}`;
export const reread = async (entry) => (await api(`GET ${pathOf(entry)}`)).item;
export const publish = async (entry) => (await api(`POST ${pathOf(entry)}/publish`)).item;
export const delivered = async (type, key) => (await api(`GET /api/public/content/${type}/${key}`, undefined, "")).item;

let keys = 0;
export const span = (text, ...marks) => ({ _type: "span", _key: `s${keys++}`, text, marks });
export const block = (text, more) => ({ _type: "block", _key: `b${keys++}`, style: "normal", markDefs: [], children: typeof text === "string" ? [span(text)] : text, ...more });

/** Rich text in short, a line for each block: "bullet2 text" or "h2 some [strong:words]". */
export const outline = (blocks) =>
  blocks.map(({ _type, style, listItem, level, children, markDefs }) => {
    if (_type !== "block") return `<${_type}>`;
    const nameOf = (mark) => markDefs?.find(({ _key }) => _key === mark)?.href ?? mark;
    const text = children.map((child) => (child.marks.length > 0 ? `[${child.marks.map(nameOf).toSorted().join()}:${child.text}]` : child.text)).join("");
    return [listItem && listItem + level, style !== "normal" && style, text].filter(Boolean).join(" ");
  });

let files = 0;

/** A picture that the library does not have yet: one of the sample's, with a chunk of its own added. */
export function picture(name) {
  const original = readFileSync(new URL("../../api/internal/services/seeds/sample/dawn.webp", import.meta.url));
  const buffer = Buffer.concat([original, Buffer.from(`NOTE\x04\0\0\0${String(files++).padStart(4, "0")}`)]);
  buffer.writeUInt32LE(buffer.length - 8, 4);
  return { name, mimeType: "image/webp", buffer };
}

/** Invites somebody, and returns what they sign in with. */
export async function member(email, role, name) {
  const { inviteUrl } = await api("POST /api/auth/invite", { email, role });
  const password = "long enough";
  await api("POST /api/auth/link", { token: new URL(inviteUrl).searchParams.get("token"), name, password }, "");
  return { email, password };
}

/** A collection with a field of every type. */
export async function everyField() {
  await api("POST /api/schema/block-types", { slug: "callout", label: "Callout", fields: [{ slug: "heading", label: "Callout heading", type: "string", required: true }, { slug: "note", label: "Note", type: "portableText" }] });
  await collection("events", [
    { label: "Title", type: "string", required: true },
    { label: "Venue", type: "string", validation: { minLength: 3 } },
    { label: "Summary", type: "text" },
    { label: "Short name", type: "slug" },
    { label: "Tickets", type: "url" },
    { label: "Price", type: "number", validation: { min: 0 } },
    { label: "Seats", type: "integer", indexed: true },
    { label: "Outdoors", type: "boolean" },
    { label: "Day", type: "date" },
    { label: "Doors open", type: "datetime" },
    { label: "Format", type: "select", validation: { options: ["Talk", "Walk"] } },
    { label: "Access", type: "multiSelect", validation: { options: ["Step-free", "Captions", "Quiet room"] } },
    { label: "Poster", type: "image" },
    { label: "Handout", type: "file" },
    { label: "Place", type: "geo" },
    { label: "Extra", type: "json" },
    { label: "Programme", type: "repeater", validation: { subFields: [{ slug: "item", label: "Item", type: "string", required: true }] } },
    { label: "Layout", type: "blocks", validation: { allowedTypes: ["callout"] } },
    { label: "Reports", type: "reference", validation: { targetCollection: "posts", multiple: true } },
  ], { labelSingular: "Event" });
}

/** Has a scheduled publication fail for good, by mislaying its table for that moment. */
export async function failJob(title) {
  const entry = await create("pages", { title });
  await api(`POST ${pathOf(entry)}/schedule`, { scheduledAt: "2090-01-01T00:00:00Z" });
  const database = new DatabaseSync(`${process.env.CMS_DATA}/pilcrow.db`, { timeout: 30_000 });
  database.exec("ALTER TABLE ec_pages_1 RENAME TO mislaid; UPDATE river_job SET max_attempts = 1, scheduled_at = created_at WHERE kind = 'content.publish'");
  await until(async () => (await api("GET /api/failed-jobs")).items.length > 0);
  database.exec("ALTER TABLE mislaid RENAME TO ec_pages_1");
  database.close();
  return entry;
}
