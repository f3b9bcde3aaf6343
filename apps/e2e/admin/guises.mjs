// The ways in which every screen is looked at.
import { visit } from "./browser.mjs";

const phone = { width: 390, height: 800 };
export const guises = [
  { name: "en", language: "en" },
  { name: "ar-dark", language: "ar", colorScheme: "dark" },
  { name: "en-dark-phone", language: "en", colorScheme: "dark", viewport: phone },
  // For looking at, since the three above have covered its language, colours and width.
  ...(process.env.SCREENSHOTS ? [{ name: "de-phone", language: "de", viewport: phone }] : []),
];

export async function open(t, { name, ...guise }, more) {
  const tab = await visit(t, { ...guise, ...more });
  const sidebar = () => guise.viewport && tab.press("Menu");
  const panel = () => guise.viewport && tab.press("Details");
  return { ...tab, sidebar, panel, look: (screen) => tab.look(`${name}-${screen}`), close: () => tab.page.keyboard.press("Escape") };
}
