import assert from "node:assert/strict";
import { test } from "node:test";
import { until } from "../people.mjs";
import { visit } from "./browser.mjs";
import { api, block, create, delivered, outline, picture, reread, span } from "./content.mjs";

await api("POST /api/sample-content");

async function write(t, content = []) {
  const entry = await create("pages", { title: t.name, content });
  const tab = await visit(t);
  await tab.edit(entry);
  const body = tab.find("textbox", "Content");
  if (content.length === 0) await body.click();
  return {
    ...tab, body, entry,
    type: (text) => tab.page.keyboard.type(text),
    key: (name) => tab.page.keyboard.press(name),
    backInText: () => tab.page.waitForFunction(() => document.activeElement.matches(".prose") && !document.querySelector("[role=dialog], [role=menu]")),
    saved: () => tab.phase("saved").then(async () => (await reread(entry)).data.content),
    /** Pastes or drops as the browser does, with texts by their type and a file. */
    transfer: (event, texts, file) =>
      body.evaluate((element, { event, texts, file }) => {
        const data = new DataTransfer();
        for (const [type, text] of Object.entries(texts)) data.setData(type, text);
        if (file) data.items.add(new File([Uint8Array.from(file.bytes)], file.name, { type: "image/webp" }));
        const { x, y } = element.getBoundingClientRect();
        const options = { bubbles: true, cancelable: true, clipboardData: data, dataTransfer: data, clientX: x + 400, clientY: y + 25 };
        element.dispatchEvent(event === "paste" ? new ClipboardEvent(event, options) : new DragEvent(event, options));
      }, { event, texts, file: file && { name: file.name, bytes: [...file.buffer] } }),
  };
}

test("F28: a mark that the editor does not know survives, in any paragraph", async (t) => {
  const marked = block([span("Press "), span("Esc", "kbd", "n1"), span(" now.")], { markDefs: [{ _type: "footnote", _key: "n1", text: "Or not." }] });
  const { after, type, saved } = await write(t, [marked, block("Other.")]);
  await after("Other.");
  await type(" Edited.");
  assert.deepEqual((await saved())[0], marked);
  await after("now.");
  await type("!");
  const [edited] = await saved();
  assert.deepEqual([outline([edited]), edited.markDefs, edited._key], [["Press [kbd,n1:Esc] now.!"], marked.markDefs, marked._key]);
});

test("F29: opening writes nothing, and a block with no fields outlives an edit", async (t) => {
  const divider = { _type: "divider", _key: "k1" };
  const { page, body, edit, entry, type, key, saved, writes } = await write(t, [divider]);
  await page.clock.install();
  await edit(entry);
  await body.getByText("divider").click();
  await page.clock.runFor(60_000);
  assert.deepEqual(writes, []);
  await key("Enter");
  await type("Words");
  const content = await saved();
  assert.deepEqual([content.find(({ _type }) => _type === "divider"), outline(content).toSorted()], [divider, ["<divider>", "Words"]]);
});

test("F30: nested lists keep their levels and kinds", async (t) => {
  const { page, type, key, press, after, saved } = await write(t);
  await type("- one\n");
  await key("Tab");
  await press("Numbered list");
  await page.waitForFunction(() => document.activeElement.matches(".prose"));
  await type("two\n");
  await key("Tab");
  await key("Control+Shift+8");
  await type("three");
  assert.deepEqual(outline(await saved()), ["bullet1 one", "number2 two", "bullet3 three"]);
  await page.reload();
  assert.equal(await page.innerText(".prose > ul > li > ol > li > ul > li"), "three");
  await after("three");
  await type("!");
  assert.deepEqual(outline(await saved()), ["bullet1 one", "number2 two", "bullet3 three!"]);
});

