import assert from "node:assert/strict";
import { test } from "node:test";
import { visit } from "./browser.mjs";
import { api, create, delivered, everyField, member, outline, pathOf, picture, reread, request } from "./content.mjs";

await api("POST /api/sample-content");
await everyField();

test("every type of field is filled in through its own control", async (t) => {
  const { page, go, find, fill, press, choose, see } = await visit(t, { timezoneId: "Europe/Berlin" });
  await go("/content/events/new");
  const texts = { Title: "Fair", Venue: "Hall", Summary: "Two\nlines", "Short name": "the fair", Tickets: "https://example.com/t", Price: "12.50", Seats: "9007199254740993", Day: "2030-03-01", "Doors open": "2030-03-01T10:00", Latitude: "52.5", Longitude: "-13.4", Extra: '{"a": [1, null]}' };
  for (const [label, text] of Object.entries(texts)) await fill(label, text);
  await find("switch", "Outdoors").click();
  await find("combobox", "Format").selectOption("Walk");
  await find("checkbox", "Captions").check();
  await press("Choose an image");
  await press("dawn.webp");
  await find("group", "Poster").getByLabel("Alternative text").fill("Our own words");
  await press("Choose a file");
  await page.getByRole("dialog").locator("input[type=file]").setInputFiles(picture("map.webp"));
  for (const item of ["Second", "First"]) {
    await press("Add a row");
    await fill("Item", item);
  }
  await press("Move Row 2 up");
  await choose("Add a block", "Callout");
  await fill("Callout heading", "Mind");
  await find("textbox", "Note").pressSequentially("the step");
  await press("Choose an entry");
  await page.getByRole("option", { name: "The long way round" }).click();
  await press("Publish");
  await see("Published.");

  const { text } = await request("GET /api/public/content/events/fair?expand=reports");
  assert.match(text, /"seats":9007199254740993\b/);
  const { poster, handout, layout, reports, seats: _, ...plain } = JSON.parse(text).data.item.data;
  assert.deepEqual(plain, {
    title: "Fair", venue: "Hall", summary: "Two\nlines", short_name: "the-fair", tickets: "https://example.com/t", price: 12.5, outdoors: true, day: "2030-03-01",
    doors_open: "2030-03-01T09:00:00.000Z", format: "Walk", access: ["Captions"], place: { lat: 52.5, lng: -13.4 }, extra: { a: [1, null] }, programme: [{ item: "First" }, { item: "Second" }],
  });
  assert.deepEqual([poster.alt, handout.filename, layout[0].heading, outline(layout[0].note), reports[0].slug], ["Our own words", "map.webp", "Mind", ["the step"], "the-long-way-round"]);
  await page.reload();
  assert.equal(await find("textbox", "Seats").inputValue(), texts.Seats);
});

test("F11: a date stays the same day through three saves in Los Angeles", async (t) => {
  const entry = await create("events", { title: "Dated", day: "2030-03-01" });
  const { page, go, edit, fill, press, find, phase, see } = await visit(t, { timezoneId: "America/Los_Angeles" });
  for (const title of ["One", "Two", "Three"]) {
    await edit(entry);
    assert.equal(await page.getByLabel("Day", { exact: true }).inputValue(), "2030-03-01");
    await fill("Title", title);
    await phase("saved");
  }
  assert.deepEqual((await reread(entry)).data, { title: "Three", day: "2030-03-01", layout: [] });
  await go("/content/events?q=Three");
  await press("Columns");
  await find("menuitemcheckbox", "Day").click();
  await see("Mar 1, 2030");
});

test("an error is at its field, holds up no other field, and stops publishing", async (t) => {
  const entry = await create("events", { title: "Faulty" });
  const { page, edit, find, fill, press, phase, see } = await visit(t);
  await edit(entry);
  for (const [label, text] of Object.entries({ Venue: "X", Price: "cheap", Extra: "{oops", Summary: "Fine" })) await fill(label, text);
  await press("Add a row");
  await press("Publish");
  await see("Some values are not accepted.");
  const errors = () => page.locator("[aria-invalid]").evaluateAll((inputs) => inputs.map((input) => [input.value, document.getElementById(input.getAttribute("aria-describedby")).innerText]));
  assert.deepEqual(await errors(), [["X", "Use at least 3 characters."], ["cheap", "Enter a number."], ["{oops", "This is not valid JSON yet."], ["", "Fill this in."]]);
  await find("textbox", "Venue").and(page.locator(":focus")).waitFor();
  const { data, status } = await reread(entry);
  assert.deepEqual([data, status], [{ title: "Faulty", summary: "Fine", layout: [] }, "draft"]);

  for (const [label, text] of Object.entries({ Venue: "Hall", Price: "3", Extra: "", Item: "Tea" })) await fill(label, text);
  await phase("saved");
  assert.deepEqual(await errors(), []);
});

test("terms, bylines, the slug and SEO data are saved from the panel", async (t) => {
  const entry = await create("posts", { title: "Panel" });
  const { edit, find, fill, press, see } = await visit(t);
  await edit(entry);
  await fill("Slug", "notes-on-fog");
  await see("This is taken already.");
  await fill("Slug", "my panel");
  await press("Choose Categories");
  await find("combobox", "Type to find or add").fill("walk");
  await find("option", "Walking").click();
  await find("combobox", "Type to find or add").fill("Birds");
  await find("option", "Create “Birds”").click();
  await find("option", "Birds chosen").waitFor();
  await press("Close");
  await press("Add a byline");
  await find("option", "The editors").click();
  await fill("Role of The editors", "Words");
  await fill("Description", "In short.");
  assert.match(await find("figure", "How it may look in search results").innerText(), /posts › my-panel\s+Panel\s+In short\./);
  await press("Publish");
  await see("Published.");
  const { seo, bylines } = await reread(entry);
  const { terms } = await api(`GET ${pathOf(entry)}/terms/category`);
  assert.deepEqual([(await delivered("posts", "my-panel")).id, seo.description, bylines[0].roleLabel, terms.map(({ label }) => label).toSorted()], [entry.id, "In short.", "Words", ["Birds", "Walking"]]);
});

test("a contributor writes drafts, and is offered no more", async (t) => {
  const { page, go, find, fill, phase, see } = await visit(t, { as: await member("new@example.com", 20) });
  await go("/content/posts/new");
  await fill("Title", "Mine");
  await phase("saved");
  assert.equal(await find("button", "Publish").count(), 0);
  await go("/content/posts/notes-on-fog");
  await see("Your role can read this entry, but not change it.");
  assert.equal(await page.locator("main :read-write").count(), 0);
});

test("half a date clears nothing, and a removed row comes back", async (t) => {
  const data = { title: "Halves", day: "2030-03-01", doors_open: "2030-03-01T10:00:00.000Z", programme: [{ item: "Tea" }, { item: "Cake" }], layout: [] };
  const entry = await create("events", data);
  const { page, edit, press, phase, see } = await visit(t);
  await edit(entry);
  await press("Remove Row 1");
  await page.keyboard.press("Enter");
  for (const label of ["Day", "Doors open"]) await page.getByLabel(label, { exact: true }).press("Backspace");
  await press("Publish");
  await see("Fill in the rest, or clear all of it.");
  assert.deepEqual((await reread(entry)).data, data);
  for (const label of ["Day", "Doors open"]) await page.getByLabel(label, { exact: true }).evaluate((input) => input.blur()).then(() => page.getByLabel(label, { exact: true }).press("4"));
  await phase("saved");
  assert.deepEqual((await reread(entry)).data, { ...data, day: "2030-04-01", doors_open: "2030-04-01T10:00:00.000Z" });
});
