import { asFields, asText } from "~/lib/json";
import type { ControlProps } from "../types";
import { FileControl } from "./FileControl";

/** For where the API has a media id, or an address, as bare text. */
export function MediaIdControl({ value, onChange, ...props }: ControlProps) {
  return <FileControl {...props} value={asText(value).includes("/") ? { src: value } : value} onChange={(next) => onChange(asFields(next).id ?? null)} />;
}
