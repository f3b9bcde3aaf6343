// The editor's suggestions and a bundle's AI review. The provider shouts back what it is sent; ai_test.go has its other answers.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { until } from "../people.mjs";
import { visit } from "./browser.mjs";
import { api, block, collection, create, outline, picture, reread, span } from "./content.mjs";

const { CMS_URL, CMS_TOKEN, PROVIDER } = process.env;
const provider = (path) => fetch(PROVIDER + path, { signal: AbortSignal.timeout(60_000) });

await api("POST /api/settings", { locales: ["en", "de"] });
await collection("stories", [{ label: "Title", type: "string" }, { label: "Excerpt", type: "text" }, { label: "Body", type: "portableText" }, { label: "Cover", type: "image" }]);
const form = new FormData();
form.set("file", new File([picture().buffer], "dawn.webp"));
const { item: photo } = (await (await fetch(`${CMS_URL}/api/media`, { method: "POST", headers: { Authorization: `Bearer ${CMS_TOKEN}` }, body: form })).json()).data;

const story = () =>
  create("stories", {
    title: "The harbour",
    cover: { id: photo.id },
    body: [
      block([span("Boats leave at "), span("first light", "link"), span(" each day.")], { markDefs: [{ _key: "link", _type: "link", href: "/tides" }] }),
      block("Nets dry on the quay.", { listItem: "bullet", level: 1 }),
      { _type: "image", _key: "photo", asset: { _ref: photo.id, url: photo.url }, caption: "The bay" },
    ],
  });
const untouched = ["Boats leave at [/tides:first light] each day.", "bullet1 Nets dry on the quay.", "<image>"];
const heard = (tab, text) => tab.find("region", "Suggestion").getByText(text).waitFor();
const stored = (entry, holds) => until(async () => holds((await reread(entry)).data));

test("a rewrite of the selection streams in, keeps its link, and is applied only when accepted", async (t) => {
  const [tab, entry] = [await visit(t), await story()];
  await tab.edit(entry);
  await tab.after("each day");
  await tab.page.keyboard.press("Shift+Home");
  await tab.press("Rewrite with AI");
  await tab.see("This rewrites what is selected. Links and formatting stay.");

  await tab.enter({ "Other wishes": "at length" });
  await tab.press("Suggest");
  await tab.see("The model's answer was incomplete or malformed, so nothing is suggested.");
  assert.equal(await tab.find("button", "Accept").count(), 0);

  await tab.enter({ "Other wishes": "slowly" });
  await tab.press("Suggest");
  await heard(tab, "BOATS LEAVE AT FIRST LIGHT");
  assert.equal(await tab.find("button", "Accept").count(), 0);
  await tab.press("Stop");
  await provider("/left");

  await tab.press("Suggest");
  await heard(tab, "EACH DAY");
  await provider("/release");
  await tab.find("button", "Accept").waitFor();
  await tab.look("ai-rewrite");
  assert.deepEqual(outline((await reread(entry)).data.body), untouched);
  await tab.press("Accept");
  await stored(entry, ({ body }) => outline(body)[0] !== untouched[0]);
  assert.deepEqual(outline((await reread(entry)).data.body), untouched.with(0, "BOATS LEAVE AT [/tides:FIRST LIGHT] EACH DAY."));
});

test("a suggestion gives way to a colleague's edit of its text", async (t) => {
  const [tab, other, entry] = [await visit(t), await visit(t), await story()];
  await tab.edit(entry);
  await other.edit(entry);
  const refused = async () => {
    await tab.press("Accept");
    await tab.see("The text was edited after you asked, and the edit is kept. Ask for a new suggestion.");
  };

  await tab.choose("Ask AI", "Rewrite a field");
  await tab.press("Suggest");
  await heard(tab, "THE HARBOUR");
  await other.fill("Title", "The old harbour");
  await until(async () => (await tab.page.title()).includes("The old harbour"));
  await refused();
  await tab.press("Suggest again");
  await heard(tab, "THE OLD HARBOUR");
  await tab.press("Accept");
  await stored(entry, ({ title }) => title === "THE OLD HARBOUR");

  await tab.press("Rewrite with AI");
  await tab.press("Suggest");
  await heard(tab, "NETS DRY");
  await other.after("Nets dry");
  await other.page.keyboard.type(" Slowly.");
  await tab.page.locator(".prose").getByText("Slowly.").waitFor();
  await refused();
  await tab.look("ai-stale");
  await tab.press("Suggest again");
  await heard(tab, "SLOWLY.");
  await tab.press("Accept");
  await other.page.locator(".prose").getByText("NETS DRY ON THE QUAY. SLOWLY.").waitFor();
});

