import { Fragment, type Node, type Schema } from "@tiptap/pm/model";
import { asFields, asList, type Fields, isFields, newKey } from "~/lib/json";
import { isInline, readSpans, writeSpans } from "./spans";

const isFilled = (list: unknown, test: (item: Fields) => boolean) => Array.isArray(list) && list.length > 0 && list.every((item) => isFields(item) && test(item));
const spanOf = (count: unknown) => (Number.isInteger(count) && Number(count) > 1 && Number(count) <= 100 ? Number(count) : 1);

export const isTable = (block: Fields): boolean => block._type === "table" && isFilled(block.rows, (row) => isFilled(row.cells, (cell) => isInline(cell.content)));

export function readTable(schema: Schema, table: Fields): Node {
  const rows = asList(table.rows).map(asFields).map((row, index) => {
    const cells = asList(row.cells).map(asFields).map((cell) => {
      const isHeader = cell.isHeader ?? (index === 0 && table.hasHeaderRow);
      const text = schema.node("paragraph", null, readSpans(schema, cell.content, cell.markDefs ?? table.markDefs));
      return schema.node(isHeader ? "tableHeader" : "tableCell", { source: cell, colspan: spanOf(cell.colspan), rowspan: spanOf(cell.rowspan) }, text);
    });
    return schema.node("tableRow", { source: row }, cells);
  });
  return schema.node("table", { source: table }, rows);
}

/** Gives each item a key that none before it has. A copied row brings its original's. */
export function withOwnKeys(items: Fields[]): Fields[] {
  const taken = new Set<unknown>();
  return items.map((item) => {
    const clashes = item._key !== undefined && taken.has(item._key);
    taken.add(item._key);
    return clashes ? { ...item, _key: newKey() } : item;
  });
}

function writeCell(cell: Node): Fields {
  const { schema } = cell.type;
  const { colspan, rowspan } = cell.attrs;
  const source = asFields(cell.attrs.source);
  // A cell holds one run of text, so its paragraphs become lines.
  const lines = cell.children.flatMap((paragraph, index) => [...(index > 0 ? [schema.node("hardBreak")] : []), ...paragraph.children]);
  const { children, markDefs } = writeSpans(schema, Fragment.fromArray(lines), { children: source.content, markDefs: source.markDefs });
  return {
    _type: "tableCell", _key: newKey(), ...source, content: children, markDefs,
    isHeader: cell.type.name === "tableHeader", colspan: colspan > 1 ? colspan : undefined, rowspan: rowspan > 1 ? rowspan : undefined,
  };
}

export function writeTable(table: Node): Fields {
  const source = asFields(table.attrs.source);
  if (isTable(source) && table.eq(readTable(table.type.schema, source))) return source;
  const rows = table.children.map((row) => ({ _type: "tableRow", _key: newKey(), ...asFields(row.attrs.source), cells: withOwnKeys(row.children.map(writeCell)) }));
  return { _type: "table", _key: newKey(), ...source, rows: withOwnKeys(rows), hasHeaderRow: table.child(0).children.every(({ type }) => type.name === "tableHeader") };
}
