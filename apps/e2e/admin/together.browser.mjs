// Several browsers in one entry.
import assert from "node:assert/strict";
import { test } from "node:test";
import { setTimeout as pause } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { until } from "../people.mjs";
import { visit } from "./browser.mjs";
import { api, block, collection, create, delivered, member, outline, pathOf, publish, reread, request, span } from "./content.mjs";

await api("POST /api/sample-content");
const night = await member("night@example.com", 40, "Night editor");
const day = await member("day@example.com", 40, "Day editor");

const post = (title, ...lines) => create("posts", { title, content: lines.map((line) => block(line)) });
const bullet = (text) => block(text, { listItem: "bullet", level: 1 });
const textOf = async (entry) => outline((await reread(entry)).data.content).join("\n");
const history = async (entry) => (await api(`GET ${pathOf(entry)}/revisions`)).items.map(({ data }) => outline(data.content).join("\n"));
const line = (tab, state) => tab.page.locator(`[data-line=${state}]`).waitFor({ state: "attached" });
const shown = (tab) => tab.page.locator("main .prose > *").allTextContents().then((lines) => lines.join("\n"));
const holdSaves = ({ context }) => context.route(/\/api\/collaboration\/posts\/\w+$/, (route) => route.abort());
const each = (tabs, act) => Promise.all(tabs.map(act));

/** Waits for a value, and fails with the one that it has instead. */
async function becomes(read, wanted) {
  for (const deadline = Date.now() + 30_000; Date.now() < deadline && !isDeepStrictEqual(await read(), wanted); ) await pause(50);
  assert.deepEqual(await read(), wanted);
}

/** Opens an entry in two browsers at the same moment, so that they race to seed its room. */
async function pair(t, entry, options) {
  const tabs = [await visit(t, { as: night, ...options }), await visit(t, { as: day })];
  await each(tabs, (tab) => tab.edit(entry));
  await each(tabs, (tab) => tab.find("list", "Also editing").waitFor());
  return tabs;
}

async function append(tab, to, text) {
  await tab.after(to);
  await tab.page.keyboard.type(text);
}

async function keys({ page }, ...names) {
  for (const name of names) await page.keyboard.press(name, { delay: 30 });
}

async function agree(tabs, entry, text) {
  await each(tabs, (tab) => becomes(() => shown(tab), text));
  await becomes(() => textOf(entry), text);
  await each(tabs, (tab) => tab.phase("saved"));
}

async function offline(tab) {
  await tab.context.setOffline(true);
  await line(tab, "down");
}

async function keepBoth(tab) {
  await tab.press("Compare the two");
  await tab.find("radio", "Keep both, theirs first").check();
  await tab.press("Save this choice");
}

test("two type at once, one goes offline for a while, and both end with the text that is published", async (t) => {
  const entry = await post("Harbour", "North.", "South.");
  const [a, b] = await pair(t, entry);
  const slowly = (tab, text) => tab.page.keyboard.type(text, { delay: 40 });
  await a.after("North.");
  await b.after("North.");
  // ProseMirror undoes a jump to the start within 200 ms of taking the focus.
  await pause(250);
  await b.page.keyboard.press("Home");
  await Promise.all([slowly(a, " The boats are in."), slowly(b, "Dawn came early. ")]);
  await agree([a, b], entry, "Dawn came early. North. The boats are in.\nSouth.");

  await offline(b);
  await Promise.all([slowly(a, " Gulls follow."), slowly(b, "Fog stayed. ")]);
  await append(b, "South.", " Nets dry.");
  await b.fill("Title", "Harbour notes");
  await a.fill("Title", "The Harbour");
  await Promise.all([a.phase("saved"), b.phase("offline")]);
  assert.equal(await textOf(entry), "Dawn came early. North. The boats are in. Gulls follow.\nSouth.");
  await b.look("together-offline");

  await b.context.setOffline(false);
  const text = "Dawn came early. Fog stayed. North. The boats are in. Gulls follow.\nSouth. Nets dry.";
  await agree([a, b], entry, text);
  await a.press("Publish");
  await a.see("Published.");
  await b.find("button", "Published").waitFor();
  const { data } = await delivered("posts", entry.id);
  assert.deepEqual([outline(data.content).join("\n"), data.title, ...(await each([a, b], (tab) => tab.find("textbox", "Title").inputValue()))], [text, ...Array(3).fill("The Harbour notes")]);
  assert.ok((await history(entry)).includes("North.\nSouth."));
});

