import { asFields, asText, parseJSON } from "~/lib/json";
import { Store } from "~/lib/store";
import type { paths } from "../../generated/api";
import { ApiError } from "./errors";

type Method = "get" | "post" | "put" | "patch" | "delete";
type Route = { [P in keyof paths]: { [M in Method]: paths[P][M] extends { responses: object } ? `${Uppercase<M>} ${P}` : never }[Method] }[keyof paths];
type Operation<R> = R extends `${infer M} ${infer P extends keyof paths}` ? paths[P][Lowercase<M> & Method] : never;
type AsJSON<T> = { content: { "application/json": T } };
type Answer<R> = Operation<R> extends { responses: infer All } ? (All[keyof All & (200 | 201)] extends AsJSON<{ data: infer Data }> ? Data : never) : never;
type Body<R> = Operation<R> extends { requestBody?: AsJSON<infer T> } ? T : never;

export type Query<R extends Route> = Operation<R> extends { parameters: { query?: infer Q } } ? NonNullable<Q> : never;

type Input<R extends Route> = (Operation<R> extends { parameters: { path: infer P } } ? { path: P } : { path?: never }) & {
  query?: Query<R>;
  body?: Body<R>;
  signal?: AbortSignal;
  /** Lets the request outlive the page. */
  keepalive?: boolean;
};

const patience = 30_000;

/** Why no request of this tab gets through for now, if so. */
export const interruption = new Store<"signed-out" | "other-site" | null>(null);

let shownSite = "";

/** Names the site on screen in every request, so that a stale tab cannot write to another one. */
export function showSite(id: string): void {
  shownSite = id;
}

function headersFor(route: string): Record<string, string> {
  const namesSite = shownSite && route !== "POST /api/auth/switch-site";
  return { "X-Pilcrow-Request": "1", ...(namesSite && { "X-Pilcrow-Site": shownSite }) };
}

function locate(route: string, path: unknown, query: unknown): [method: string, address: string] {
  const [method = "", pattern = ""] = route.split(" ");
  const search = new URLSearchParams();
  for (const [name, value] of Object.entries(asFields(query))) {
    // An object is written as the API writes terms: term[tags]=go.
    const pairs = typeof value === "object" ? Object.entries(asFields(value)).map(([key, part]) => [`${name}[${key}]`, part]) : [[name, value]];
    for (const [key, part] of pairs) if (part !== undefined && part !== "") search.set(String(key), String(part));
  }
  // A plugin's route is the one parameter that may have slashes.
  const written = (name: string) => encodeURIComponent(String(asFields(path)[name])).replaceAll("%2F", name === "route" ? "/" : "%2F");
  return [method, pattern.replace(/\{(\w+)\}/g, (_, name: string) => written(name)) + (search.size ? `?${search}` : "")];
}

function unwrap(status: number, text: string): unknown {
  let reply;
  try {
    reply = asFields(parseJSON(text));
  } catch {
    // Not our server's words: a proxy's page, or nothing.
    throw new ApiError(status === 413 ? "PAYLOAD_TOO_LARGE" : "OFFLINE", status === 413 ? status : 0);
  }
  if (reply.success) return reply.data;
  const { code, message, details } = asFields(reply.error);
  if (code === "NOT_AUTHENTICATED") interruption.set("signed-out");
  if (code === "SITE_MISMATCH") interruption.set("other-site");
  throw new ApiError(asText(code), status, asText(message), details);
}

