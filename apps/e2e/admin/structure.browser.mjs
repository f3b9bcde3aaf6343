import assert from "node:assert/strict";
import { test } from "node:test";
import { until } from "../people.mjs";
import { visit } from "./browser.mjs";
import { api, outline, request } from "./content.mjs";

await api("POST /api/sample-content");
await api("POST /api/settings", { locales: ["en", "de"] });

const read = (path) => api(`GET /api/public/${path}`, undefined, "");
const drawn = (nodes, name = "label") => nodes.map((node) => node[name] + (node.children?.length ? `(${drawn(node.children, name)})` : "")).join(" ");

async function manage(t, screen) {
  const tab = await visit(t);
  await tab.go(`/manage/${screen}`);
  return tab;
}

test("terms are nested by dragging and by keys, and translated", async (t) => {
  const { page, find, press, answer, enter, drag, see } = await manage(t, "taxonomies?item=category");
  const becomes = (locale, tree) => until(async () => drawn((await api(`GET /api/taxonomies/category/terms?locale=${locale}&resolveFallback=true`)).terms) === tree);
  await drag("Weather", "Walking", 0.5);
  await becomes("en", "Guides Walking(Weather)");
  await find("button", "Move Guides").focus();
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("ArrowUp");
  await becomes("en", "Walking(Guides Weather)");
  await enter({ Language: "German" });
  await see("Not translated");
  await press("Weather");
  await answer({ Label: "Wetter", Slug: "wetter" });
  await becomes("de", "Walking(Guides Wetter)");
});

test("a menu gets items of every kind, and readers get them in their new order", async (t) => {
  const { page, find, press, answer, enter, drag } = await manage(t, "menus");
  await press("New menu");
  await answer({ Label: "Header" });
  await press("New item");
  await answer({ Label: "Home", Address: "/" });
  await press("New item");
  await enter({ Label: "Us", "Leads to": "Entry", Collection: "Pages" });
  await press("Choose an entry");
  await page.getByRole("option", { name: "About" }).click();
  await find("group", "Entry").getByText("About").waitFor();
  await answer({});
  await press("New item");
  await answer({ Label: "Walks", "Leads to": "Term", Term: "Walking" });
  await press("New item");
  await answer({ Label: "All", "Leads to": "Collection", Collection: "Posts" });
  await press("Us");
  await answer({ "Open in a new tab": true });
  await drag("Walks", "All", 0.5);
  await drag("Us", "Home", 0.1);
  await until(async () => drawn((await read("menus/header")).item.items, "url") === "/about / /posts(/category/walking)");
});

test("a path that was not found becomes a redirect, and a loop is refused at its field", async (t) => {
  const { page, find, press, answer, enter, act } = await manage(t, "redirects");
  await request("GET /api/public/resolve?path=/old", undefined, "");
  await find("link", "Not found").click();
  await act("/old", "New redirect");
  await answer({ "New path": "/about" });
  assert.equal((await read("resolve?path=/old")).item.destination, "/about");
  await find("link", "Redirects").click();
  await find("rowheader", "/old").waitFor();
  await press("New redirect");
  await enter({ "Old path": "/about", "New path": "/old" });
  await press("Save");
  assert.match(await page.locator("[data-invalid]").innerText(), /loop/);
  assert.equal(await find("textbox", "Old path").inputValue(), "/about");
});

test("a section and a widget are written in rich text", async (t) => {
  const { page, find, press, answer, enter } = await manage(t, "sections");
  await press("New section");
  await find("textbox", "Content").pressSequentially("## Hours\nNine to five");
  await answer({ Title: "Opening hours" });
  assert.deepEqual(outline((await read("sections/opening-hours")).item.content), ["h2 Hours", "Nine to five"]);

  // On a slow line, the list as it was before the new area arrives after that is saved.
  await page.route("**/api/widget-areas", async (route) => {
    const response = await route.fetch();
    await until(async () => (await api("GET /api/widget-areas")).items.some(({ name }) => name === "footer"));
    setTimeout(() => route.fulfill({ response }).catch(() => {}), 300);
  }, { times: 1 });
  await find("link", "Widgets").click();
  await press("New area");
  await answer({ Label: "Footer" });
  await press("New widget");
  await find("textbox", "Content").pressSequentially("Small print");
  await answer({ Title: "Legal" });
  await press("New widget");
  await enter({ Kind: "A component of your site" });
  await answer({ "Name of the component": "clock", "Its options, as JSON": '{"zone":"UTC"}' });
  await find("button", "Move Legal").press("ArrowDown");
  await until(async () => drawn((await read("widget-areas/footer")).item.widgets, "type") === "component content");
});

test("a byline is made, with a picture", async (t) => {
  const { press, answer, enter, act } = await manage(t, "bylines");
  await press("New byline");
  await enter({ Name: "Night desk", Member: "owner@example.com" });
  await press("Choose an image");
  await press("dusk.webp");
  await answer({ Website: "https://example.com" });
  const find = async () => (await api("GET /api/admin/bylines?search=night")).items;
  const [{ slug, avatarMediaId, userId }] = await find();
  assert.deepEqual([slug, Boolean(avatarMediaId), Boolean(userId)], ["night-desk", true, true]);
  await act("Night desk", "Delete");
  await answer({}, "Delete");
  assert.deepEqual(await find(), []);
});

test("comments are approved one by one, and marked as spam together", async (t) => {
  await api("PUT /api/schema/collections/posts", { commentsEnabled: true });
  const thread = "/api/comments/posts/the-long-way-round";
  for (const body of ["<b>Lovely</b>", "Buy now", "Buy more"]) await api(`POST ${thread}`, { authorName: "A reader", authorEmail: `${body.length}@example.com`, body }, "");
  const { page, find, press, see } = await manage(t, "comments");
  await page.locator("li", { hasText: "<b>Lovely</b>" }).getByRole("button", { name: "Approve" }).click();
  await find("button", "Approved 1").waitFor();
  await page.getByText("<b>Lovely</b>").waitFor({ state: "detached" });
  await find("checkbox", "Select all on this page").check();
  await find("button", "Mark as spam").first().click();
  await see("No comment is waiting.");
  await press("Spam 2");
  await see("Buy more");
  assert.deepEqual((await api(`GET ${thread}`, undefined, "")).items.map(({ body }) => body), ["<b>Lovely</b>"]);
});

test("a menu item keeps what its form does not ask, and forgets an entry of another collection", async (t) => {
  await api("POST /api/menus", { name: "aside", label: "Aside" });
  await api("POST /api/menus/aside/items", { type: "page", label: "Us", referenceId: (await api("GET /api/content/pages/about")).item.id, target: "_top" });
  const { press, answer, enter, see } = await manage(t, "menus?item=aside");
  await press("Us");
  await answer({ Label: "We" });
  const [{ label, type, target }] = (await api("GET /api/menus/aside")).items;
  assert.deepEqual([label, type, target], ["We", "page", "_top"]);
  await press("We");
  await enter({ Collection: "Posts" });
  await press("Save");
  await see("Fill this in.");
});

test("a widget area gets another label", async (t) => {
  await api("POST /api/widget-areas", { name: "top", label: "Top" });
  const { act, answer, arrive } = await manage(t, "widgets");
  await act("Top", "Edit");
  await answer({ Label: "Masthead" });
  await arrive("Masthead");
});
