import { parseJSON } from "~/lib/json";

export function formatNumber(value: unknown): string {
  return typeof value === "string" ? value : value === null || value === undefined ? "" : JSON.stringify(value);
}

/** Reads a number as people type it. Other text is passed on as it is, for the server to refuse, so that none is lost. */
export function parseNumber(typed: string, decimalMark = "."): unknown {
  const text = typed
    .trim()
    .replace(/[٠-٩۰-۹]/g, (digit) => String(digit.charCodeAt(0) % 16))
    .replace("−", "-")
    .replace("٫", ".")
    .replace(decimalMark, ".");
  const [, sign, whole = "", fraction = "", exponent = ""] = /^(?:(-)|\+)?(\d*)(?:\.(\d*))?(e[-+]?\d{1,2})?$/i.exec(text) ?? [];
  if (!whole && !fraction) return text === "" ? null : typed;
  return parseJSON(`${sign ?? ""}${whole.replace(/^0+/, "") || "0"}${fraction && `.${fraction}`}${exponent}`);
}