test("opening and joining save nothing, and what the editor does not know survives a session", async (t) => {
  const strange = [
    { _type: "chart", _key: "c1", points: [1, null, { deep: [] }], constructor: "x", rawJSON: "1", big: "BIG" },
    block([span("Press\nnow ", "strong"), span("Esc", "kbd", "n1"), { _type: "icon", _key: "i1" }], { style: "lead", own: { a: 1 }, markDefs: [{ _type: "footnote", _key: "n1", id: "BIG" }] }),
    block("Deep", { listItem: "square", level: 3 }),
    block(""),
    { _type: "table", _key: "t1", rows: [{ _key: "r1", cells: [{ _key: "x1", content: [span("a\nb", "em")] }, { _key: "x2", content: [] }] }, { _key: "r2", cells: [{ _key: "x3", content: [] }] }] },
  ];
  const written = JSON.stringify(strange).replaceAll('"BIG"', "12345678901234567890").slice(1, -1);
  const { item: entry } = await api("POST /api/content/posts", `{"data":{"title":"Strange","content":[${JSON.stringify(block("See https://example.com "))},${written}]}}`);
  const [a, b] = await pair(t, await publish(entry));
  await a.after("See");
  await b.page.locator(".peer-layer .peer-caret").waitFor({ state: "attached" });
  await b.page.keyboard.press("Control+s");
  await pause(1500);
  assert.deepEqual([a.writes, b.writes, (await reread(entry)).draftRevisionId], [[], [], null]);

  await holdSaves(a);
  await a.page.keyboard.type("this");
  await b.see("this");
  await b.press("Publish changes");
  await b.see("Published.");
  const { text } = await request(`GET ${pathOf(entry)}`);
  assert.ok(text.includes(written), text);
  assert.equal(outline([(await reread(entry)).data.content[0]])[0], "See https://example.com this");
});

test("each sees the other's name, caret and selection", async (t) => {
  for (const [name, options] of [["en", {}], ["ar", { language: "ar" }], ["phone", { viewport: { width: 390, height: 760 }, colorScheme: "dark" }]]) {
    const words = name === "ar" ? ["ملاحظات عن الضباب", "جاء الضباب مبكرًا هذا الصباح."] : ["Notes on the tide", "The tide came in early this morning."];
    const entry = await create("posts", { title: words[0], excerpt: words[1], content: [block(words[1])] }, name === "ar" ? { locale: "ar" } : {});
    const [a, b] = await pair(t, entry, options);
    const third = await visit(t);
    await third.edit(entry);
    await b.after(words[1]);
    await b.page.keyboard.press("Shift+Home");
    await third.find("textbox", name === "phone" ? "Excerpt" : "Title").click();
    await third.page.keyboard.press("End");
    const start = (selector) => a.page.locator(selector).first().evaluate((element) => Math.round(element.getBoundingClientRect()[document.dir === "rtl" ? "right" : "left"]));
    await becomes(() => start(".peer-layer .peer-selection"), await start(".prose p"));
    assert.equal(await a.page.locator(".peer-layer .peer-caret").getAttribute("data-name"), "Day editor");
    await a.page.locator(".peer-mirror .peer-caret").waitFor({ state: "attached" });
    await a.look(`together-${name}`);
    await b.page.close();
    await becomes(() => a.find("list", "Also editing").getByRole("listitem").count(), 1);
    await each([a, third], (tab) => tab.page.close());
  }
});

test("two type in one plain field and keep their places, while their autosaves cross", async (t) => {
  const entry = await post("|", "Start.");
  const tabs = await pair(t, entry);
  await each(tabs, ({ page }) => page.route(/\/api\/collaboration\/posts\/\w+$/, (route) => pause(300).then(() => route.continue())));
  await each(tabs, (tab, index) => tab.find("textbox", "Title").press(index ? "End" : "Home"));
  for (const word of ["one", "two", "three", "four"]) {
    await each(tabs, (tab, index) => tab.page.keyboard.type(index ? word.toUpperCase() : word, { delay: 30 }));
    await pause(1000);
  }
  await becomes(async () => (await reread(entry)).data.title, "onetwothreefour|ONETWOTHREEFOUR");
  await each(tabs, (tab) => tab.phase("saved"));
  assert.deepEqual(await each(tabs, (tab) => tab.page.getByRole("alert").count()), [0, 0]);
  assert.ok((await history(entry)).length <= 4);
});