test("a summary is text, and alternative text is suggested wherever it is written", async (t) => {
  const [tab, entry] = [await visit(t), await story()];
  await tab.edit(entry);
  await tab.choose("Ask AI", "Summarise the entry");
  await tab.press("Suggest");
  await heard(tab, "<img src=x onerror=alert(1)>");
  await tab.press("Accept");
  await stored(entry, ({ excerpt }) => excerpt === "In short: <img src=x onerror=alert(1)> boats.");

  const alt = "Dawn over the sea.";
  for (const place of [0, 1]) {
    await tab.find("button", "Suggest alternative text").nth(place).click();
    await tab.find("button", "Accept").waitFor();
    await tab.look("ai-alt-text");
    await tab.answer({}, "Accept");
  }
  await stored(entry, ({ body, cover }) => body[2].alt === alt && cover.alt === alt);
  await tab.look("ai-editor");

  await tab.go("/media");
  await tab.page.getByText("dawn.webp").click();
  await tab.press("Suggest alternative text");
  await tab.press("Accept");
  assert.equal((await api(`GET /api/media/${photo.id}`)).item.alt, null);
  await tab.press("Save");
  await until(async () => (await api(`GET /api/media/${photo.id}`)).item.alt === alt);
});

test("a translation becomes a draft with the same structure, in Arabic on a phone too", async (t) => {
  const [tab, entry] = [await visit(t, { language: "ar", viewport: { width: 390, height: 780 } }), await story()];
  const german = async () => (await api(`GET /api/content/stories?locale=de`)).items;
  await tab.edit(entry);
  await tab.look("ai-phone");
  await tab.choose("Ask AI", "Translate the entry");
  await tab.press("Suggest");
  await tab.find("button", "Accept as a draft").waitFor();
  await tab.look("ai-translation");
  assert.deepEqual(await german(), []);
  await tab.press("Accept as a draft");
  await tab.page.waitForURL(/beside=/);
  const [{ status, data }] = await german();
  const source = (await reread(entry)).data.body;
  const inCapitals = JSON.parse(JSON.stringify(source), (key, value) => (key === "text" || key === "caption" ? value.toUpperCase() : value));
  assert.deepEqual([status, data.title, data.cover.id, data.body], ["draft", "THE HARBOUR", photo.id, inCapitals]);
});

function bundle(id) {
  const folder = mkdtempSync(join(tmpdir(), "bundle-"));
  writeFileSync(join(folder, "manifest.json"), JSON.stringify({ id, version: "1.0.0", capabilities: ["ai:generate"] }));
  writeFileSync(join(folder, "backend.js"), "export default {};");
  execFileSync("tar", ["czf", "plugin.tgz", "manifest.json", "backend.js"], { cwd: folder });
  return join(folder, "plugin.tgz");
}

test("a bundle's AI review shows beside its scan, and one that fails holds it back", async (t) => {
  const tab = await visit(t);
  for (const [id, shown, installable] of [["curious", "It <b>spends</b> the quota.", true], ["baffling", "Incomplete", false]]) {
    await tab.go("/manage/plugin-bundles");
    await tab.page.locator("input[type=file]").first().setInputFiles(bundle(id));
    await tab.see("Send what it knows to the server's AI provider, within the site's quota.");
    await tab.press("Ask for an AI review");
    await tab.find("region", "AI review").getByText(shown).waitFor();
    assert.equal(await tab.find("button", "Allow and install").isEnabled(), installable);
    await tab.look(`ai-bundle-${id}`);
  }
});

test("an owner turns it off for a site, which then shows no control and loads no dialog", async (t) => {
  const [tab, entry] = [await visit(t), await story()];
  await tab.go("/manage/sites");
  await tab.page.getByRole("button", { name: /^Actions for/ }).click();
  await tab.find("menuitem", "Edit").click();
  await tab.see("AI requests today");
  await tab.look("ai-quota");
  await tab.answer({ "Most AI requests a day": "0" });

  const scripts = [];
  tab.page.on("request", (request) => scripts.push(request.url()));
  await Promise.all([tab.page.waitForResponse("**/api/ai"), tab.edit(entry)]);
  await tab.find("button", "Bold").waitFor();
  assert.equal(await tab.page.getByRole("button", { name: /\bAI\b|^Suggest/ }).count(), 0);
  assert.deepEqual(scripts.filter((url) => /Suggestion|EntryDialog|AltText|RewriteSelection/.test(url)), []);
});
