// Hearts, insights and autobuild, on the example site and in the admin.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { until } from "../people.mjs";
import { visit } from "./browser.mjs";
import { api, block, create, publish } from "./content.mjs";
import { startExample } from "./example.mjs";

const { CMS_URL, DEPLOY_HOOK } = process.env;
await api("POST /api/sample-content");
for (const id of ["hearts", "insights", "autobuild"]) await api(`POST /api/admin/plugins/${id}/enable`);
const site = await startExample({ CMS_PLUGINS: "hearts,insights,autobuild" });
const long = await publish(await create("posts", { title: "A <long> read", content: Array.from({ length: 80 }, (_, n) => block(`Paragraph ${n}`)) }));
const address = `${site}/posts/${long.slug}`;

/** A browser that does not say it is driven by a program, unless `says` does. */
async function reader(t, says = {}) {
  const tab = await visit(t, { as: null, userAgent: `Mozilla/5.0 (${t.name.length})` });
  await tab.context.addInitScript((values) => Object.entries(values).forEach(([name, value]) => Object.defineProperty(navigator, name, { value })), { webdriver: false, ...says });
  return tab;
}

test("a heart is given, kept and taken back, and shows in the admin", async (t) => {
  const { page, find, look } = await visit(t, { as: null });
  await page.goto(`${site}/posts/the-long-way-round`);
  await find("button", "Like this: 0").click();
  await page.getByRole("button", { name: "Like this: 1", pressed: true }).waitFor();
  await page.reload();
  await page.getByRole("button", { name: "Like this: 1", pressed: true }).scrollIntoViewIfNeeded();
  await look("hearts-button");
  const admin = await visit(t);
  await admin.go("/plugins/hearts/");
  await admin.page.getByRole("row", { name: /The long way round posts 1/i }).waitFor();
  await admin.look("hearts-admin");
  await find("button", "Like this: 1").click();
  await page.getByRole("button", { name: "Like this: 0", pressed: false }).waitFor();
});

test("the beacon is silent for somebody who asks not to be tracked", async (t) => {
  for (const says of [{ doNotTrack: "1" }, { globalPrivacyControl: true }, { webdriver: true }, {}]) {
    const { page, context } = await reader(t, says);
    await context.addInitScript(() => (navigator.sendBeacon = () => (window.hasSent = true)));
    await page.goto(address);
    assert.equal(await page.evaluate(() => window.hasSent ?? false), Object.keys(says).length === 0, JSON.stringify(says));
  }
});

test("a reading is counted with no cookie, and the admin shows it", async (t) => {
  const { page, context, find } = await reader(t);
  await page.clock.install();
  await page.goto(address, { referer: "http://news.example/story?user=7" });
  await page.clock.runFor(20_000);
  await page.getByText("Paragraph 68").evaluate((paragraph) => paragraph.scrollIntoView({ block: "end" }));
  await page.keyboard.press("Shift");
  // Of these, the first 30 are attention.
  await page.clock.runFor(300_000);
  await find("link", "All posts").click();
  const stats = () => api("GET /api/plugins/insights/stats");
  await until(async () => (await stats()).totals.clicks > 0);
  const { totals: { attentionSeconds, ...totals }, referrers, targets } = await stats();
  assert.deepEqual([totals, referrers, targets], [{ views: 1, visitors: 1, engagedViews: 1, reads: 1, clicks: 1, scroll: [1, 1, 1, 0] }, [{ name: "news.example", count: 1 }], [{ name: "/", count: 1 }]]);
  assert.ok(attentionSeconds >= 50 && attentionSeconds < 150, `${attentionSeconds} seconds`);
  assert.deepEqual([await context.cookies(), await page.evaluate(() => localStorage.length + sessionStorage.length)], [[], 0]);

  const admin = await visit(t, { viewport: { width: 1280, height: 1150 } });
  await admin.go("/plugins/insights/");
  await admin.find("cell", "A <long> read").waitFor();
  await admin.find("cell", "news.example").waitFor();
  await Promise.all([admin.page.waitForResponse(`${CMS_URL}/api/plugins/insights/admin`), admin.enter({ Period: "The last 7 days" })]);
  await admin.look("insights-page");
  const [file] = await Promise.all([admin.page.waitForEvent("download"), admin.press("Download today's events")]);
  assert.match(file.suggestedFilename(), /^events-[\d-]+\.csv$/);
  assert.match(readFileSync(await file.path(), "utf8"), /,click,\/\n/);
  await admin.go("/");
  await admin.see("Visitors");
  await admin.look("insights-widget");
  await admin.edit(long);
  await admin.find("meter", "To 75%").waitFor();
  await admin.look("insights-panel");
});

test("a deploy hook is checked, masked and called", async (t) => {
  const { page, go, enter, press, see, find, look } = await visit(t);
  await go("/plugins/autobuild/");
  await see("There is no deploy hook yet");
  await enter({ "Deploy hook URL": DEPLOY_HOOK.replace("https", "http"), Posts: true });
  await press("Save");
  await see("must be an address that starts with https://");
  await enter({ "Deploy hook URL": DEPLOY_HOOK });
  await press("Save");
  await press("Build now");
  await find("cell", "Accepted").waitFor();
  await look("autobuild");
  assert.doesNotMatch(await page.content(), /s3cret/);
  await page.goto(address);
  await see("Last rebuilt");
});
