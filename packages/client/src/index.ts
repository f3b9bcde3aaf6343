import { readEvents } from "./events.ts";
import { type ExpandPath, type FieldName, type Formatted, type Listing, type Name, parameters, type Picking, type Shape, type Shown } from "./query.ts";
import type { Change, Format, Menu, Page, PortableText, Resolution, SearchResult, Section, Taxonomy, Untyped, WidgetArea } from "./types.ts";

export type { Listing, Shape, Shown } from "./query.ts";
export type * from "./types.ts";

export interface Options {
  /** The server's origin. */
  url: string;
  /** The site's slug or id, unless the host decides. */
  site?: string;
  /** For collections that are delivered by token. Keep it out of browsers. */
  token?: string;
  /** A credential that a plugin gave one reader, such as the session of memberships. */
  reader?: string;
  fetch?: typeof fetch;
}

/** A refusal. Its code is HTTP_ERROR when the answer was not Pilcrow's, such as a proxy's page. */
export class PilcrowError extends Error {
  override readonly name = "PilcrowError";
  readonly status: number;
  readonly code: string;
  readonly details: unknown;

  constructor(status: number, problem?: { code?: string; message?: string; details?: unknown }) {
    super(problem?.message ?? `The server answered ${status}, and not as Pilcrow does.`);
    this.status = status;
    this.code = problem?.code ?? "HTTP_ERROR";
    this.details = problem?.details;
  }
}

type InLocale = { locale?: string };
type Envelope = { success?: boolean; data?: unknown; error?: { code?: string; message?: string; details?: unknown } } | null;

const envelopeOf = (response: Response) => response.json().catch(() => null) as Promise<Envelope>;

async function dataOf<Data>(response: Response): Promise<Data> {
  const reply = await envelopeOf(response);
  if (!reply?.success) throw new PilcrowError(response.status, reply?.error);
  return reply.data as Data;
}

const isPassing = (error: unknown) => !(error instanceof PilcrowError) || error.status >= 500 || error.status === 429;

