import { asFields, type Fields } from "~/lib/json";

export const valueAt = (values: unknown, path: string): unknown => path.split(".").reduce((part, key) => asFields(part)[key], values);

export function withValueAt(values: unknown, path: string, value: unknown): Fields {
  const [key = "", ...rest] = path.split(".");
  return { ...asFields(values), [key]: rest.length > 0 ? withValueAt(asFields(values)[key], rest.join("."), value) : value };
}
