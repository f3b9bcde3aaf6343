import assert from "node:assert/strict";
import { test } from "node:test";
import { until } from "../people.mjs";
import { visit } from "./browser.mjs";
import { api, collection, create, member, publish, request, reread } from "./content.mjs";

await api("POST /api/sample-content");

const fieldsOf = async (slug) => (await api(`GET /api/schema/collections/${slug}/fields`)).items;
const orderOf = async (slug) => (await fieldsOf(slug)).map((field) => field.slug).join();

async function model(t, slug, fields) {
  await collection(slug, fields);
  const tab = await visit(t);
  await tab.go(`/manage/collections?item=${slug}`);
  return tab;
}

test("fields are added with their rules, and arranged by keys and by dragging", async (t) => {
  const { page, find, press, answer, enter, drag, see } = await model(t, "wares", [{ label: "Title", type: "string" }]);
  await press("Add a field");
  await enter({ Label: "Größe in cm", Type: "Whole number", "Lowest value": "10", "Highest value": "5" });
  await press("Save");
  await find("textbox", "Highest value").and(page.locator("[aria-invalid]:focus")).waitFor();
  await answer({ "Highest value": "50", Sortable: true });
  await press("Add a field");
  await enter({ Label: "Parts", Type: "Repeater" });
  await press("Add a field");
  await answer({ Label: "Colour", Type: "One choice", Choices: "red\n blue \n" }, "Done");
  await answer({});
  const [, size, parts] = await fieldsOf("wares");
  assert.deepEqual([size.slug, size.validation, size.indexed, parts.validation.subFields[0].options], ["grosse_in_cm", { min: 10, max: 50 }, true, ["red", "blue"]]);

  await find("button", "Move Parts").focus();
  await page.keyboard.press("ArrowUp");
  await page.keyboard.press("ArrowUp");
  await see("Parts is now 1 of 3 in Fields.");
  await until(async () => (await orderOf("wares")) === "parts,title,grosse_in_cm");
  await drag("Parts", "Größe in cm", 0.9);
  await until(async () => (await orderOf("wares")) === "title,grosse_in_cm,parts");
});

test("a risky change shows its trial run first, and one that entries do not fit is not made", async (t) => {
  const { find, press, enter, answer, act, see } = await model(t, "stock", [{ label: "Title", type: "string" }, { label: "Count", type: "string" }]);
  const odd = await create("stock", { title: "Odd", count: "a few" });
  await create("stock", { title: "Even", count: "12" });
  await press("Count");
  await enter({ Type: "Whole number" });
  await press("Save");
  await see("A trial run failed, so nothing was changed.");
  assert.match(await find("link", "entry 1").getAttribute("href"), new RegExp(odd.id));
  await api(`PUT /api/content/stock/${odd.id}`, { data: { count: "3" } });
  await press("Save");
  await see("A trial run worked.");
  assert.equal((await fieldsOf("stock"))[1].type, "string");
  await answer({}, "Make the change");
  assert.equal((await reread(odd)).data.count, 3);

  await act("Count", "Delete");
  await see("With a value in this field: 2.");
  await answer({}, "Delete");
  assert.equal(await orderOf("stock"), "title");
});

test("a collection is configured, renamed after a trial run, and deleted by its name", async (t) => {
  const { find, press, enter, answer, see } = await model(t, "memos", [{ label: "Title", type: "string" }]);
  await create("memos", { title: "One" });
  await press("Options");
  await enter({ "API name": "notes", "Who may read it": "Staff only", "Allow scheduling": false, "Take comments": true, "Hold for review": "Every comment" });
  await press("Save");
  await press("Make the change");
  await find("button", "Dismiss").waitFor();
  const { delivery, supports, commentsModeration } = (await api("GET /api/schema/collections/notes")).item;
  assert.deepEqual([delivery, supports, commentsModeration], ["none", ["drafts", "revisions", "no-scheduling"], "all"]);

  await press("Delete this collection");
  await see("The collection has 1 entry");
  await enter({ "Type notes to confirm": "memos" });
  await press("Delete");
  await see("That is not the same.");
  await answer({ "Type notes to confirm": "notes" }, "Delete");
  await find("list", "Collections").waitFor();
  assert.equal((await request("GET /api/schema/collections/notes")).status, 404);
});

