// No edit is ever lost. This runs twice: with co-editing off, and with it on.
import assert from "node:assert/strict";
import { test } from "node:test";
import { setTimeout as pause } from "node:timers/promises";
import { until } from "../people.mjs";
import { owner, visit } from "./browser.mjs";
import { api, block, collection, create, delivered, member, outline, pathOf, publish, reread, request } from "./content.mjs";

await api("POST /api/sample-content");
await api("POST /api/settings", { locales: ["en", "fr"] });

// In a room there are no locks, and a change shows at once. together.browser.mjs has what happens instead.
const withLocks = (await api("GET /api/capabilities")).collaboration.enabled ? () => {} : test;

const post = (title, text = "Start.", more) => create("posts", { title, content: [block(text)] }, more);
const textOf = async (entry) => outline((await reread(entry)).data.content).join("\n");
const history = async (entry) => (await api(`GET ${pathOf(entry)}/revisions`)).items.map(({ data }) => outline(data.content).join("\n"));
const onSave = (page, handle) => page.route(/\/api\/(content|collaboration)\/posts\/\w+$/, (route) => (route.request().method() === "PUT" ? handle(route) : route.fallback()));

async function append(tab, to, text) {
  await tab.after(to);
  await tab.page.keyboard.type(text);
}

test("F16: after a switch of translation, a key press goes to that translation alone", async (t) => {
  const english = await post("Hello", "Good morning.");
  const french = await post("Bonjour", "Bon matin.", { locale: "fr", translationOf: english.id });
  const tab = await visit(t);
  await tab.edit(english);
  await tab.find("link", "French").click();
  await append(tab, "Bon matin.", "x");
  await tab.phase("saved");
  assert.deepEqual([await textOf(french), (await reread(english)).version], ["Bon matin.x", english.version]);
});

test("a new translation opens beside its source", async (t) => {
  const english = await post("Rain", "It rains.");
  const tab = await visit(t);
  await tab.edit(english);
  await tab.press("Translate into French");
  await tab.arrive("French");
  await append(tab, "It rains.", " Il pleut.");
  await tab.phase("saved");
  const { translations } = await api(`GET ${pathOf(english)}/translations`);
  assert.deepEqual([await textOf({ type: "posts", ...translations.find(({ locale }) => locale === "fr") }), await textOf(english)], ["It rains. Il pleut.", "It rains."]);
});

test("F31: publishing at once, with saves delayed, puts what is on screen live", async (t) => {
  const entry = await post("Race");
  const tab = await visit(t);
  await onSave(tab.page, (route) => pause(1000).then(() => route.continue()));
  await tab.edit(entry);
  await append(tab, "Start.", " One");
  await until(() => tab.writes.length > 0);
  await tab.page.keyboard.type(" two");
  await tab.press("Publish");
  await tab.see("Published.");
  assert.deepEqual(outline((await delivered("posts", entry.id)).data.content), ["Start. One two"]);
});

test("F31: when the save fails, publishing fails in plain sight", async (t) => {
  const entry = await post("No race");
  const tab = await visit(t);
  await onSave(tab.page, (route) => route.abort());
  await tab.edit(entry);
  await append(tab, "Start.", " Lost?");
  await tab.press("Publish");
  await tab.see("The server cannot be reached. Check your connection.");
  assert.equal((await reread(entry)).status, "draft");
});

withLocks("publishing does not put somebody else's unseen edit live", async (t) => {
  const entry = await post("Unseen");
  const tab = await visit(t);
  await tab.edit(entry);
  await api(`PUT ${pathOf(entry)}`, { data: { content: [block("Not ready.")] } });
  await tab.press("Publish");
  await tab.see("Somebody changed this entry meanwhile.");
  await tab.see("Not ready.");
  assert.equal((await reread(entry)).status, "draft");
});

for (const [choice, outcome] of [["Keep mine", "Start. B"], ["Keep theirs", "Start. A"], ["Keep both, theirs first", "Start. A\nStart. B"]]) {
  withLocks(`F32: the second of two tabs gets a conflict and keeps its text; then ${choice}`, async (t) => {
    const entry = await post(choice);
    const a = await visit(t);
    const b = await a.newTab();
    await Promise.all([a.edit(entry), b.edit(entry)]);
    await append(a, "Start.", " A");
    await a.phase("saved");
    await append(b, "Start.", " B");
    await b.see("This entry was changed elsewhere");
    assert.deepEqual([await textOf(entry), await b.find("textbox", "Content").innerText()], ["Start. A", "Start. B"]);

    await b.press("Compare the two");
    await b.find("radio", choice).check();
    await b.press("Save this choice");
    await until(async () => (await history(entry)).includes("Start. B") && (await textOf(entry)) === outcome);
    assert.ok((await history(entry)).includes("Start. A"));
  });
}

