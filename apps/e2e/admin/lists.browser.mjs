import assert from "node:assert/strict";
import { test } from "node:test";
import { until } from "../people.mjs";
import { visit } from "./browser.mjs";
import { api, collection, create, pathOf, publish, reread } from "./content.mjs";

await api("POST /api/sample-content");
await api("POST /api/settings", { locales: ["en", "de"] });
await collection("notes", [{ label: "Title", type: "string" }, { label: "Rank", type: "integer", indexed: true }]);
for (let rank = 1; rank <= 60; rank++) await create("notes", { title: `Note ${String(rank).padStart(3, "0")}`, rank: -rank });

const shows = (page, titles) => until(async () => String(await page.getByRole("rowheader").allInnerTexts()) === String(titles));
const firstIs = (page, title) => page.getByRole("rowheader").first().getByText(title).waitFor();

test("search, filters, sort and page are in the address, and columns are remembered", async (t) => {
  const { page, go, find, fill, press, see } = await visit(t);
  await go("/content/notes");
  await see("60 entries");
  await press("Title");
  await firstIs(page, "Note 001");
  await press("Next page");
  await firstIs(page, "Note 051");
  assert.match(page.url(), /\?sort=title&page=2$/);
  await fill("Search by title", "007");
  await shows(page, ["Note 007"]);
  await page.reload();
  await shows(page, ["Note 007"]);
  await page.goBack();
  await firstIs(page, "Note 001");
  assert.equal(await find("searchbox", "Search by title").inputValue(), "");

  await press("Columns");
  await find("menuitemcheckbox", "Rank").click();
  await page.reload();
  await press("Rank");
  await firstIs(page, "Note 060");

  await go("/content/posts");
  await find("combobox", "Status").selectOption("Published");
  await press("Filters");
  await find("combobox", "Categories").selectOption("Walking");
  await shows(page, ["The long way round"]);
  await page.reload();
  await shows(page, ["The long way round"]);
});

test("a list shows how far each translation is", async (t) => {
  const { go, find } = await visit(t);
  await create("pages", { title: "Über" }, { locale: "de", translationOf: (await reread({ type: "pages", id: "about" })).id });
  await publish(await create("pages", { title: "Alone" }));
  await go("/content/pages?locale=en");
  await find("link", "de, German: Draft").waitFor();
  await find("img", "de, German: Not translated").waitFor();
});

test("a bulk action does what it can, and names what it could not", async (t) => {
  const [good, nameless] = [await create("notes", { title: "Good", rank: 1 }), await create("notes", { rank: 2 })];
  const { page, go, find, press, see } = await visit(t);
  await go("/content/notes");
  await find("checkbox", "Select Good").check();
  await find("checkbox", "Select Untitled").check();
  await press("Publish");
  await see("Done for 1 entry.");
  assert.match(await page.getByRole("alert").innerText(), /Untitled: .*slug is required/);
  assert.deepEqual([(await reread(good)).status, (await reread(nameless)).status, await page.locator("tbody :checked").count()], ["published", "draft", 1]);
});

test("the trash gives back, and asks before it deletes", async (t) => {
  const [kept, doomed] = [await create("notes", { title: "Kept" }), await create("notes", { title: "Doomed" })];
  await api(`DELETE ${pathOf(doomed)}`);
  const { page, go, find, press, choose, see } = await visit(t);
  await go("/content/notes");
  await choose("Actions for Kept", "Move to trash");
  await see("Done for 1 entry.");
  await find("link", "Trash").click();
  await shows(page, ["Kept", "Doomed"]);
  await choose("Actions for Kept", "Restore");
  await shows(page, ["Doomed"]);
  await choose("Actions for Doomed", "Delete for good");
  await press("Delete for good");
  await see("The trash is empty");
  assert.equal((await reread(kept)).data.title, "Kept");
});
