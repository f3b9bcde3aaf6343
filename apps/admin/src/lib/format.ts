export function formatSize(bytes: number, locale: string): string {
  const [unit, size] = bytes < 1 << 20 ? ["kilobyte", 1 << 10] : bytes >= 1 << 30 ? ["gigabyte", 1 << 30] : ["megabyte", 1 << 20];
  return (bytes / size).toLocaleString(locale, { style: "unit", unit, maximumFractionDigits: 1 });
}

/** A site's locale codes need only be well-formed for Pilcrow, so Intl may refuse one. */
export function languageName(code: string, locale: string): string {
  try {
    return new Intl.DisplayNames(locale, { type: "language" }).of(code) ?? code;
  } catch {
    return code;
  }
}

export function directionOf(code: string): "ltr" | "rtl" {
  return /^(ar|ckb|dv|fa|he|ps|sd|ug|ur|yi)\b/i.test(code) ? "rtl" : "ltr";
}

/** The slug that the server derives from a title. */
export function slugOf(title: string): string {
  const words = title.toLowerCase().normalize("NFC").match(/[\p{L}\p{N}][\p{L}\p{N}\p{M}]*/gu);
  return words?.join("-") ?? "";
}