/** `All` is the `Collections` that `pilcrow types` prints. */
export function createClient<All = Untyped>({ url, site, token, reader, fetch: send = (...request) => fetch(...request) }: Options) {
  function address(path: string[], options: object = {}, root = "public"): string {
    const query = new URLSearchParams([...parameters({ ...options, site })]).toString();
    return `${url.replace(/\/+$/, "")}/api/${root}/${path.map(encodeURIComponent).join("/")}${query && `?${query}`}`;
  }
  const asReader: Record<string, string> = reader ? { "X-Pilcrow-Reader": reader } : {};
  const request = (target: string, signal?: AbortSignal) => send(target, { signal, headers: { ...asReader, ...(token && { Authorization: `Bearer ${token}` }) } });
  const read = async <Data>(path: string[], options?: object) => dataOf<Data>(await request(address(path, options)));
  const pluginUrl = (id: string, route: string, query?: Record<string, string | number | boolean | undefined>) => address([id, ...route.split("/")], query, "plugins");

  /** A thing that does not exist is null. A collection or a site that does not is an error. */
  async function one<Item>(path: string[], options?: object, absent = "NOT_FOUND"): Promise<Item | null> {
    // In an address these would lead to another route.
    if (path.some((step) => step === "" || step === "." || step === "..")) return null;
    try {
      return (await read<{ item: Item }>(path, options)).item;
    } catch (error) {
      if (error instanceof PilcrowError && (error.code === absent || error.code === "NOT_FOUND")) return null;
      throw error;
    }
  }

  function list<C extends Name<All>, F extends FieldName<All[C]> = FieldName<All[C]>, X extends ExpandPath<All[C]> = never, As extends Format = "json">(collection: C, options?: Listing<All[C]> & Shape<F, X, As>) {
    return read<Page<Shown<All, C, F, X, As>>>(["content", collection], options);
  }

  return {
    list,

    /** Every entry that a list picks, page after page. */
    async *all<C extends Name<All>, F extends FieldName<All[C]> = FieldName<All[C]>, X extends ExpandPath<All[C]> = never, As extends Format = "json">(collection: C, options?: Listing<All[C]> & Shape<F, X, As>) {
      let cursor = options?.cursor;
      do {
        const page = await list<C, F, X, As>(collection, { limit: 100, ...options, cursor });
        yield* page.items;
        cursor = page.nextCursor;
      } while (cursor);
    },

    get<C extends Name<All>, F extends FieldName<All[C]> = FieldName<All[C]>, X extends ExpandPath<All[C]> = never, As extends Format = "json">(collection: C, slugOrId: string, options?: InLocale & Shape<F, X, As>) {
      return one<Shown<All, C, F, X, As>>(["content", collection, slugOrId], options);
    },

    /** The draft that a link's `_preview` names, or null if the link is no good or is another collection's. */
    async preview<C extends Name<All>, F extends FieldName<All[C]> = FieldName<All[C]>, X extends ExpandPath<All[C]> = never, As extends Format = "json">(collection: C, link: string, options?: Shape<F, X, As>) {
      const draft = await one<Shown<All, C, F, X, As> & { type: string }>(["preview"], { ...options, token: link }, "INVALID_LINK");
      return draft?.type === collection ? draft : null;
    },

    /** The site as it will be after the release that a link's `_preview` names. `list` has that release's drafts alone. */
    afterRelease: (link: string) => ({
      get<C extends Name<All>, F extends FieldName<All[C]> = FieldName<All[C]>, X extends ExpandPath<All[C]> = never, As extends Format = "json">(collection: C, slugOrId: string, options?: InLocale & Shape<F, X, As>) {
        return one<Shown<All, C, F, X, As>>(["preview"], { ...options, token: link, collection, entry: slugOrId }, "INVALID_LINK");
      },
      list<C extends Name<All>, F extends FieldName<All[C]> = FieldName<All[C]>, X extends ExpandPath<All[C]> = never, As extends Format = "json">(collection: C, options?: { limit?: number; cursor?: string } & Shape<F, X, As>) {
        return read<Page<Shown<All, C, F, X, As>>>(["previews"], { ...options, token: link, collection });
      },
    }),

    search: (q: string, options?: InLocale & { collections?: ReadonlyArray<Name<All>>; limit?: number; cursor?: string }) => read<Page<SearchResult>>(["search"], { ...options, q }),
    menu: (name: string, options?: InLocale) => one<Menu>(["menus", name], options),
    taxonomy: (name: string, options?: InLocale) => one<Taxonomy>(["taxonomies", name], options),
    section: <As extends Format = "json">(slug: string, options?: { format?: As }) => one<Section<Formatted<PortableText, As>>>(["sections", slug], options),
    widgetArea: <As extends Format = "json">(name: string, options?: { format?: As }) => one<WidgetArea<Formatted<PortableText, As>>>(["widget-areas", name], options),
    resolve: (path: string, options?: InLocale & { format?: Format; referrer?: string; userAgent?: string }) => one<Resolution>(["resolve"], { ...options, path }),
    feedUrl: <C extends Name<All>>(collection: C, kind: "rss" | "atom" | "json" = "rss", options?: Picking<All[C]>) => address(["feeds", `${collection}.${kind}`], options),

    /** The address of a plugin's route, such as a script's. */
    pluginUrl,

    /** Calls a plugin's public route: with POST if there is a body, and else with GET. */
    async plugin<Data = unknown>(id: string, route: string, { query, body }: { query?: Parameters<typeof pluginUrl>[2]; body?: object } = {}): Promise<Data> {
      const sent = body ? { method: "POST", body: JSON.stringify(body), headers: { ...asReader, "Content-Type": "application/json" } } : { headers: asReader };
      return dataOf<Data>(await send(pluginUrl(id, route, query), sent));
    },

    /** What goes stale, as it does, until `signal` aborts. A connection that breaks is resumed where it stood. */
    async *changes({ lastEventId, signal }: { lastEventId?: string; signal?: AbortSignal } = {}): AsyncGenerator<Change> {
      for (let after = lastEventId; !signal?.aborted; await new Promise((resume) => setTimeout(resume, signal?.aborted ? 0 : 1000))) {
        try {
          const response = await request(address(["changes"], { lastEventId: after }), signal);
          if (!response.ok || !response.body) throw new PilcrowError(response.status, (await envelopeOf(response))?.error);
          for await (const { id, data } of readEvents(response.body)) {
            after = id ?? after;
            if (id && data) yield { ...(JSON.parse(data) as Omit<Change, "eventId">), eventId: id };
          }
        } catch (error) {
          if (!isPassing(error)) throw error;
        }
      }
    },
  };
}

export type Client<All = Untyped> = ReturnType<typeof createClient<All>>;
