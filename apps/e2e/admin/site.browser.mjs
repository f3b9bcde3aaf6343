// A site on the client: the example, the editor's preview of it, and the webhooks that would rebuild it.
import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { test } from "node:test";
import { createClient } from "../../../packages/client/src/index.ts";
import { until } from "../people.mjs";
import { visit } from "./browser.mjs";
import { api, block, collection, create, pathOf, publish, reread } from "./content.mjs";
import { startExample } from "./example.mjs";
import { guises, open } from "./guises.mjs";

const { CMS_URL, RECEIVER } = process.env;
await api("POST /api/sample-content");
const walk = await reread({ type: "posts", id: "the-long-way-round" });

const site = await startExample();

async function listening(t, port, handler) {
  const server = createServer(handler).listen(port, "127.0.0.1");
  t.after(() => server.close().closeAllConnections());
  await once(server, "listening");
  return `http://127.0.0.1:${server.address().port}`;
}

test("the client speaks the whole query language, and tells absence from refusal", async () => {
  const cms = createClient({ url: `${CMS_URL}/`, site: "default" });
  await collection("prices", [{ label: "Title", type: "string" }, { label: "Amount", type: "number" }], { delivery: "token" });
  for (const [title, amount] of [["A, B & \\", 1], ["C", 2], ["D", 3], ["E", null]]) await publish(await create("prices", { title, amount }));
  const holder = createClient({ url: CMS_URL, token: (await api("POST /api/tokens", { name: "Site", scopes: ["delivery:read"] })).token });
  const titles = async (options) => (await Array.fromAsync(holder.all("prices", options))).map(({ data }) => data.title);
  assert.deepEqual(await titles({ limit: 1, sort: ["-amount"], filter: { amount: { in: [1, 3] }, publishedAt: { gt: new Date(0) } } }), ["D", "A, B & \\"]);
  assert.deepEqual([await titles({ filter: { title: { in: ["A, B & \\"] } } }), await titles({ filter: { amount: null } })], [["A, B & \\"], ["E"]]);
  await assert.rejects(cms.list("prices"), { name: "PilcrowError", status: 404, code: "COLLECTION_NOT_FOUND" });
  await assert.rejects(cms.list("posts", { sort: ["nope"] }), { code: "VALIDATION_ERROR", message: /nope/ });
  await assert.rejects(createClient({ url: site }).list("posts"), { code: "HTTP_ERROR" });
  assert.deepEqual(await Promise.all([...["a/b?", "", "..", "none"].map((slug) => cms.get("posts", slug)), cms.preview("posts", "old"), cms.menu("none"), cms.widgetArea("none")]), Array(7).fill(null));
  assert.equal((await cms.search("ridge", { collections: ["posts"] })).items[0].id, walk.id);
  assert.match((await cms.resolve(`/posts/${walk.slug}`, { format: "html" })).entry.data.content, /^<p>There are two ways/);
  assert.match((await cms.section("thanks", { format: "markdown" })).content, /^### Thanks/);
  assert.ok((await cms.taxonomy("category")).terms.some(({ slug, count }) => slug === "walking" && count > 0));

  const [release, coming] = [`/api/releases/${(await api("POST /api/releases", { name: "Next" })).item.id}`, await create("posts", { title: "Coming" })];
  await api(`POST ${release}/entries`, { entries: [{ collection: "posts", id: coming.id }] });
  const ahead = cms.afterRelease((await api(`POST ${release}/preview-url`)).token);
  assert.deepEqual([(await ahead.get("posts", "coming")).id, (await ahead.get("posts", walk.slug)).id, (await ahead.list("posts")).items.map(({ id }) => id)], [coming.id, walk.id, [coming.id]]);
});

test("the client's stream misses nothing when its connection breaks", async () => {
  const [stop, cuts, slugs] = [new AbortController(), [], []];
  const breakable = async (address, options) => {
    const cut = new AbortController();
    const response = await fetch(address, { ...options, signal: AbortSignal.any([options.signal, cut.signal]) });
    cuts.push(cut);
    return response;
  };
  const following = (async () => {
    for await (const { slug } of createClient({ url: CMS_URL, fetch: breakable }).changes({ signal: stop.signal })) slugs.push(slug);
  })();
  await until(() => cuts.length);
  await publish(await create("pages", { title: "Before" }));
  await until(() => slugs.length);
  cuts[0].abort();
  await publish(await create("pages", { title: "During" }));
  await until(() => slugs.length > 1);
  stop.abort();
  await following;
  assert.deepEqual([slugs, cuts.length], [["before", "during"], 2]);
});

test("the example shows a list, a post and a feed, and no draft", async (t) => {
  const { page, find, arrive, look } = await visit(t, { as: null });
  const draft = await create("posts", { title: "<b>Bold</b> & new", content: [block("<script>x</script>")] });
  assert.equal((await page.goto(`${site}/posts/${draft.slug}`)).status(), 404);
  await publish(draft);
  await page.goto(site);
  await look("example-list");
  assert.match(await (await fetch(await find("link", "Feed").getAttribute("href"))).text(), /<rss[^]*The long way round/);
  await find("link", "<b>Bold</b> & new").click();
  await page.getByText("<script>x</script>").waitFor();
  await page.goto(`${site}/posts/${walk.slug}`);
  await arrive("What to carry");
  await page.waitForFunction(() => document.images[0].naturalWidth > 0);
  await look("example-post");
  for (const path of ["/posts/%ff", "/?cursor=x", `/posts/${walk.slug}?_preview=old`]) assert.equal((await page.goto(site + path)).status(), 404, path);
});

test("without an address the preview is plain", async (t) => {
  for (const guise of guises) {
    const { page, edit, press, say, look } = await open(t, guise);
    await edit(walk);
    await press("Preview");
    await page.getByRole("complementary", { name: say("Preview") }).getByRole("heading", { name: "What to carry" }).waitFor();
    await look("preview-plain");
  }
});

test("the preview pane follows the draft on the site, and keeps its place", async (t) => {
  await api("POST /api/settings", { url: site });
  const { page, edit, press, fill, phase, look } = await visit(t, { permissions: ["clipboard-read", "clipboard-write"] });
  await edit(walk);
  await press("Preview");
  const frame = page.frameLocator("iframe");
  await frame.getByText("This is a preview of a draft.").waitFor();
  await look("preview");
  const pane = await page.locator("iframe").elementHandle();
  for (const title of ["The longer way", "The longest way"]) {
    await fill("Title", title);
    await frame.getByRole("heading", { name: title }).waitFor();
  }
  await phase("saved");
  assert.ok(await pane.evaluate((element) => element.isConnected), "the page was told, and not replaced");
  assert.doesNotMatch(await (await fetch(`${site}/posts/${walk.slug}`)).text(), /longest/);
  await press("Copy a link to share");
  assert.match(await (await fetch(await until(() => page.evaluate(() => navigator.clipboard.readText())))).text(), /The longest way/);
  await api(`POST ${pathOf(walk)}/discard-draft`);
});

test("a site that knows nothing of the pane is loaded anew after each save", async (t) => {
  const cms = createClient({ url: CMS_URL });
  const url = await listening(t, 0, async (request, response) => {
    const draft = await cms.preview("pages", new URL(request.url, site).searchParams.get("_preview") ?? "none");
    response.writeHead(200, { "Content-Type": "text/plain" }).end(draft?.data.title);
  });
  await api("POST /api/settings", { url });
  const { page, go, press, fill, see } = await visit(t);
  await go("/content/pages/new");
  await press("Preview");
  await see("The preview begins once the entry is saved.");
  for (const title of ["First words", "Second thoughts"]) {
    await fill("Title", title);
    await page.frameLocator("iframe").getByText(title).waitFor();
  }
});

test("a webhook is added, logs what it sends, and sends it again", async (t) => {
  const received = [];
  const url = await listening(t, RECEIVER.split(":")[1], (request, response) => {
    received.push(request.headers["webhook-id"]);
    response.end("Thank you");
  });
  const { page, go, find, press, enter, answer, act, see } = await visit(t);
  await go("/manage/webhooks");
  await press("New webhook");
  await enter({ Address: `ftp://${RECEIVER}` });
  await press("Save");
  await page.getByRole("dialog").locator("[data-invalid]").waitFor();
  await answer({ Address: url, Name: "Rebuild" });
  assert.match(await page.getByLabel("Secret").inputValue(), /^whsec_/);
  await page.keyboard.press("Escape");
  await publish(await create("pages", { title: "Announced" }));
  await find("link", "Rebuild").click();
  await page.getByRole("cell", { name: "Delivered" }).waitFor();
  await act("content.published", "Send again");
  await until(() => received.length === 2);
  assert.equal(received[0], received[1]);
  for (const guise of guises) {
    const tab = await open(t, guise);
    await tab.go("/manage/webhooks");
    await tab.press("New webhook");
    await tab.page.getByRole("dialog").waitFor();
    await tab.look("webhook-form");
    await tab.close();
    await tab.find("link", "Rebuild").waitFor();
    await tab.look("webhooks");
    await tab.find("link", "Rebuild").click();
    await tab.find("button", "content.published").first().waitFor();
    await tab.look("webhook-log");
  }
  await press("content.published");
  assert.match(await find("textbox", "Message").inputValue(), /"slug": "announced"/);
  await page.keyboard.press("Escape");
  await act("Rebuild", "Edit");
  await answer({ "Send messages": false });
  await see("This webhook is turned off");
});
