/** Rich text as it is stored. */
export type PortableText = Array<{ _type: string; _key?: string; [key: string]: unknown }>;

export type Format = "json" | "html" | "markdown";

/** How `pilcrow types` declares a reference field. */
export interface Reference<Collection extends string = string, Multiple extends boolean = boolean> {
  referenceTo: Collection;
  multiple: Multiple;
}

/** The collections of a client that was given no types. */
export type Untyped = Record<string, Record<string, unknown>>;

export interface Term {
  id: string;
  slug: string;
  label: string;
}

export interface Byline {
  id: string;
  slug: string;
  displayName: string;
  roleLabel?: string;
  bio?: string;
  websiteUrl?: string;
  avatarUrl?: string;
}

export interface Entry<Data = Record<string, unknown>> {
  id: string;
  /** The collection's slug. */
  type: string;
  slug: string | null;
  locale: string;
  translationGroup: string;
  /** Null only in the preview of an entry that was never published. */
  publishedAt: string | null;
  updatedAt: string | null;
  data: Data;
  terms?: Record<string, Term[]>;
  bylines?: Byline[];
  seo?: { title: string | null; description: string | null; image: string | null; canonical: string | null; noIndex: boolean };
  /** What the site's plugins add, by plugin. */
  plugins?: Record<string, unknown>;
}

export interface Page<Item> {
  items: Item[];
  nextCursor?: string;
}

export interface SearchResult {
  collection: string;
  id: string;
  slug: string | null;
  locale: string;
  title?: string;
  /** HTML, with `mark` around the words. */
  snippet?: string;
  score: number;
}

export interface MenuItem {
  id: string;
  label: string;
  url?: string;
  target?: string;
  titleAttr?: string;
  cssClasses?: string;
  children: MenuItem[];
}

export interface Menu {
  name: string;
  label: string;
  locale: string;
  items: MenuItem[];
}

export interface TermNode extends Term {
  description?: string;
  count: number;
  children: TermNode[];
}

export interface Taxonomy {
  name: string;
  label: string;
  hierarchical: boolean;
  locale: string;
  terms: TermNode[];
}

export interface Section<Text> {
  slug: string;
  title: string;
  content: Text;
  updatedAt: string;
}

export interface WidgetArea<Text> {
  name: string;
  label: string;
  widgets: Array<{ id: string; type: "content" | "menu" | "component"; title?: string; content?: Text; menuName?: string; componentId?: string; componentProps?: unknown }>;
}

export type Resolution = { kind: "entry"; status: number; entry: Entry } | { kind: "redirect"; status: number; destination: string } | { kind: "gone"; status: number };

/** What a change made stale. All but `tags` is given for a change to an entry. */
export interface Change {
  /** Give it as `lastEventId` to go on from here. */
  eventId: string;
  tags: string[];
  action?: string;
  collection?: string;
  id?: string;
  slug?: string;
}
