import { asText } from "./json";
import { recall, remember } from "./storage";

/** "light", "dark" or "system". */
export const currentTheme = (): string => asText(recall("theme")) || "system";

export function applyTheme(theme: string): void {
  remember("theme", theme === "system" ? null : theme);
  document.documentElement.dataset.theme = theme;
}
