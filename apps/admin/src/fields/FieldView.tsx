import { Trans } from "@lingui/react/macro";
import type { ComponentType, ReactNode } from "react";
import { BlocksControl } from "./blocks/BlocksControl";
import { BooleanControl } from "./boolean/BooleanControl";
import { DateControl } from "./date/DateControl";
import { DateTimeControl } from "./datetime/DateTimeControl";
import { FileControl } from "./file/FileControl";
import { Frame } from "./Frame";
import { GeoControl } from "./geo/GeoControl";
import { ImageControl } from "./image/ImageControl";
import { IntegerControl } from "./integer/IntegerControl";
import { JsonControl } from "./json/JsonControl";
import { MultiSelectControl } from "./multiSelect/MultiSelectControl";
import { NumberControl } from "./number/NumberControl";
import { RichTextControl } from "./portableText/RichTextControl";
import { ReferenceControl } from "./reference/ReferenceControl";
import { RepeaterControl } from "./repeater/RepeaterControl";
import { SelectControl } from "./select/SelectControl";
import { SlugControl } from "./slug/SlugControl";
import { StringControl } from "./string/StringControl";
import { TextControl } from "./text/TextControl";
import type { ControlProps, FieldProps } from "./types";
import { UrlControl } from "./url/UrlControl";

const controls: Record<string, ComponentType<ControlProps>> = {
  blocks: BlocksControl,
  boolean: BooleanControl,
  date: DateControl,
  datetime: DateTimeControl,
  file: FileControl,
  geo: GeoControl,
  image: ImageControl,
  integer: IntegerControl,
  json: JsonControl,
  multiSelect: MultiSelectControl,
  number: NumberControl,
  portableText: RichTextControl,
  reference: ReferenceControl,
  repeater: RepeaterControl,
  select: SelectControl,
  slug: SlugControl,
  string: StringControl,
  text: TextControl,
  url: UrlControl,
};

/** A field of any type. One that this admin does not know is edited as JSON. */
export function FieldView({ hint, ...props }: FieldProps & { hint?: ReactNode }) {
  const { field, path } = props;
  const hasRows = field.type === "repeater" || field.type === "blocks";
  return (
    <Frame
      {...props}
      readOnly={props.readOnly || Boolean(field.readOnly)}
      control={controls[field.type] ?? JsonControl}
      hint={field.readOnly ? <Trans>Your role can read this, but not change it.</Trans> : hint}
      // A row's own keys, such as _type, have no control.
      passesOn={(issue) => hasRows && /^\.\d+\.[^_]/.test(issue.path.slice(path.length))}
    />
  );
}
