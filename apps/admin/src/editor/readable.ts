import { asFields, asList, asText, type Fields, isFields } from "~/lib/json";

const signs: Record<string, string> = { strong: "**", em: "_", code: "`", "strike-through": "~~", underline: "__" };

function spans(children: unknown, markDefs: unknown): string {
  return asList(children).map(asFields).map((span) =>
    asList(span.marks).map(asText).reduce((text, mark) => {
      const href = asFields(asList(markDefs).find((definition) => asFields(definition)._key === mark)).href;
      const sign = Object.hasOwn(signs, mark) ? signs[mark] : "";
      return href ? `[${text}](${asText(href)})` : `${sign}${text}${sign}`;
    }, span._type === "span" ? asText(span.text) : `[${asText(span._type)}]`),
  ).join("");
}

function paragraph(block: Fields): string {
  const style = asText(block.style);
  const bullet = block.listItem ? "   ".repeat(Math.min(20, Math.max(0, Number(block.level ?? 1) - 1))) + (block.listItem === "number" ? "1. " : "• ") : "";
  const lead = /^h[1-6]$/.test(style) ? `${"#".repeat(Number(style[1]))} ` : style === "blockquote" ? "> " : "";
  return bullet + lead + spans(block.children, block.markDefs);
}

/** Any value as text for a person to compare. Rich text reads like Markdown, and linked things by their names. */
export function readable(value: unknown): string {
  if (value === null || value === undefined) return "";
  if (Array.isArray(value)) return value.map(readable).join(value.some((item) => asFields(item)._type) ? "\n\n" : "\n");
  if (typeof value === "boolean") return value ? "✓" : "✗";
  if (!isFields(value)) return typeof value === "string" ? value : JSON.stringify(value);
  if (value._type === "block") return paragraph(value);
  if (value._type === "table") return asList(value.rows).map((row) => asList(asFields(row).cells).map(asFields).map((cell) => spans(cell.content, cell.markDefs)).join(" | ")).join("\n");
  if (value.byline) return [asFields(value.byline).displayName, value.roleLabel].filter(Boolean).join(", ");
  if (value.translationGroup) return asText(value.title ?? value.label ?? value.slug);
  const lines = Object.entries(value).filter(([name, part]) => !name.startsWith("_") && part !== undefined && part !== null).map(([name, part]) => `${name}: ${readable(part)}`);
  return [...(value._type ? [`[${asText(value._type)}]`] : []), ...lines].join("\n");
}