test("edits to different fields merge without a question", async (t) => {
  const entry = await post("Merge");
  const tab = await visit(t);
  await tab.edit(entry);
  await api(`PUT ${pathOf(entry)}`, { data: { excerpt: "Theirs" } });
  await append(tab, "Start.", " Mine");
  await tab.phase("saved");
  assert.deepEqual([await textOf(entry), (await reread(entry)).data.excerpt, await tab.find("textbox", "Excerpt").inputValue()], ["Start. Mine", "Theirs", "Theirs"]);
});

test("F33: changing the date keeps unsaved typing", async (t) => {
  const entry = await publish(await post("Dated"));
  const tab = await visit(t, { timezoneId: "Asia/Tokyo" });
  await tab.edit(entry);
  await tab.fill("Title", "Dated anew");
  await tab.fill("Publication date", "2020-05-05T09:30");
  await tab.phase("saved");
  const { data, publishedAt } = await reread(entry);
  assert.deepEqual([data.title, publishedAt, await tab.find("textbox", "Title").inputValue()], ["Dated anew", "2020-05-05T00:30:00.000Z", "Dated anew"]);
});

test("a schedule is in the editor's time zone, and takes the unsaved text along", async (t) => {
  const entry = await post("Later");
  const tab = await visit(t, { timezoneId: "America/Los_Angeles" });
  await tab.edit(entry);
  await append(tab, "Start.", " Soon");
  await tab.choose("More actions", "Schedule");
  await tab.fill("Date and time", "2090-07-01T09:00");
  await tab.press("Schedule");
  await tab.see("Scheduled.");
  assert.deepEqual([(await reread(entry)).scheduledAt, await textOf(entry)], ["2090-07-01T16:00:00.000Z", "Start. Soon"]);
});

test("a dead network is waited out, and a lost answer is no conflict", async (t) => {
  const entry = await post("Tunnel");
  const tab = await visit(t);
  await tab.edit(entry);
  await onSave(tab.page, (route) => route.fetch().then(() => route.abort()));
  await append(tab, "Start.", " In");
  await tab.phase("offline");
  await tab.context.setOffline(true);
  await tab.page.unrouteAll({ behavior: "wait" });
  await tab.page.keyboard.type(" and out");
  await tab.context.setOffline(false);
  await tab.phase("saved");
  assert.equal(await textOf(entry), "Start. In and out");
});

test("a closed tab gives its draft back, also of an entry that was never saved", async (t) => {
  const entry = await post("Closed");
  const first = await visit(t);
  await first.edit(entry);
  await first.context.setOffline(true);
  await append(first, "Start.", " Kept");
  await first.phase("offline");
  await first.page.close();
  await first.context.setOffline(false);
  const second = await first.newTab();
  await second.go("/content/posts/new");
  await second.find("textbox", "Content").pressSequentially("No title yet");
  await second.phase("incomplete");
  await second.page.close();

  const third = await first.newTab();
  for (const [title, text] of [["Closed", "Start. Kept"], ["Untitled", "No title yet"]]) {
    await third.go("/");
    await third.find("region", "Not saved, and kept on this device").getByText(title).click();
    await third.press("Bring them back");
    await third.see(text);
    await third.phase(title === "Closed" ? "saved" : "incomplete");
  }
  assert.equal(await textOf(entry), "Start. Kept");
});

test("an expired sign-in gives the draft back", async (t) => {
  const entry = await post("Expired");
  const tab = await visit(t);
  await tab.edit(entry);
  await tab.call("POST /api/auth/logout");
  await append(tab, "Start.", " Still here");
  await tab.find("link", "Sign in again").click();
  await tab.fill("Email", owner.email);
  await tab.fill("Password", owner.password);
  await tab.press("Sign in");
  await tab.press("Bring them back");
  await until(async () => (await textOf(entry)) === "Start. Still here");
});

withLocks("leaving at once saves, and gives up the lock", async (t) => {
  const entry = await post("Leaving");
  const tab = await visit(t);
  await tab.edit(entry);
  await append(tab, "Start.", " Bye");
  await tab.find("link", "Posts").click();
  await until(() => tab.writes.includes(`DELETE ${pathOf(entry)}/lock`));
  await until(async () => (await textOf(entry)) === "Start. Bye" && (await api(`GET ${pathOf(entry)}/lock`)).holder === null);
});

withLocks("a locked entry is read-only until it is taken over, and the other writer keeps their text", async (t) => {
  const entry = await post("Locked");
  const [first, second] = [await visit(t, { as: await member("editor@example.com", 40, "Night editor") }), await visit(t)];
  await first.edit(entry);
  await append(first, "Start.", " One");
  await until(async () => (await api(`GET ${pathOf(entry)}/lock`)).holder);
  await second.edit(entry);
  await second.see("Night editor is editing this entry.");
  assert.equal(await second.page.locator("[contenteditable=true]").count(), 0);
  await second.press("Take over");
  await append(second, "Start. One", " two");
  await second.phase("saved");
  await first.page.keyboard.type("!");
  await first.see("is editing this entry.");
  assert.deepEqual([await textOf(entry), await first.find("textbox", "Content").innerText()], ["Start. One two", "Start. One!"]);
});

