import type { components } from "../../generated/api";

export type Schemas = components["schemas"];
export type Entry = Schemas["EntryItem"];
export type EntrySummary = Schemas["EntrySummary"];
export type MediaItem = Schemas["MediaItem"];
export type Manifest = Schemas["Manifest"];

/** What a field of a collection, of a block and of a repeater have in common. */
export type Field = Pick<Schemas["BlockField"], "slug" | "label" | "type" | "required" | "validation" | "defaultValue"> &
  Partial<Pick<Schemas["ManifestField"], "readOnly" | "translatable" | "indexed">>;

export type Collection = Omit<Schemas["ManifestCollection"], "fields"> & {
  slug: string;
  fields: Field[];
  /** The field that names an entry. */
  title?: Field;
};