test("the API tab's requests all work, and their replies are live", async (t) => {
  const { go, find, press } = await visit(t);
  await publish(await create("posts", { title: "Just in" }));
  await go("/manage/collections?item=posts&tab=api");
  const replies = { "The newest": /"Just in"/, "Chosen fields": /"content"/, "With linked entries": /"related"/, "One entry": /"item": /, Search: /"items": \[\s+\{/, "With drafts": /"draftRevisionId"/, "TypeScript types": /export interface/ };
  for (const [example, expected] of Object.entries(replies)) {
    await press(example);
    await until(async () => expected.test(await find("textbox", "Reply").inputValue()));
  }
  await find("textbox", "Request").fill("/api/public/content/posts?sort=it's");
  await until(async () => (await find("textbox", "Reply").inputValue()).includes("VALIDATION_ERROR"));
  assert.match(await find("textbox", "As a command").inputValue(), /^curl -g 'http.*sort=it'\\''s'$/);
});

test("a block type gets a new version only after a warning", async (t) => {
  const { go, press, enter, answer, act, see } = await visit(t);
  await go("/manage/block-types");
  await press("New block type");
  await enter({ Label: "Hero" });
  for (const label of ["Heading", "Lead"]) {
    await press("Add a field");
    await answer({ Label: label }, "Done");
  }
  await answer({});
  await press("Hero");
  await act("Lead", "Remove");
  await press("Save");
  await see("Blocks that are already written might not fit this.");
  await answer({}, "Make a new version");
  const { currentVersion, versions } = (await api("GET /api/schema/block-types/hero")).item;
  assert.deepEqual([currentVersion, versions.map(({ fields }) => fields.length)], [2, [2, 1]]);
});

test("a relation is shown from both its ends", async (t) => {
  const { page, go, press, answer } = await visit(t);
  // On a slow line the relations come after the fields, and the form needs them.
  await page.route("**/api/relations", (route) => setTimeout(() => route.continue().catch(() => {}), 700));
  await go("/manage/relations");
  await press("New relation");
  await answer({ "Parent collection": "Pages", "Child collection": "Posts" });
  for (const slug of ["pages", "posts"]) {
    await go(`/manage/collections?item=${slug}`);
    await press("Add a field");
    await answer({ Label: "Tied", Type: "Reference", Relation: "pages_posts" });
  }
  assert.deepEqual((await api("GET /api/relations/pages_posts")).relation.boundFields.map(({ side }) => side).toSorted(), ["child", "parent"]);
});

test("an editor reads the model, and is offered nothing that changes it", async (t) => {
  const { page, go, find, arrive } = await visit(t, { as: await member("editor@example.com", 40) });
  await go("/manage/collections?item=pages");
  await find("list", "Fields").waitFor();
  assert.deepEqual(await page.locator("main button").allInnerTexts().then((names) => names.slice(0, 5)), ["Fields", "Options", "API", "Title", "Content"]);
  assert.equal(await find("button", "Add a field").or(find("link", "People")).count(), 0);
  await go("/manage/members");
  await arrive("There is nothing here");
});

test("tighter rules, and a sub-field that goes, are reported first", async (t) => {
  const rows = { label: "Rows", type: "repeater", validation: { subFields: [{ slug: "a", label: "First", type: "string" }, { slug: "b", label: "Second", type: "string" }] } };
  const { press, enter, answer, act, see, look } = await model(t, "lists", [{ label: "Title", type: "string" }, rows]);
  await create("lists", { title: "Too long", rows: [{ a: "x" }] });
  await press("Title");
  await answer({ "Most characters": "40" });
  await press("Title");
  await enter({ "Most characters": "4" });
  await press("Save");
  await see("1 entry breaks the new rules");
  await look("unfit");
  await answer({}, "Make the change");
  await press("Rows");
  await act("First", "Remove");
  await press("Add a field");
  await answer({ Label: "Again", "API name": "b" }, "Done");
  await press("Save");
  await see("Needs a change");
  await look("faulty-part");
  await act("Again", "Remove");
  await press("Save");
  await see("What entries have in First stays under the old name.");
  await look("dropped-part");
  await answer({}, "Make the change");
  assert.deepEqual((await fieldsOf("lists")).map(({ validation }) => validation.maxLength ?? validation.subFields.length), [4, 1]);
});

test("a form undoes nobody else's change, and asks before it is left unsaved", async (t) => {
  const { page, find, press, enter, answer } = await model(t, "plans", [{ label: "Title", type: "string" }]);
  const plans = "/api/schema/collections/plans";
  await press("Title");
  await api(`PUT ${plans}/fields/title`, { private: true });
  await answer({ Label: "Heading" });
  assert.equal((await fieldsOf("plans"))[0].private, true);

  await press("Options");
  await enter({ Description: "Ours" });
  await api(`PUT ${plans}`, { delivery: "none" });
  const asked = page.waitForEvent("dialog").then((dialog) => dialog.dismiss());
  await press("Fields");
  await asked;
  await press("Save");
  await find("button", "Dismiss").waitFor();
  const { delivery, description } = (await api(`GET ${plans}`)).item;
  assert.deepEqual([delivery, description], ["none", "Ours"]);

  await find("link", "Settings").click();
  await enter({ Tagline: "First" });
  await api("POST /api/settings", { allowSvg: true });
  await press("Save");
  await find("checkbox", "Allow SVG uploads").and(page.locator(":checked")).waitFor();
  await enter({ Tagline: "Second" });
  await press("Save");
  await until(async () => (await api("GET /api/settings")).tagline === "Second");
  assert.equal((await api("GET /api/settings")).allowSvg, true);
});
