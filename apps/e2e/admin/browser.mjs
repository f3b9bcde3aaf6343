// A real Chromium at the admin. SCREENSHOTS names a folder to keep a picture of each screen in.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after } from "node:test";
import axe from "axe-core";
import { chromium } from "playwright-core";

const { CMS_URL, CHROMIUM, SCREENSHOTS } = process.env;
export const owner = { email: "owner@example.com", password: "long enough" };

// The proxy's certificate is its own, and passkeys refuse a page with a certificate error.
const browser = await chromium.launch({ executablePath: CHROMIUM, args: CMS_URL.startsWith("https") ? ["--ignore-certificate-errors"] : [] });
after(() => browser.close());

function catalogue(language) {
  const text = readFileSync(new URL(`../../admin/src/i18n/catalogues/${language}.po`, import.meta.url), "utf8");
  return new Map([...text.matchAll(/^msgid "(.+)"\nmsgstr "(.+)"/gm)].map(([, message, translation]) => [message, translation]));
}

/** A tab, driven by the English names of things whatever language it shows. */
function drive(page, language) {
  const words = catalogue(language);
  const say = (message, values = {}) => (words.get(message) ?? message).replace(/\{(\w+)\}/g, (_, name) => values[name]);
  const find = (role, name, values) => page.getByRole(role, { name: say(name, values), exact: true });
  const writes = [];
  // Asking for a room's token changes nothing.
  page.on("request", (request) => request.method() !== "GET" && !/\/api\/collaboration\/.+\/token$/.test(request.url()) && writes.push(`${request.method()} ${new URL(request.url()).pathname}`));
  const tab = {
    page, say, find, writes,
    go: (path) => page.goto(`${CMS_URL}/admin${path}`),
    press: (name, values) => find("button", name, values).last().click(),
    fill: (label, text) => page.getByLabel(say(label), { exact: true }).last().fill(text),
    see: (text, values) => page.getByText(say(text, values)).first().waitFor(),
    arrive: (heading, values) => find("heading", heading, values).waitFor(),
    phase: (phase) => page.locator(`[data-phase=${phase}]`).waitFor(),
    async choose(menu, item, values) {
      await tab.press(menu, values);
      await find("menuitem", item).click();
    },
    act: (title, item) => tab.choose("Actions for {title}", item, { title }),
    /** Fills in the dialog on top, sends it, and waits for it to close. A text is typed or picked, and true ticks. */
    async answer(answers, button = "Save") {
      await page.getByRole("dialog").last().waitFor();
      const dialog = await page.getByRole("dialog").last().elementHandle();
      await tab.enter(answers);
      await tab.press(button);
      await dialog.waitForElementState("hidden");
    },
    async enter(answers) {
      const place = page.locator("main, [role=dialog]").last();
      for (const [label, value] of Object.entries(answers)) {
        const control = place.getByLabel(say(label), { exact: true });
        if (typeof value === "boolean") await control.setChecked(value);
        else if (await control.evaluate(({ localName }) => localName === "select")) await control.selectOption({ label: say(value) });
        else await control.fill(value);
      }
    },
    /** Drags a row by its handle, to a share of another row's height. */
    async drag(name, onto, share) {
      await find("button", "Move {name}", { name }).hover();
      await page.mouse.down();
      const { x, y, height } = await page.locator("li", { has: find("button", "Move {name}", { name: onto }) }).boundingBox();
      await page.mouse.move(x + 100, y + height * share, { steps: 3 });
      await page.mouse.up();
    },
    async edit(entry) {
      await tab.go(`/content/${entry.type}/${entry.id}`);
      await tab.phase("saved");
    },
    async addPasskey(account) {
      await tab.choose(account, "Your account");
      await tab.press("Add a passkey");
      await tab.answer({ Name: "Laptop" }, "Continue");
      await find("rowheader", "Laptop").waitFor();
    },
    /** Puts the caret at the end of a paragraph. */
    async after(text) {
      await page.locator(".prose[contenteditable=true]").getByText(text).click();
      await page.keyboard.press("End");
    },
    /** Holds the screen to WCAG 2.1 AA and to the window's width. */
    async look(name) {
      await page.evaluate(() => Promise.all([document.fonts.ready, ...document.getAnimations().map((animation) => animation.finished.catch(() => {}))]));
      if (SCREENSHOTS) await page.waitForLoadState("networkidle").then(() => page.waitForTimeout(300)).then(() => page.screenshot({ path: join(SCREENSHOTS, `${name}.png`) }));
      if (await page.evaluate(() => !window.axe)) await page.evaluate(axe.source);
      const { violations } = await page.evaluate(() => window.axe.run({ runOnly: ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"], resultTypes: ["violations"], preload: false }));
      assert.deepEqual(violations.flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${name}: ${id}: ${html}\n${failureSummary}`)), []);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth - innerWidth), 0, `${name} is wider than the window`);
    },
  };
  return tab;
}

/** Opens a browser for one test, which fails on any script error or breach of the content security policy. */
export async function visit(t, { as = owner, language = "en", ...options } = {}) {
  const context = await browser.newContext({ viewport: { width: 1280, height: 800 }, locale: language, ...options });
  context.setDefaultTimeout(Number(process.env.PATIENCE ?? 60_000));
  const faults = [];
  context.on("weberror", (error) => faults.push(error.error().stack));
  context.on("console", (message) => message.text().includes("Content Security Policy") && faults.push(message.text()));
  t.after(async () => {
    if (SCREENSHOTS && !t.passed) await context.pages().at(-1)?.screenshot({ path: join(SCREENSHOTS, `failed-${t.name.replace(/\W+/g, "-").slice(0, 30)}.png`) });
    await context.close();
    assert.deepEqual(faults, []);
  });
  /** Calls the API with this browser's session. */
  async function call(route, data) {
    const [method, path] = route.split(" ");
    const reply = await context.request.fetch(CMS_URL + path, { method, data, headers: { "X-Pilcrow-Request": "1" } });
    assert.ok(reply.ok(), await reply.text());
    return (await reply.json()).data;
  }
  if (as) await call("POST /api/auth/login", as);
  const newTab = async () => drive(await context.newPage(), language);
  return { ...(await newTab()), context, call, newTab };
}