test("Markdown shortcuts", async (t) => {
  const { type, saved } = await write(t);
  await type("## Head\n> Said\n*so* and `x` ~~not~~ see www.example.com or file.md 5 * 3 * 2\n---1. first\n\n```js let a;");
  const content = await saved();
  assert.deepEqual(outline(content), ["h2 Head", "blockquote Said", "[em:so] and [code:x] [strike-through:not] see [https://www.example.com:www.example.com] or file.md 5 * 3 * 2", "<break>", "number1 first", "<code>"]);
  assert.deepEqual([content.at(-1).language, content.at(-1).code], ["js", "let a;"]);
});

test("the slash menu inserts a section, an embed and a table", async (t) => {
  const { page, find, fill, press, choose, type, key, saved, backInText } = await write(t);
  const slash = async (words, option) => {
    await type(`/${words}`);
    await page.getByRole("option", { name: option, selected: true }).waitFor();
    await key("Enter");
  };
  await slash("sec", "Section");
  await find("option", "Thanks for reading").click();
  await backInText();
  await key("Enter");
  await slash("embed", "Embed");
  await fill("Address", "https://example.com/film");
  await press("Insert");
  await backInText();
  await slash("tab", "Table");
  await type("Name");
  await key("Tab");
  await type("Age");
  await choose("Table", "Delete the column");
  const content = await saved();
  assert.deepEqual(outline(content), ["h3 Thanks for reading", "If you liked this, pass it on to somebody who would like it too.", "<embed>", "<table>"]);
  const [, , embed, table] = content;
  assert.deepEqual([embed.url, table.hasHeaderRow, table.rows[0].cells.map((cell) => cell.content[0].text)], ["https://example.com/film", true, ["Name", ""]]);
});

test("a link goes to an address or to an entry, and never to a script", async (t) => {
  const { page, see, type, key, saved, backInText } = await write(t);
  const box = page.getByRole("dialog").getByRole("combobox");
  await type("Read");
  await key("Control+a");
  await key("Control+k");
  await box.fill("javascript:alert(1)");
  await see("Nothing found.");
  await box.fill("example.com/a");
  await page.getByRole("option", { name: "Link to" }).click();
  await backInText();
  await key("Control+End");
  await type("\n");
  await key("Control+k");
  await page.getByRole("option").first().waitFor();
  await box.pressSequentially("long way\n");
  await backInText();
  assert.deepEqual(outline(await saved()), ["[https://example.com/a:Read]", "[/posts/the-long-way-round:The long way round]"]);
});

test("images arrive by paste and by drop, with their own words", async (t) => {
  const { page, body, transfer, saved } = await write(t);
  await transfer("paste", {}, picture("pasted.webp"));
  await body.getByLabel("Alternative text").pressSequentially("Hills");
  await transfer("drop", {}, picture("dropped.webp"));
  await until(async () => (await page.locator(".prose figure img").count()) === 2);
  const images = (await saved()).filter(({ _type }) => _type === "image");
  const files = await Promise.all(images.map(async ({ asset, alt }) => `${(await api(`GET /api/media/${asset._ref}`)).item.filename} ${alt}`));
  assert.deepEqual(files.toSorted(), ["dropped.webp undefined", "pasted.webp Hills"]);
});

test("a paste from Word keeps its structure, and none of its clutter", async (t) => {
  const { see, transfer, saved } = await write(t);
  const item = (level, bullet, text) => `<p class=MsoListParagraphCxSpMiddle style='text-indent:-.25in;mso-list:l0 level${level} lfo1'><![if !supportLists]><span
    style='font-family:Symbol'><span style='mso-list:Ignore'>${bullet}<span style='font:7.0pt "Times New Roman"'>&nbsp;&nbsp; </span></span></span><![endif]>${text}<o:p></o:p></p>`;
  const html = `<html xmlns:o="urn:schemas-microsoft-com:office:office"><head><style><!-- p.MsoNormal {margin:0in;} --></style></head><body lang=EN-US><!--StartFragment-->
    <h1>Plan<o:p></o:p></h1><p class=MsoNormal>Some <b style='mso-bidi-font-weight:normal'>bold</b> and\n<span style='color:red'>red</span> m<sup>2</sup><o:p></o:p></p>
    <p class=MsoNormal><o:p>&nbsp;</o:p></p>${item(1, "·", "Fruit")}${item(2, "a.", "Apple")}${item(2, "b.", "Pear")}${item(1, "·", "Bread")}
    <p class=MsoNormal><img src="file:///C:/Temp/clip_image002.png"></p><!--EndFragment--></body></html>`;
  await transfer("paste", { "text/html": html, "text/plain": "Plan" }, picture("a picture of the text.webp"));
  await see("1 picture could not be pasted");
  assert.deepEqual(outline(await saved()), ["h1 Plan", "Some [strong:bold] and red m[superscript:2]", "bullet1 Fruit", "number2 Apple", "number2 Pear", "bullet1 Bread"]);
});

