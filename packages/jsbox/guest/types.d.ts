// What the engine has, and TypeScript's library does not say yet.
interface Uint8Array {
  toBase64(): string;
  toHex(): string;
}
interface Uint8ArrayConstructor {
  fromBase64(text: string): Uint8Array<ArrayBuffer>;
}
declare const InternalError: ErrorConstructor;

/** The bundle's entry. Only our own modules can import it by this name. */
declare module "plugin" {}

type Fields = Record<string, unknown>;
type Pairs = Iterable<Iterable<unknown>> | Fields;
type Bytes = ArrayBuffer | ArrayBufferView;

/** Bytes as they cross to Go. With neither field there are none. */
interface WireBody {
  text?: string;
  base64?: string;
}

interface Grant {
  id: string;
  version: string;
  site: { name: string; url: string; locale: string };
  capabilities: string[];
  storage: string[];
}

interface Task {
  type: "hook" | "route" | "exports" | "descriptor";
  name: string;
  payload: Fields;
  grant: Grant;
}

interface Issue {
  message: string;
  path?: (PropertyKey | { key: PropertyKey })[];
}

/** A route's input: a Standard Schema, one with safeParse, or else a JSON Schema. */
interface Schema {
  "~standard"?: { validate(input: unknown): Checked | Promise<Checked> };
  safeParse?(input: unknown): { success: boolean; data?: unknown; error?: { issues?: Issue[] } };
}

interface Checked {
  value?: unknown;
  issues?: Issue[];
}

type Handler = (event: Fields, ctx: Fields) => unknown;

interface Entry extends Fields {
  handler: Handler;
  input?: Schema;
}

type Entries = Record<string, Handler | Entry | undefined>;

interface PageOptions {
  where?: Fields;
  orderBy?: Record<string, string>;
  limit?: number;
  cursor?: string;
  mimeType?: string;
  role?: number;
}

interface Page {
  items: Fields[] | null;
  cursor?: string;
}

interface StoredRecord {
  id: string;
  data: unknown;
}
