import type { Entry, Format, PortableText, Reference } from "./types.ts";

export type Name<Of> = keyof Of & string;

type NamesWhere<Data, Kind> = { [Field in Name<Data>]-?: NonNullable<Data[Field]> extends Kind ? Field : never }[Name<Data>];
type IsUntyped<Data> = string extends keyof Data ? true : false;
type Links<Data> = NamesWhere<Data, Reference>;
type Comparable<Data> = IsUntyped<Data> extends true ? string : NamesWhere<Data, string | number | boolean> | "slug" | "publishedAt" | "updatedAt";

export type FieldName<Data> = Exclude<Name<Data>, Links<Data>>;
export type ExpandPath<Data> = IsUntyped<Data> extends true ? string : Links<Data> | `${Links<Data>}.${string}`;

/** A value with its rich text, however deep, in a format. */
export type Formatted<Value, As extends Format> = As extends "json" ? Value : unknown extends Value ? Value : Strung<Value>;
type Strung<Value> = Value extends PortableText ? (PortableText extends Value ? string : Within<Value>) : Within<Value>;
type Within<Value> = Value extends object ? { [Key in keyof Value]: Formatted<Value[Key], "html"> } : Value;

type Beyond<Path, Field extends string> = Path extends `${Field}.${infer Rest}` ? Rest : never;
type FirstStep<Path> = Path extends `${infer Field}.${string}` ? Field : Path;

type Linked<All, Link, Paths extends string, As extends Format> = Link extends Reference<infer To extends Name<All>, infer Multiple>
  ? Multiple extends true ? Array<Shown<All, To, string, Paths, As>> : Shown<All, To, string, Paths, As> | undefined
  : undefined;

/** An entry as a request shapes it. */
export type Shown<All, Collection extends Name<All>, Fields extends string, Paths extends string, As extends Format> = IsUntyped<All[Collection]> extends true
  ? Entry
  : Entry<
      { [Field in keyof All[Collection] as Field & Fields & FieldName<All[Collection]>]: Formatted<All[Collection][Field], As> } & {
        [Field in Links<All[Collection]> & FirstStep<Paths>]: Linked<All, NonNullable<All[Collection][Field]>, Beyond<Paths, Field>, As>;
      }
    >;

export interface Shape<Fields, Paths, As> {
  fields?: readonly Fields[];
  expand?: readonly Paths[];
  format?: As;
}

type Operators<Value> = { [Operator in "eq" | "ne" | "gt" | "gte" | "lt" | "lte"]?: Value } & { in?: readonly Value[]; contains?: string; null?: boolean };
type Operand<Data, Field> = IsUntyped<Data> extends true ? string | number | boolean | Date : Field extends keyof Data ? OrDate<NonNullable<Data[Field]>> : string | Date;
type OrDate<Value> = string extends Value ? Value | Date : Value;

export interface Picking<Data> {
  locale?: string;
  filter?: { [Field in Comparable<Data>]?: Operand<Data, Field> | Operators<Operand<Data, Field>> };
  /** Slugs of terms, by taxonomy. */
  term?: Record<string, string | readonly string[]>;
  limit?: number;
}

export interface Listing<Data> extends Picking<Data> {
  sort?: ReadonlyArray<Comparable<Data> | `-${Comparable<Data>}`>;
  q?: string;
  near?: readonly [lat: number, lng: number];
  radius?: number;
  bbox?: readonly [west: number, south: number, east: number, north: number];
  cursor?: string;
}

const asText = (value: unknown): string => (value instanceof Date ? value.toISOString() : String(value));
const asList = (values: unknown[]): string => values.map((value) => asText(value).replace(/[\\,]/g, "\\$&")).join();

/** Spells options as the API does: `{ filter: { price: { lt: 5 } } }` is `filter[price][lt]=5`. */
export function* parameters(options: object, within?: string): Generator<[name: string, value: string]> {
  for (const [key, value] of Object.entries(options) as Array<[string, unknown]>) {
    const name = within === undefined ? key : `${within}[${key}]`;
    if (value === undefined) continue;
    if (value === null) yield [`${name}[null]`, "true"];
    else if (Array.isArray(value)) yield [name, asList(value)];
    else if (typeof value === "object" && !(value instanceof Date)) yield* parameters(value, name);
    else yield [name, asText(value)];
  }
}