test("two who type at the very same place each keep their words whole", async (t) => {
  const entry = await post("Same place", "Start.");
  const tabs = await pair(t, entry);
  await each(tabs, (tab) => tab.after("Start."));
  await each(tabs, (tab, index) => tab.page.keyboard.type(index ? " Gulls follow." : " Boats return.", { delay: 60 }));
  await each(tabs, (tab) => tab.phase("saved"));
  const text = await until(() => textOf(entry).then((saved) => saved.length === 34 && saved));
  assert.match(text, /^(?=.*Gulls follow)(?=.*Boats return)/);
  await agree(tabs, entry, text);
});

test("undo takes back one's own words alone", async (t) => {
  const entry = await post("Undo", "One.", "Two.");
  const [a, b] = await pair(t, entry);
  await append(a, "One.", " Mine");
  await append(b, "Two.", " Theirs");
  await agree([a, b], entry, "One. Mine\nTwo. Theirs");
  await becomes(() => a.page.keyboard.press("Control+z").then(() => shown(a)), "One.\nTwo. Theirs");
  await agree([a, b], entry, "One.\nTwo. Theirs");
});

test("publishing takes along what the other has just typed, and leaves them no draft", async (t) => {
  const entry = await post("Just now", "Start.");
  const [a, b] = await pair(t, entry);
  const held = Promise.withResolvers();
  await b.page.route(/\/api\/collaboration\/posts\/\w+$/, (route) => held.promise.then(() => route.continue()));
  await append(b, "Start.", " Fresh");
  await a.see("Start. Fresh");
  await a.press("Publish");
  await a.see("Published.");
  held.resolve();
  await b.find("button", "Published").waitFor();
  assert.deepEqual([outline((await delivered("posts", entry.id)).data.content), (await reread(entry)).draftRevisionId], [["Start. Fresh"], null]);
});

test("a save through the API shows at once, and is a conflict for whoever has unsaved text in that field", async (t) => {
  const entry = await post("Outside", "Start.");
  const [a, b] = await pair(t, entry);
  await api(`PUT ${pathOf(entry)}`, { data: { content: [block("From the API.")] } });
  await agree([a, b], entry, "From the API.");

  await holdSaves(a);
  await append(a, "From the API.", " Mine");
  await b.see("From the API. Mine");
  await api(`PUT ${pathOf(entry)}`, { data: { excerpt: "Another field" } });
  await becomes(() => a.find("textbox", "Excerpt").inputValue(), "Another field");
  assert.equal(await a.page.getByText("This entry was changed elsewhere").count(), 0);
  await api(`PUT ${pathOf(entry)}`, { data: { content: [block("Again.")] } });
  await a.see("This entry was changed elsewhere");
  await a.context.unrouteAll();
  await becomes(() => shown(b), "Again.");
  assert.deepEqual([await shown(a), await textOf(entry)], ["From the API. Mine", "Again."]);
  await keepBoth(a);
  await agree([a, b], entry, "Again.\nFrom the API. Mine");
  await append(b, "Again.", " On");
  await agree([a, b], entry, "Again. On\nFrom the API. Mine");
});

test("a discard and a restore reach everybody, and so does a change to an empty room", async (t) => {
  const entry = await publish(await post("Back", "Live."));
  const [a, b] = await pair(t, entry);
  await append(b, "Live.", " Draft");
  await agree([a, b], entry, "Live. Draft");
  await a.choose("More actions", "Discard the changes");
  await a.press("Discard");
  await agree([a, b], entry, "Live.");
  assert.equal((await reread(entry)).draftRevisionId, null);
  const { items } = await api(`GET ${pathOf(entry)}/revisions`);
  await api(`POST /api/revisions/${items[0].id}/restore`);
  await agree([a, b], entry, "Live. Draft");

  await each([a, b], (tab) => tab.go("/"));
  await api(`PUT ${pathOf(entry)}`, { data: { content: [block("While nobody looked.")] } });
  await a.edit(entry);
  await append(a, "While nobody looked.", " Yes");
  await agree([a], entry, "While nobody looked. Yes");
});

test("a change of the model loses nothing, of those who are there or of one who returns to a new room", async (t) => {
  await collection("notes", [{ label: "Title", type: "string" }, { label: "Aside", type: "text" }, { label: "Content", type: "portableText" }]);
  const entry = await create("notes", { title: "Model", content: [block("Start.")] });
  const [a, b] = await pair(t, entry);
  await api("POST /api/schema/collections/notes/fields", { slug: "more", label: "More", type: "text" });
  await append(a, "Start.", " One");
  await agree([a, b], entry, "Start. One");

  await offline(b);
  await append(b, "Start. One", " away");
  await b.fill("Title", "Model, offline");
  await api("DELETE /api/schema/collections/notes/fields/aside?force=true");
  await a.page.keyboard.type(" here");
  await agree([a], entry, "Start. One here");
  await b.context.setOffline(false);
  await keepBoth(b);
  await agree([a, b], entry, "Start. One here\nStart. One away");
  await becomes(() => a.find("textbox", "Title").inputValue(), "Model, offline");
});

