import { asFields, type Fields, isFields, same } from "~/lib/json";
import { type Budget, keysOf, limits, numberOf, oneOf, textOf, type Unreadable, unreadable } from "./lenient";

export interface Option {
  value: string;
  label: string;
}

interface Common {
  id: string;
  label: string;
  condition?: { field: string; eq?: unknown; neq?: unknown };
}

export interface Press extends Common {
  type: "button";
  look: "primary" | "danger" | "plain";
  value: unknown;
  confirm?: { title: string; text: string; confirm: string; deny: string; danger: boolean };
}

export interface Link extends Common {
  type: "link";
  url: string;
}

export interface Download extends Common {
  type: "download";
  route: string;
  query: Record<string, string>;
}

const inputTypes = ["text_input", "number_input", "select", "toggle", "secret_input", "checkbox", "date_input", "combobox", "radio", "repeater", "media_picker"] as const;

/** Each type uses those of these that Block Kit gives it. */
export interface Input extends Common {
  type: (typeof inputTypes)[number];
  initial: unknown;
  placeholder: string;
  description: string;
  multiline: boolean;
  hasValue: boolean;
  /** Of a number, or of a repeater's rows. */
  min?: number;
  max?: number;
  options: Option[];
  optionsRoute?: string;
  fields: Element[];
  itemLabel: string;
  mimeType: string;
}

export type Element = Press | Link | Download | Input | Unreadable;

export const isInput = (element: Element): element is Input => oneOf(element.type, ...inputTypes) !== undefined;

export function readOptions(list: unknown, budget: Budget): Option[] {
  return budget.list(list).map((option) => {
    const { id, name, value = id, label = name } = isFields(option) ? option : ({ value: option } as Fields);
    return { value: textOf(value), label: textOf(label ?? value) };
  });
}

/** A route of the plugin's own. With dots for a step, it would be any of the API's, called with the member's session. */
const ownRoute = (route: string) => (route.split("/").every((step) => /^[\w-][\w.-]*$/.test(step)) ? route : undefined);

function readInitial(type: Input["type"], value: unknown, budget: Budget): unknown {
  if (type === "toggle") return value === true;
  if (type === "repeater") return budget.objects(value, limits.columns * 2);
  if (type === "secret_input" || (value ?? null) === null) return undefined;
  if (type === "checkbox") return budget.list(value).map(textOf);
  return type === "number_input" ? numberOf(value) : textOf(value);
}

function readConfirm(value: unknown): Press["confirm"] {
  const { title, text = isFields(value) ? "" : value, confirm, deny, style } = asFields(value);
  return value ? { title: textOf(title), text: textOf(text), confirm: textOf(confirm), deny: textOf(deny), danger: style === "danger" } : undefined;
}

function readElement(value: unknown, budget: Budget, depth: number): Element {
  const raw = keysOf(value);
  const id = textOf(raw.action_id);
  const { field, eq, neq } = asFields(raw.condition);
  const common = { id, label: textOf(raw.label ?? raw.text) || id, condition: field ? { field: textOf(field), eq, neq } : undefined };
  if (id && raw.type === "button") return { ...common, type: "button", look: oneOf(raw.style, "primary", "danger") ?? "plain", value: raw.value, confirm: readConfirm(raw.confirm) };
  const [url, route] = [textOf(raw.url), ownRoute(textOf(raw.route))];
  if (raw.type === "link" && /^https?:\/\//i.test(url)) return { ...common, type: "link", url };
  if (raw.type === "download" && route) return { ...common, type: "download", route, query: Object.fromEntries(Object.entries(asFields(raw.query)).map(([name, part]) => [name, textOf(part)])) };
  const type = oneOf(raw.type, ...inputTypes);
  if (!id || !type) return unreadable(value);
  return {
    ...common, type, initial: readInitial(type, raw.initial_value, budget),
    placeholder: textOf(raw.placeholder), description: textOf(raw.description), multiline: raw.multiline === true, hasValue: raw.has_value === true,
    min: numberOf(raw.min ?? raw.min_items), max: numberOf(raw.max ?? raw.max_items),
    options: readOptions(raw.options, budget), optionsRoute: ownRoute(textOf(raw.options_route).replace(/^\//, "")),
    // Rows within rows would multiply past any limit.
    fields: readElements(budget.list(raw.fields, limits.columns), budget, depth + 1).map((part) => (part.type === "repeater" ? unreadable(part) : part)),
    itemLabel: textOf(raw.item_label), mimeType: textOf(raw.mime_type_filter) || "image/",
  };
}

export function readElements(list: unknown, budget: Budget, depth: number): Element[] {
  return budget.parts(list, depth).map((value) => readElement(value, budget, depth));
}

export function initialValues(elements: Element[]): Fields {
  return Object.fromEntries(elements.filter(isInput).map((input) => [input.id, input.type === "repeater" ? leastRows(input) : input.initial]));
}

function leastRows({ initial, fields, min = 0 }: Input): unknown[] {
  const rows = Array.isArray(initial) ? initial : [];
  return Array.from({ length: Math.max(rows.length, Math.min(min, limits.columns)) }, (_, index) => rows[index] ?? initialValues(fields));
}

export function isShown(element: Element, values: Fields): boolean {
  if (element.type === "unreadable" || !element.condition) return true;
  const { field, eq, neq } = element.condition;
  return eq === undefined ? neq === undefined || !same(values[field], neq) : same(values[field], eq);
}
