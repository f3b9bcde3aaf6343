// Importing, exporting and backing up.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { until } from "../people.mjs";
import { visit } from "./browser.mjs";
import { api, collection, delivered, reread } from "./content.mjs";
import { guises, open } from "./guises.mjs";

const body = `<!-- wp:paragraph --><p>Plain, <strong>bold</strong>, H<sub>2</sub>O and <a href="https://example.com/" target="_blank">a link</a>.</p><!-- /wp:paragraph -->
<ol><li>One<ul><li>Under it</li></ul></li></ol><blockquote><p>Quoted</p></blockquote><pre class="language-go">x := 1</pre><hr>
<table><tr><th colspan="2">Head</th></tr><tr><td>A</td><td></td></tr></table><dl><dt>Term</dt><dd>Meaning</dd></dl>
<!-- wp:embed {"url":"https://youtu.be/x"} --><figure></figure><!-- /wp:embed --><!-- wp:archives /--><p>The end</p>`;
const item = (id, title, status, content) => `<item><title>${title}</title><link>https://old.example/${id}/</link><content:encoded><![CDATA[${content}]]></content:encoded>
<wp:post_id>${id}</wp:post_id><wp:post_type>post</wp:post_type><wp:status>${status}</wp:status></item>`;
const wxr = `<?xml version="1.0"?><rss><channel><wp:wxr_version>1.2</wp:wxr_version>${item(1, "Every block", "publish", body)}${item(2, "A secret", "private", "Hush")}</channel></rss>`;

async function choose({ page, go, press }, name, text) {
  await go("/manage/import");
  const chooser = page.waitForEvent("filechooser");
  await press("Choose a file");
  await (await chooser).setFiles({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
}

async function saved({ page }, click) {
  const download = page.waitForEvent("download");
  await click();
  return readFileSync(await (await download).path(), "latin1");
}

test("a WordPress export is previewed, imported and reported", async (t) => {
  const tab = await visit(t);
  await choose(tab, "blog.xml", wxr);
  await tab.see("What will be imported");
  await tab.find("rowheader", "Every block").waitFor();
  assert.deepEqual((await api("GET /api/schema/collections")).items, []);
  await tab.press("Start the import");
  await tab.see("The import is done.");
  await tab.page.getByText("posts that were not public").click();
  await tab.see("A secret");
  await tab.find("link", "Posts").waitFor();
  assert.equal((await delivered("posts", "every-block")).data.title, "Every block");
});

test("an imported post opens and saves with only the edit changed", async (t) => {
  const { page, edit, after, writes } = await visit(t);
  const before = await reread({ type: "posts", id: "every-block" });
  assert.equal(before.data.content.length, 11);
  await edit(before);
  assert.deepEqual(writes.filter((write) => write.startsWith("PUT")), []);
  await after("The end");
  await page.keyboard.type("!");
  await until(async () => (await reread(before)).data.content.at(-1).children[0].text === "The end!");
  assert.deepEqual((await reread(before)).data.content.slice(0, -1), before.data.content.slice(0, -1));
});

const sheet = "Price list\n\nArticle;Since;Price\nTea;01/02/2030;1,50\n=Cake;03/04/2030;2\n";

test("a spreadsheet's columns are chosen, and what is ambiguous is asked", async (t) => {
  await collection("goods", [{ label: "Title", type: "string" }, { label: "Since", type: "date" }, { label: "Price", type: "number" }]);
  const tab = await visit(t);
  await choose(tab, "list.csv", sheet);
  await tab.see("Goods");
  await tab.enter({ Collection: "Goods" });
  await tab.press("Show a preview");
  await tab.see(`row 4, column "Since": "01/02/2030" is ambiguous`);
  await tab.enter({ Dates: "Day first", "What Article fills": "Title" });
  await tab.press("Show a preview");
  await tab.press("Start the import");
  await tab.see("The import is done.");
  assert.deepEqual((await reread({ type: "goods", id: "tea" })).data, { title: "Tea", since: "2030-02-01", price: 1.5 });
});

test("a file of no known kind is refused with the reason", async (t) => {
  const tab = await visit(t);
  await choose(tab, "paper.pdf", "%PDF-1.4");
  await tab.see("This is application/pdf.");
});

test("a collection, the site and a backup are downloaded", async (t) => {
  const tab = await visit(t);
  await tab.go("/content/goods");
  assert.match(await saved(tab, () => tab.choose("Export", "CSV")), /,draft,'=Cake,2030-04-03,2,/);
  await tab.go("/manage/export");
  assert.match(await saved(tab, () => tab.press("Download the archive")), /^PK[^]*manifest\.json/);
  assert.equal(JSON.parse(await saved(tab, () => tab.press("Download the seed"))).content.goods.length, 2);
  await tab.go("/manage/backups");
  await tab.press("Back up now");
  await tab.page.getByRole("rowheader").waitFor();
  const [{ name }] = (await api("GET /api/backups")).items;
  assert.match(await saved(tab, () => tab.act(name, "Download")), /^PK[^]*instance\/accounts/);
});

for (const guise of guises) {
  test(`moving in and out: ${guise.name}`, async (t) => {
    const tab = await open(t, guise);
    await choose(tab, "goods.csv", sheet.replaceAll("/", ".").replace("Article", "Title").replace("Tea", "Coffee"));
    await tab.see("What will be imported");
    await tab.look("import-preview");
    const { id } = (await api("GET /api/imports")).items.at(-1);
    for (const [address, sign] of [[`import?item=${id}`, "What was imported"], ["import", "blog.xml"], ["export", "JSON Lines"], ["backups", "pilcrow-2"]]) {
      await tab.go(`/manage/${address}`);
      await tab.see(sign);
      await tab.look(`manage-${address.replace(/\?.*/, "-report")}`);
    }
  });
}