const reshapings = {
  "made a heading": [(tab) => tab.press("Heading"), (typed) => `First.\nh2 Second.${typed}\nThird.`],
  "made a list": [(tab) => tab.page.keyboard.press("Control+Shift+8"), (typed) => `First.\n${outline([bullet(`Second.${typed}`)])}\nThird.`],
  joined: [(tab) => keys(tab, "Home", "Backspace"), (typed) => `First.Second.${typed}\nThird.`],
  split: [(tab) => keys(tab, "Home", "ArrowRight", "Enter"), (typed) => `First.\nS\necond.${typed}\nThird.`],
};

for (const [name, [reshape, wanted]] of Object.entries(reshapings)) {
  test(`a paragraph that is ${name} keeps what is being typed in it, and the caret`, async (t) => {
    const entry = await post("Reshaped", "First.", "Second.", "Third.");
    const [a, b] = await pair(t, entry);
    await each([a, b], (tab) => tab.after("Second."));
    const typing = b.page.keyboard.type(" abcdefghijklmnop", { delay: 140 });
    await a.see("Second. ab");
    await reshape(a);
    await typing;
    await becomes(() => textOf(entry), wanted(" abcdefghijklmnop"));

    await a.page.keyboard.press("Control+z");
    await becomes(() => textOf(entry), "First.\nSecond. abcdefghijklmnop\nThird.");
    await reshape(a);
    await b.page.keyboard.type(" two");
    await becomes(() => textOf(entry), wanted(" abcdefghijklmnop two"));
    await becomes(() => shown(a), await shown(b));
  });
}

test("a list that is reshaped offline keeps what the other added to it", async (t) => {
  const entry = await create("posts", { title: "Bullets", content: ["One.", "Two.", "Three.", "Four.", "Five."].map(bullet) });
  const [a, b] = await pair(t, entry);
  await offline(a);
  await a.after("Three.");
  await keys(a, "Shift+Tab");
  await append(b, "One.", " B1");
  await append(b, "Five.", " B5");
  await until(async () => (await textOf(entry)).includes("B5"));
  await a.context.setOffline(false);
  await becomes(() => textOf(entry), outline([bullet("One. B1"), bullet("Two."), block("Three."), bullet("Four."), bullet("Five. B5")]).join("\n"));
  await each([a, b], (tab) => becomes(() => shown(tab), "One. B1Two.\nThree.\nFour.Five. B5"));
});

test("what was written offline in a block that is of another kind by then is kept", async (t) => {
  const entry = await post("Gone", "Stays.", "Changes.");
  const [a, b] = await pair(t, entry);
  await offline(b);
  await append(b, "Changes.", " Precious");
  await a.after("Changes.");
  await a.press("Heading");
  await becomes(() => textOf(entry), "Stays.\nh2 Changes.");
  await b.context.setOffline(false);
  await becomes(() => textOf(entry), "Stays.\nh2 Changes. Precious");
  await a.see("Precious");
});

test("whoever gets a conflict after a failed save is no longer told that the server is away", async (t) => {
  const entry = await post("Return", "Start.");
  const [a] = await pair(t, entry);
  await holdSaves(a);
  await append(a, "Start.", " Mine");
  await a.see("The server cannot be reached");
  await api(`PUT ${pathOf(entry)}`, { data: { content: [block("Theirs.")] } });
  await a.see("This entry was changed elsewhere");
  assert.equal(await a.page.getByText("The server cannot be reached").count(), 0);
});

test("undo in a plain field takes back one's own words alone", async (t) => {
  const entry = await post("Middle", "Start.");
  const [a, b] = await pair(t, entry);
  const titles = (wanted) => becomes(async () => [(await reread(entry)).data.title, ...(await each([a, b], (tab) => tab.find("textbox", "Title").inputValue()))], Array(3).fill(wanted));
  await each([a, b], (tab, index) => tab.find("textbox", "Title").press(index ? "Home" : "End"));
  await a.page.keyboard.insertText(" mine");
  await b.page.keyboard.insertText("Theirs ");
  await titles("Theirs Middle mine");
  await keys(a, "Control+z");
  await titles("Theirs Middle");
  await keys(a, "Control+Shift+z");
  await titles("Theirs Middle mine");
});