test("a paste from Google Docs does too, and its picture goes to the library", async (t) => {
  const { transfer, saved } = await write(t);
  const run = (text, style = "") => `<span style="font-size:11pt;font-family:Arial,sans-serif;font-weight:400;font-style:normal;text-decoration:none;vertical-align:baseline;white-space:pre-wrap;${style}">${text}</span>`;
  const html = `<meta charset="utf-8"><b style="font-weight:normal;" id="docs-internal-guid-1"><h2 dir="ltr">${run("Notes", "font-weight:700;")}</h2><p dir="ltr" style="line-height:1.38">${run("Plain ")}${run("both", "font-weight:700;font-style:italic;")}<a href="https://www.google.com/url?q=https://example.com/&amp;sa=D">${run("link", "text-decoration:underline;")}</a></p><br><ul><li aria-level="1"><p role="presentation">${run("Top")}</p></li><ol><li aria-level="2"><p role="presentation">${run("Under")}</p></li></ol></ul><p>${run(`<img src="data:image/webp;base64,${picture("").buffer.toString("base64")}">`)}</p></b>`;
  await transfer("paste", { "text/html": html, "text/plain": "Notes" });
  const content = await until(async () => saved().then((blocks) => blocks.some(({ asset }) => asset?._ref) && blocks));
  assert.deepEqual(outline(content), ["h2 Notes", "Plain [em,strong:both][https://example.com/:link]", "bullet1 Top", "number2 Under", "<image>"]);
});

test("cutting and pasting within the text loses nothing of what the editor does not know", async (t) => {
  const widget = { _type: "widget", _key: "w1", rows: [1, { deep: "<b style='x'>" }] };
  const { after, key, saved } = await write(t, [block([span("Before "), span("key", "kbd")]), widget, block("After.")]);
  await after("After.");
  for (const keys of ["Control+a", "Control+x", "Control+v"]) await key(keys);
  const content = await saved();
  assert.deepEqual([outline(content), content[1]], [["Before [kbd:key]", "<widget>", "After."], widget]);
});

test("pasted signs, and a slash within a line, stay as they are", async (t) => {
  const { transfer, type, saved } = await write(t);
  await transfer("paste", { "text/plain": "rm *.log *.tmp __init__.py **a** " });
  await type("cd /\nnext");
  assert.deepEqual(outline(await saved()), ["rm *.log *.tmp __init__.py **a** cd /", "next"]);
});

test("a slow upload leaves the caret alone, and publishing waits for it", async (t) => {
  const { page, entry, transfer, type, press, see } = await write(t);
  const gates = [Promise.withResolvers(), Promise.withResolvers()];
  const waiting = gates.values();
  await page.route("**/api/media", (route) => waiting.next().value.promise.then(() => route.continue()));
  await transfer("paste", {}, picture("slow.webp"));
  await type("The sentence ");
  gates[0].resolve();
  await page.locator(".prose figure").waitFor();
  await type("goes on.");
  await transfer("paste", {}, picture("slower.webp"));
  await press("Publish");
  gates[1].resolve();
  await see("Published.");
  assert.deepEqual(outline((await delivered("pages", entry.id)).data.content), ["<image>", "The sentence goes on.", "<image>", ""]);
});
