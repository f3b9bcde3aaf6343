/** Has the browser save what an address gives, without holding it in the page's memory. */
export function download(address: string, name = ""): void {
  Object.assign(document.createElement("a"), { href: address, download: name }).click();
}

export function saveFile(file: File): void {
  const address = URL.createObjectURL(file);
  download(address, file.name);
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}

export const rowFormats: [format: string, name: string][] = [["csv", "CSV"], ["xlsx", "Excel (XLSX)"], ["jsonl", "JSON Lines"]];

export const downloadRows = (collection: string, format: string): void => download(`/api/export/${collection}?format=${format}`);
