// The monitor watches the example site, which tells it of its deploy.
import assert from "node:assert/strict";
import { test } from "node:test";
import { until } from "../people.mjs";
import { visit } from "./browser.mjs";
import { api } from "./content.mjs";
import { startExample } from "./example.mjs";

const { SITE_PORT } = process.env;
await api("POST /api/sample-content");
await api("POST /api/settings", { url: `http://127.0.0.1:${SITE_PORT}` });
await api("POST /api/admin/plugins/monitor/enable");
const measured = (count) => until(async () => (await api("GET /api/plugins/monitor/summary")).items.every(({ measurements }) => measurements === count));

test("pages are chosen, measured after a deploy and by hand, and charted", async (t) => {
  const { page, go, find, fill, press, see, look } = await visit(t, { viewport: { width: 1280, height: 1400 } });
  await go("/plugins/monitor/");
  await page.getByLabel("one path on each line").fill("posts");
  await press("Save");
  await see("must be paths such as");
  await page.getByLabel("one path on each line").fill("/\n/posts/the-long-way-round");
  await press("Save");
  await see("are being measured");
  await measured(1);

  await find("tab", "Set-up").click();
  await press("Make a new token");
  await press("Make it");
  const token = await page.getByText(/^monitor_\w+$/).textContent();
  await look("monitor-setup");
  await startExample({ PORT: SITE_PORT, CMS_PLUGINS: "monitor", MONITOR_TOKEN: token, COMMIT: "0a1b2c3d4e5f" });
  await measured(2);

  await find("tab", "Measure now").click();
  await fill("Path", "/posts/the-long-way-round");
  await press("Measure");
  await see("Warm median, ms");
  await look("monitor-by-hand");
  await go("/plugins/monitor/");
  await find("cell", "deploy 0a1b2c3").waitFor();
  await find("cell", "cms").first().waitFor();
  await page.locator("svg").getByText("0a1b2c3").first().waitFor();
  await page.locator("svg").getByText("Threshold").first().waitFor();
  assert.equal(await find("cell", "manual").count(), 0);
  await look("monitor-trends");
});