test("text that a peer could not save is saved by one who saw it typed, and only offered to a newcomer", async (t) => {
  const entry = await post("Orphan", "Start.");
  const [a, b] = await pair(t, entry);
  await holdSaves(a);
  await append(a, "Start.", " Seen");
  await becomes(() => textOf(entry), "Start. Seen");

  await holdSaves(b);
  await a.page.keyboard.type(" Left");
  await b.see("Start. Seen Left");
  // A closing tab saves once more, and by then the browser may have stopped playing offline.
  await each([a, b], ({ page }) => page.evaluate(() => void (window.fetch = () => Promise.reject(new TypeError("Failed to fetch")))));
  await each([a, b], (tab) => offline(tab).then(() => tab.page.close()));
  const late = await visit(t);
  await late.go(`/content/posts/${entry.id}`);
  await late.see("Somebody left changes here");
  await pause(1500);
  assert.deepEqual([late.writes, await shown(late)], [[], "Start. Seen Left"]);
  await late.press("Save");
  await agree([late], entry, "Start. Seen Left");
});

test("with the socket down, editing takes the lock and saves, and rejoins when it can", async (t) => {
  const entry = await post("No socket", "Start.");
  const [a, b] = [await visit(t, { as: night }), await visit(t, { as: day })];
  let blocked = true;
  await a.page.routeWebSocket(/collaboration/, (socket) => (blocked ? socket.close() : socket.connectToServer()));
  await each([a, b], (tab) => tab.edit(entry));
  await a.see("Editing alone");
  await append(a, "Start.", " Alone");
  await agree([a, b], entry, "Start. Alone");
  await b.see("Night editor is editing this entry.");

  blocked = false;
  await a.page.evaluate(() => dispatchEvent(new Event("online")));
  await line(a, "live");
  await append(b, "Start. Alone", " no more");
  await agree([a, b], entry, "Start. Alone no more");
});

test("a member who loses a field loses the room, and edits with a lock", async (t) => {
  const entry = await post("Rights", "Start.");
  const [a, b] = [await visit(t, { as: await member("temp@example.com", 40, "Temp") }), await visit(t)];
  await each([a, b], (tab) => tab.edit(entry));
  await line(a, "live");
  const { item: role } = await api("POST /api/roles", { name: "No excerpts", baseRole: 40, collections: { posts: { hiddenFields: ["excerpt"] } } });
  const { id } = (await api("GET /api/users")).items.find(({ name }) => name === "Temp");
  await api(`PUT /api/users/${id}`, { customRoleId: role.id });
  await line(a, "none");
  await b.fill("Excerpt", "Secret");
  await b.phase("saved");
  await append(a, "Start.", " Still");
  await agree([a, b], entry, "Start. Still");
  await b.see("Temp is editing this entry.");
  assert.equal(await a.find("textbox", "Excerpt").inputValue(), "");
});

test("a new entry joins its room under the writer's hands", async (t) => {
  const [a, b] = [await visit(t, { as: night }), await visit(t, { as: day })];
  await a.go("/content/posts/new");
  await a.fill("Title", "Newborn");
  await a.find("textbox", "Content").pressSequentially("First");
  await until(() => a.writes.length > 0);
  await a.page.keyboard.type(" words, typed while the room opens.", { delay: 40 });
  await line(a, "live");
  const entry = { type: "posts", id: a.page.url().split("/").at(-1) };
  await b.edit(entry);
  await append(b, "First words", " More.");
  await agree([a, b], entry, "First words, typed while the room opens. More.");
});

test("a long session is compacted, and a newcomer gets all of it", async (t) => {
  const entry = await post("Long", "A", "B");
  const tabs = await pair(t, entry);
  await each(tabs, (tab, index) => tab.after(index ? /^B$/ : /^A$/));
  await each(tabs, (tab) => tab.page.keyboard.type("x".repeat(160), { delay: 70 }));
  const late = await visit(t);
  let updates = 0;
  late.page.on("websocket", (socket) => socket.on("framereceived", ({ payload }) => (updates += Number(payload.includes('"update"')))));
  await agree(tabs, entry, `A${"x".repeat(160)}\nB${"x".repeat(160)}`);
  await late.edit(entry);
  await agree([late], entry, await shown(tabs[0]));
  assert.ok(updates > 0 && updates < 200, `${updates} updates`);
});
