import { asFields, type Fields, isFields } from "~/lib/json";
import { readChart } from "./charts";
import { readElements } from "./elements";
import { Budget, isList, keysOf, limits, numberOf, oneOf, textOf, type Unreadable, unreadable } from "./lenient";

function readFacts(list: unknown, budget: Budget) {
  return budget.objects(list).map(({ label, value, description, trend }) => ({
    label: textOf(label), value: typeof value === "number" ? value : textOf(value), description: textOf(description), trend: oneOf(trend, "up", "down", "neutral"),
  }));
}

function readTable(raw: Fields, budget: Budget) {
  const columns = budget.objects(raw.columns, limits.columns).map(({ key, label, format, sortable }) => ({
    key: textOf(key), label: textOf(label ?? key), format: oneOf(format, "badge", "relative_time", "number", "code"), sortable: sortable === true,
  }));
  return columns.length > 0 && isList(raw.rows ?? null) && {
    columns, rows: budget.objects(raw.rows), action: textOf(raw.page_action_id), cursor: textOf(raw.next_cursor), emptyText: textOf(raw.empty_text),
    // Plugins that spell it so are from before tables were sorted, and take the cursor for the whole value.
    takesBareCursor: "pageActionId" in raw,
  };
}

function readBanner({ title, description, text, variant, style }: Fields) {
  const tone = oneOf(variant ?? style, "error", "danger") ? "bad" : oneOf(variant ?? style, "alert", "warning") ? "warn" : "info";
  return Boolean(title || description || text) && ({ title: textOf(title), description: textOf(description ?? text), tone } as const);
}

function readMeter(raw: Fields) {
  const [value, min = 0, max = 100] = [raw.value, raw.min, raw.max].map(numberOf);
  return value !== undefined && max >= min && { label: textOf(raw.label), value, min, max, shown: textOf(raw.custom_value) };
}

const readText = ({ text }: Fields) => text !== undefined && !isFields(text) && { text: textOf(text) };

/** The blocks that hold no others. A reader answers false for one that is malformed. */
const readers = {
  header: readText,
  context: readText,
  divider: () => ({}),
  section: (raw, budget) => Boolean(readText(raw)) && { text: textOf(raw.text), accessory: readElements(raw.accessory ? [raw.accessory] : [], budget, 0) },
  fields: ({ fields }, budget) => isList(fields) && { facts: readFacts(fields, budget) },
  stats: ({ stats, items = stats }, budget) => isList(items) && { facts: readFacts(items, budget) },
  table: readTable,
  actions: ({ elements }, budget) => isList(elements) && { elements: readElements(elements, budget, 0) },
  form({ fields, submit }, budget) {
    const { action_id: action, label, text } = keysOf(submit);
    return isList(fields) && Boolean(action) && { fields: readElements(fields, budget, 0), action: textOf(action), submitLabel: textOf(label ?? text) };
  },
  image: ({ url, alt, title }) => typeof url === "string" && { url, alt: textOf(alt), title: textOf(title) },
  chart: ({ config }, budget) => isFields(config) && { chart: readChart(keysOf(config), budget) },
  banner: readBanner,
  meter: readMeter,
  code: ({ code }) => code !== undefined && { code: textOf(code) },
  empty: (raw, budget) => Boolean(raw.title) && {
    title: textOf(raw.title), description: textOf(raw.description), command: textOf(raw.command_line), size: oneOf(raw.size, "sm", "lg") ?? ("base" as const), actions: readElements(raw.actions, budget, 0),
  },
} satisfies Record<string, (raw: Fields, budget: Budget) => object | false>;

type Leaves = { [Type in keyof typeof readers]: { type: Type } & Exclude<ReturnType<(typeof readers)[Type]>, false> };

export type Block = { id?: string } & (
  | Leaves[keyof Leaves]
  | { type: "columns"; columns: Block[][] }
  | { type: "tab"; panels: { label: string; blocks: Block[] }[]; first: number }
  | { type: "accordion"; label: string; blocks: Block[]; isOpen: boolean }
  | Unreadable
);
export type BlockOf<Type extends Block["type"]> = Extract<Block, { type: Type }>;

function readBlock(raw: Fields, budget: Budget, depth: number): Block {
  const within = (list: unknown) => readBlocks(list, budget, depth + 1);
  const type = textOf(raw.type);
  if (type === "columns" && isList(raw.columns)) return { type, columns: budget.parts(raw.columns, depth).map(within) };
  if (type === "accordion" && raw.label) return { type, label: textOf(raw.label), blocks: within(raw.blocks), isOpen: raw.default_open === true };
  if (type === "tab" && isList(raw.panels)) {
    const panels = budget.parts(raw.panels, depth).map(asFields).map(({ label, blocks }, index) => ({ label: textOf(label) || String(index + 1), blocks: within(blocks) }));
    const first = numberOf(raw.default_tab) ?? 0;
    return { type, panels, first: panels[first] ? first : 0 };
  }
  const read = Object.hasOwn(readers, type) && readers[type as keyof Leaves](raw, budget);
  return read ? ({ ...read, type } as Block) : unreadable(raw);
}

function readBlocks(list: unknown, budget: Budget, depth: number): Block[] {
  return budget.parts(list, depth).map(keysOf).map((raw) => ({ ...readBlock(raw, budget, depth), id: textOf(raw.block_id) || undefined }));
}

export interface Reply {
  blocks: Block[];
  toast?: { message: string; isError: boolean };
  /** It went past a limit. */
  isCut: boolean;
}

/** Reads whatever a plugin answered. */
export function readReply(answer: unknown): Reply {
  const budget = new Budget();
  const { blocks: list = null, toast } = asFields(answer);
  const blocks = isList(list) ? readBlocks(list, budget, 1) : [unreadable(list)];
  const message = textOf(isFields(toast) ? toast.message : toast).slice(0, 500);
  return { blocks, toast: message ? { message, isError: asFields(toast).type === "error" } : undefined, isCut: budget.isCut };
}