/** The one way to the server. It answers with the reply's data, or throws an ApiError. */
export async function api<R extends Route>(route: R, ...[input]: object extends Input<R> ? [Input<R>?] : [Input<R>]): Promise<Answer<R>> {
  const [method, address] = locate(route, input?.path, input?.query);
  const body = method === "GET" || method === "DELETE" ? undefined : JSON.stringify(input?.body ?? {});
  const signal = AbortSignal.any([AbortSignal.timeout(patience + (body?.length ?? 0) / 20), ...(input?.signal ? [input.signal] : [])]);
  const headers = { ...headersFor(route), ...(body && { "Content-Type": "application/json" }) };
  let response, text;
  try {
    response = await fetch(address, { method, headers, body, signal, keepalive: input?.keepalive });
    text = await response.text();
  } catch {
    throw new ApiError("OFFLINE");
  }
  return unwrap(response.status, text) as Answer<R>;
}

export interface Listening {
  /** Gets an answer's text as it arrives. It counts for nothing unless the request then succeeds. */
  onText?: (text: string) => void;
  signal?: AbortSignal;
}

/** The data of a stream's last event, or nothing if it broke off before that. */
async function lastEvent(body: NonNullable<Response["body"]>, onText: Listening["onText"]): Promise<string> {
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  let unread = "";
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    const events = (unread + next.value).split("\n\n");
    unread = events.pop() ?? "";
    for (const event of events) {
      const [, name, data = ""] = /^event: (\w+)\ndata: (.*)$/s.exec(event) ?? [];
      if (name === "result") return data;
      if (name === "text") onText?.(asText(asFields(parseJSON(data)).text));
    }
  }
  return "";
}

/** `api` for a route that takes as long as a model does. */
export async function listen<R extends Route>(route: R, input: Input<R>, { onText, signal }: Listening = {}): Promise<Answer<R>> {
  const [method, address] = locate(route, input.path, input.query);
  const headers = { ...headersFor(route), "Content-Type": "application/json", Accept: "text/event-stream" };
  let response, text;
  try {
    response = await fetch(address, { method, headers, body: JSON.stringify(input.body ?? {}), signal });
    text = await (response.body && response.headers.get("Content-Type") === headers.Accept ? lastEvent(response.body, onText) : response.text());
  } catch {
    throw new ApiError("OFFLINE");
  }
  return unwrap(response.status, text) as Answer<R>;
}

/** Sends a form. Only XMLHttpRequest reports an upload's progress. */
export async function send<R extends Route>(route: R, path: Input<R>["path"], form: FormData, onProgress?: (share: number) => void): Promise<Answer<R>> {
  const request = new XMLHttpRequest();
  request.open(...locate(route, path, {}));
  for (const [name, value] of Object.entries(headersFor(route))) request.setRequestHeader(name, value);
  request.upload.addEventListener("progress", (event) => onProgress?.(event.loaded / event.total));
  await new Promise((resolve) => {
    request.addEventListener("loadend", resolve);
    request.send(form);
  });
  return unwrap(request.status, request.responseText) as Answer<R>;
}

/** Reads a file that takes the admin's headers, which a link cannot send. */
export async function fetchFile(address: string): Promise<File> {
  let response, body;
  try {
    response = await fetch(address, { headers: headersFor("") });
    body = await response.blob();
  } catch {
    throw new ApiError("OFFLINE");
  }
  if (!response.ok) unwrap(response.status, await body.text());
  const [, encoded, plain] = /filename\*=utf-8''([^;]+)|filename="?([^";]+)/i.exec(response.headers.get("Content-Disposition") ?? "") ?? [];
  // Whatever it says it is, it must not open as a page of this origin.
  return new File([body], encoded ? decodeURIComponent(encoded) : (plain ?? "download"), { type: "application/octet-stream" });
}

/** Reads any address of the API as it is, refusals too. */
export async function peek(address: string): Promise<{ status: number; text: string }> {
  const url = URL.parse(address, location.origin);
  if (url?.origin !== location.origin || !url.pathname.startsWith("/api/")) throw new ApiError("NOT_FOUND", 404);
  // A site's own request names its site in the address, or not at all.
  const response = await fetch(url, { headers: url.pathname.startsWith("/api/public/") ? {} : headersFor("") });
  return { status: response.status, text: await response.text() };
}