test("an old version is restored, and the one it replaces stays in the history", async (t) => {
  const entry = await post("Past", "The first words.");
  const tab = await visit(t);
  await tab.edit(entry);
  await append(tab, "The first words.", " More.");
  await tab.choose("More actions", "History");
  assert.equal(await tab.page.locator("ins").innerText(), " More.");
  await tab.find("list", "Versions").getByRole("button").last().click();
  await tab.press("Restore this version");
  await tab.see("That version is the draft now.");
  assert.deepEqual([await tab.find("textbox", "Content").innerText(), await history(entry)], ["The first words.", ["The first words.", "The first words. More.", "The first words."]]);
});

test("a wiped text stays in the history", async (t) => {
  const entry = await post("Wiped");
  const tab = await visit(t);
  await tab.edit(entry);
  await append(tab, "Start.", " An hour of good work.");
  await tab.phase("saved");
  await tab.page.keyboard.press("Control+a");
  await tab.page.keyboard.type("x");
  await tab.phase("saved");
  assert.deepEqual(await history(entry), ["x", "Start. An hour of good work.", "Start."]);
});

withLocks("trashing and discarding give up nothing that could not be saved", async (t) => {
  const entry = await publish(await post("Stubborn"));
  const tab = await visit(t);
  await tab.edit(entry);
  await api(`PUT ${pathOf(entry)}`, { data: { content: [block("Theirs.")] } });
  await append(tab, "Start.", " Mine");
  await tab.choose("More actions", "Discard the changes");
  await tab.press("Discard");
  await tab.see("Somebody changed this entry meanwhile.");
  await tab.press("Close");
  await tab.choose("More actions", "Move to trash");
  await tab.find("link", "Dashboard").click();
  await tab.find("region", "Not saved, and kept on this device").getByText("Stubborn").click();
  await tab.press("Bring them back");
  await tab.see("Start. Mine");
});

test("an entry that was trashed meanwhile is restored, with the new text", async (t) => {
  const entry = await post("Binned");
  const tab = await visit(t);
  await tab.edit(entry);
  await api(`DELETE ${pathOf(entry)}`);
  await append(tab, "Start.", " Wanted");
  await tab.press("Restore");
  await tab.phase("saved");
  assert.equal(await textOf(entry), "Start. Wanted");
});

test("without revisions, a published entry changes only when that is asked for", async (t) => {
  await collection("notices", [{ label: "Title", type: "string" }], { supports: ["drafts"] });
  const entry = await publish(await create("notices", { title: "Open" }));
  const tab = await visit(t);
  await tab.page.clock.install();
  await tab.edit(entry);
  await tab.fill("Title", "Closed");
  await tab.page.clock.runFor(60_000);
  await tab.phase("waiting");
  assert.deepEqual(tab.writes, []);
  await tab.press("Publish changes");
  await tab.see("Published.");
  assert.equal((await delivered("notices", entry.id)).data.title, "Closed");
});

test("with every optional feature off, their controls go and saving works", async (t) => {
  const entry = await post("Plain");
  const tab = await visit(t);
  await tab.page.route("**/api/capabilities", (route) => route.abort());
  await tab.edit(entry);
  await append(tab, "Start.", " Saved");
  await tab.phase("saved");
  await tab.press("More actions");
  await tab.find("menuitem", "Duplicate").waitFor();
  assert.deepEqual([await tab.page.getByRole("menuitem").allInnerTexts(), await textOf(entry)], [["Duplicate", "Move to trash"], "Start. Saved"]);
});

test("F44: a member of two sites is offered this site's entries alone, and a stale tab cannot write", async (t) => {
  const entry = await post("Ours");
  const tab = await visit(t);
  await tab.call("POST /api/sites", { slug: "other", name: "Other" });
  await tab.edit(entry);
  const second = await tab.newTab();
  await second.go("/");
  await second.press("default");
  await second.find("menuitemradio", "Other").click();
  await second.press("Add sample content");
  await second.see("The long way round");
  const { item: theirs } = await tab.call("POST /api/content/posts", { data: { title: "Fog of theirs" } });

  await append(tab, "Start.", " Ours");
  await tab.press("Switch back");
  await tab.phase("saved");
  for (const picker of ["Choose an entry", "Link"]) {
    await tab.press(picker);
    await tab.page.getByRole("dialog").getByRole("combobox").fill("fog");
    await until(async () => (await tab.page.getByRole("dialog").getByRole("option").count()) === 1);
    assert.match(await tab.page.getByRole("dialog").getByRole("option").innerText(), /^Notes on fog/);
    await tab.press("Close");
  }
  assert.equal((await request(`PUT ${pathOf(entry)}`, { references: { related: [theirs.id] } })).status, 404);
  assert.equal(await textOf(entry), "Start. Ours");
});
