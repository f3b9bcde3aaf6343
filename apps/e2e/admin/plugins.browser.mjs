// Installing, enabling and using plugins. AUDIT_LOG and WEBHOOK_NOTIFIER are the paths of EmDash's, from npm.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { until } from "../people.mjs";
import { visit } from "./browser.mjs";
import { api, collection, create, picture, reread } from "./content.mjs";
import { guises, open } from "./guises.mjs";

await collection("notes", [{ label: "Title", type: "string" }, { label: "Summary", type: "text" }]);

function bundle(more, backend = readFileSync(new URL("plugins.showcase.mjs", import.meta.url))) {
  const admin = {
    pages: [{ path: "/", label: "All blocks" }], widgets: [{ id: "broken", title: "Broken", size: "full" }], panels: [{ id: "side", title: "Side note", collections: ["notes"] }],
    settingsSchema: { "page.size": { type: "number", label: "Page size", min: 1 }, key: { type: "secret", label: "Key" } },
  };
  const folder = mkdtempSync(join(tmpdir(), "bundle-"));
  writeFileSync(join(folder, "manifest.json"), JSON.stringify({ id: "showcase", version: "1.0.0", capabilities: ["content:write"], admin, ...more }));
  writeFileSync(join(folder, "backend.js"), backend);
  const buffer = execFileSync("tar", ["czf", "-", "-C", folder, "manifest.json", "backend.js"]);
  rmSync(folder, { recursive: true });
  return { name: "plugin.tgz", mimeType: "application/gzip", buffer };
}

async function upload({ page, go }, file) {
  await go("/manage/plugin-bundles");
  await page.locator("input[type=file]").setInputFiles(file);
}

async function install(tab, file) {
  await upload(tab, file);
  await tab.press("Allow and install");
  await tab.find("link", "Go to this site's plugins").click();
}

const inRow = ({ page, say }, id, button) => page.getByRole("listitem", { name: id }).getByRole("button", { name: say(button), exact: true }).click();

async function enable(tab, file, id, consent) {
  await install(tab, file);
  await inRow(tab, id, "Enable");
  await tab.see(consent);
  await tab.answer({}, "Allow and enable");
}

test("EmDash's audit log shows a save on its page and its widget", async (t) => {
  const tab = await visit(t);
  await enable(tab, process.env.AUDIT_LOG, /audit.log/i, "Read every entry, drafts included.");
  const { id } = await create("notes", { title: "Watched" });
  await until(async () => (await api("GET /api/plugins/audit-log/recent")).entries.length > 0);
  await tab.find("link", "Audit History").click();
  await tab.find("cell", id).waitFor();
  await tab.look("plugin-audit");
  await tab.go("/");
  await tab.see(`notes/${id}`);
});

test("EmDash's webhook notifier saves its form", async (t) => {
  const tab = await visit(t);
  await enable(tab, process.env.WEBHOOK_NOTIFIER, /webhook.notifier/i, "Send what it knows to any host on the internet.");
  await tab.find("link", "Webhook Settings").click();
  await tab.enter({ "Enable Webhooks": false, "Events to Send": "Media uploads only" });
  await tab.press("Save Settings");
  await tab.see("Settings saved");
  await tab.look("plugin-notifier");
  assert.deepEqual(await api("GET /api/plugins/webhook-notifier/settings"), { webhookUrl: "", enabled: false, includeData: false, events: "media" });
});

test("blocks keep text as text, and send what is done in them", async (t) => {
  const tab = await visit(t);
  const { page, find, press, enter, see } = tab;
  await enable(tab, bundle(), "showcase", "It sees what is saved in any entry, drafts included");
  await find("link", "All blocks").click();
  await see("and <img src=x onerror=alert(1)>");
  assert.equal(await page.locator("main img[src=x]").count(), 0);
  assert.equal(await page.getByRole("note").count(), 4);
  await find("slider", "Chart").first().press("Home");
  assert.equal(await find("slider", "Chart").first().getAttribute("aria-valuetext"), "Jan 1, 2026, Series 3: 30, Series 5: 50");
  await enter({ Note: "once", Amount: "3", Advanced: true, Day: "2026-02-03", List: "Letters", Href: "/a" });
  await press("Count");
  await see('Got turn {"sort":');
  await press("Next page");
  await see('"cursor":"two"');
  await press("Wipe");
  await press("Yes");
  await see("Got wipe 7");
  await find("checkbox", "Green").check();
  await find("radio", "Red").check();
  await find("combobox", "Shade").pressSequentially("gr");
  await page.getByRole("listbox").getByText("Green").click();
  await press("Choose from the library");
  await page.getByRole("dialog").locator("input[type=file]").setInputFiles(picture("cover.webp"));
  await page.getByRole("dialog").waitFor({ state: "detached" });
  await press("Send");
  await see("Not this time");
  await press("Try again");
  await see("Taken");
  const { cover, ...sent } = JSON.parse((await page.getByText("Got send").innerText()).slice("Got send".length));
  assert.equal(cover, (await api("GET /api/media")).items[0].url);
  assert.deepEqual(sent, { note: "once", amount: 3, advanced: true, day: "2026-02-03", list: "a", colours: ["green"], tint: "red", shade: "green", links: [{ href: "/a" }] });

  const held = Promise.withResolvers();
  await page.route("**/showcase/admin", (route) => (route.request().postData().includes("slow") ? held.promise.then(() => route.continue()) : route.continue()));
  await press("Slow");
  await enter({ Filter: "Red" });
  await see('Got filter "red"');
  held.resolve();
  await page.locator("main [aria-busy=false]").waitFor();
  assert.equal(await page.getByText("Got slow").count(), 0);
});

