import type { IncomingMessage } from "node:http";
import type { Html } from "../html.ts";

export interface Visit {
  url: URL;
  request: IncomingMessage;
}

export interface Answer {
  status?: number;
  headers?: Record<string, string>;
  page?: { title: string; content: Html; language?: string };
}

export interface Post {
  id: string;
  type: string;
  plugins?: Record<string, unknown>;
}

/** What the site does for one of Pilcrow's plugins. */
export interface Addition {
  /** Once the site answers. */
  started?(): Promise<void>;
  /** In the header of every page. */
  links?: Html;
  underPost?(post: Post, visit: Visit): Html | Promise<Html>;
  /** The credential with which posts are fetched. */
  readerOf?(visit: Visit): string | undefined;
  /** A page of its own, or null for an address that is none of those. */
  answer?(visit: Visit): Answer | null | Promise<Answer | null>;
}
