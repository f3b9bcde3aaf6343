// What a key press costs the main thread in a 10,000-word entry, beside the same text in a bare contenteditable.
// It adds the sample content and an entry to the site of CMS_TOKEN.
import { setTimeout as pause } from "node:timers/promises";
import { chromium } from "playwright-core";
import { api, block, create, span } from "./content.mjs";

const { CMS_URL, CMS_TOKEN, CHROMIUM = "/usr/bin/chromium" } = process.env;
const words = (count) => Array.from({ length: count }, (_, n) => ["the", "harbour", "was", "quiet", "before", "dawn", "and"][n % 7]).join(" ");

await api("POST /api/sample-content");
const content = Array.from({ length: 200 }, () => block([span(`${words(45)} `), span(words(5), "em")]));
const entry = await create("posts", { title: "Ten thousand words", content });

const browser = await chromium.launch({ executablePath: CHROMIUM });
const page = await browser.newPage({ extraHTTPHeaders: { Authorization: `Bearer ${CMS_TOKEN}` } });
const devtools = await page.context().newCDPSession(page);
await devtools.send("Performance.enable");
const busy = async () => (await devtools.send("Performance.getMetrics")).metrics.find(({ name }) => name === "TaskDuration").value * 1000;

/** All that the thread does until the next key counts: script, layout, painting, autosave and the copy on the device. */
async function typeInTheMiddle() {
  await page.locator(".prose p").nth(100).click();
  await pause(2000);
  const times = [];
  for (const letter of words(60)) {
    const before = await busy();
    await page.keyboard.press(letter);
    await pause(80);
    times.push((await busy()) - before);
  }
  times.sort((a, b) => a - b);
  return { median: times[times.length >> 1], p95: times[Math.floor(times.length * 0.95)], worst: times.at(-1) };
}

await page.goto(`${CMS_URL}/admin/content/posts/${entry.id}`);
const admin = await typeInTheMiddle();
await page.locator("[data-phase=saved]").waitFor();
// A copy has the same looks, and none of the editor's listeners.
await page.evaluate(() => document.getElementById("root").replaceWith(document.querySelector("main").cloneNode(true)));
const bare = await typeInTheMiddle();
await browser.close();

const rounded = (times) => Object.fromEntries(Object.entries(times).map(([name, time]) => [name, Number(time.toFixed(1))]));
console.table({ "admin, ms": rounded(admin), "bare, ms": rounded(bare), ratio: rounded({ median: admin.median / bare.median }) });