test("the editor shows a plugin's panel, refusals and changes", async (t) => {
  const { page, edit, fill, press, see, phase, writes } = await visit(t);
  const entry = await create("notes", { title: "Plain" });
  await edit(entry);
  await see(`"id":"${entry.id}"`);
  await fill("Note", "Aside");
  await press("Send");
  await see('Got send {"note":"Aside"}');
  assert.deepEqual(writes.filter((write) => write.includes("/api/content")), []);
  const title = page.getByLabel("Title", { exact: true }).first();
  for (const [text, message] of [["Veto", "No vetoes"], ["Crash", "The plugin showcase failed."]]) {
    await title.fill(text);
    await see(message);
    assert.equal(await title.inputValue(), text);
  }
  await title.fill("(c) Us");
  await phase("saved");
  await title.pressSequentially(" all");
  await fill("Summary", "Later");
  await phase("saved");
  assert.equal(await title.inputValue(), "© Us all");
  assert.deepEqual((await reread(entry)).data, { title: "© Us all", summary: "Later" });
});

test("settings show errors at the field, and a secret is cleared", async (t) => {
  const tab = await visit(t);
  const stored = () => api("GET /api/admin/plugins/showcase/settings");
  await tab.go("/manage/plugins");
  await inRow(tab, "showcase", "Settings");
  await tab.fill("Page size", "0");
  await tab.press("Save");
  await tab.page.locator("[data-invalid]").getByText("must be at least 1").waitFor();
  await tab.answer({ "Page size": "5", Key: "hush" });
  assert.deepEqual((await stored()).secretsSet, { key: true });
  await inRow(tab, "showcase", "Settings");
  await tab.press("Clear");
  await tab.look("plugin-settings");
  await tab.answer({});
  const { values, secretsSet } = await stored();
  assert.deepEqual([values, secretsSet], [{ "page.size": 5 }, { key: false }]);
});

test("a rejected bundle names its line, and an update says what it adds", async (t) => {
  const tab = await visit(t);
  await upload(tab, bundle({ id: "sly" }, "\nexport default eval('1');"));
  await tab.see("backend.js:2");
  assert.equal(await tab.find("button", "Allow and install").count(), 0);
  await install(tab, bundle({ version: "1.1.0", capabilities: ["users:read"] }));
  await tab.press("Update to 1.1.0");
  await tab.page.locator("li", { hasText: "roles of members" }).getByText("New").waitFor();
});

for (const guise of guises) {
  test(`plugins' screens: ${guise.name}`, async (t) => {
    const { page, go, see, press, look, edit, panel } = await open(t, guise);
    await go("/plugins/showcase");
    await see("Launch");
    await look("plugin-blocks");
    await page.getByText("Wipe").evaluate((button) => button.scrollIntoView({ block: "center" }));
    await look("plugin-table");
    await go("/");
    await see("Out of order");
    await see("The plugin has nothing to show here.");
    await look("plugin-widgets");
    await edit(await create("notes", { title: guise.name }));
    await panel();
    await see("Got page_load");
    await look("plugin-panel");
    await go("/manage/plugins");
    await see("Last failure");
    await look("plugin-list");
    await press("Update to {version}", { version: "1.1.0" });
    await see("What it may do");
    await look("plugin-consent");
    await go("/manage/plugin-bundles");
    await see("Cannot be installed");
    await look("plugin-bundles");
    await page.getByRole("link", { name: "showcase" }).first().click();
    await see("SHA-256");
    await look("plugin-review");
  });
}

test("a revoked version says so, is uninstalled, and the audit log tells it", async (t) => {
  const tab = await visit(t);
  await tab.go("/manage/plugin-bundles");
  await tab.act("showcase 1.0.0", "Revoke");
  await tab.answer({ Reason: "It leaks" }, "Revoke for all sites");
  await tab.see("It leaks");
  await tab.go("/manage/plugins");
  await tab.see("An owner of this server has revoked this version");
  await tab.act("showcase", "Uninstall");
  await tab.answer({ "Also delete its settings and records, for good": true }, "Uninstall");
  assert.deepEqual((await api("GET /api/admin/plugins/showcase/settings")).values, {});
  await tab.go("/manage/audit");
  for (const words of ["The plugin showcase", "Plugin: uninstalled", "Plugin: enabled", "Plugin: settings changed"]) await tab.see(words);
});

test("an update is confirmed, and disabling a filter warns that what it withheld becomes public", async (t) => {
  const tab = await visit(t);
  const wall = (version) => bundle({ id: "wall", version, admin: {}, capabilities: ["hooks.delivery-filter:register"] }, 'export default { hooks: { "delivery:filter": () => [] } };');
  await enable(tab, wall("1.0.0"), "wall", "What it may do");
  await install(tab, wall("1.0.1"));
  await inRow(tab, "wall", "Update to 1.0.1");
  await tab.answer({}, "Allow and update");
  await inRow(tab, "wall", "Disable");
  await tab.see("whatever it withheld becomes public");
  await tab.answer({}, "Disable");
  const { item } = await api("GET /api/admin/plugins/wall");
  assert.deepEqual([item.version, item.status], ["1.0.1", "disabled"]);
});
