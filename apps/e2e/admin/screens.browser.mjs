// The screens for writing, with real content, held to axe.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { appCode } from "../people.mjs";
import { owner, visit } from "./browser.mjs";
import { api, block, create, everyField, member, pathOf, publish, reread } from "./content.mjs";
import { guises, open } from "./guises.mjs";

test("a site with no collections says how to start", async (t) => {
  for (const guise of guises) {
    const { go, arrive, look } = await open(t, guise);
    await go("/");
    await arrive("Start with a collection");
    await look("first-steps");
    await go("/media");
    await arrive("No files here yet");
    await look("media-empty");
  }
});

let walk, german, event, editor;
test("the site gets its content", async (t) => {
  await api("POST /api/sample-content");
  await api("POST /api/settings", { title: "Field notes", url: "https://example.com", locales: ["en", "de", "ar"] });
  await everyField();
  editor = await member("editor@example.com", 40, "Night editor");
  const { call } = await visit(t);
  await call("PUT /api/auth/me", { name: "Day editor" });
  await call("POST /api/sites", { slug: "shop", name: "Shop" });
  walk = await reread({ type: "posts", id: "the-long-way-round" });
  german = await create("posts", { title: "Der weite Weg", content: [block("Zwei Wege führen ins Dorf.")] }, { locale: "de", translationOf: walk.id });
  await api(`PUT ${pathOf(walk)}`, { data: { excerpt: "The slow path over the ridge is worth every extra minute." } });
  await publish(walk);
  await api(`POST ${pathOf(await create("posts", { title: "First frost" }))}/schedule`, { scheduledAt: "2090-11-01T08:00:00Z" });
  await api(`DELETE ${pathOf(await create("posts", { title: "A false start" }))}`);
  await api("POST /api/media/folders", { name: "Landscapes" });
  event = await create("events", {
    title: "Midwinter walk", venue: "The old mill", price: 12.5, seats: 40, outdoors: true, day: "2030-12-21", doors_open: "2030-12-21T08:00:00Z", format: "Walk", access: ["Captions"],
    poster: walk.data.cover.id, place: { lat: 54.45, lng: -3.21 }, extra: { badge: "gold" }, programme: [{ item: "Tea" }, { item: "The ridge" }],
    layout: [{ _type: "callout", heading: "Bring boots", note: [block("It will be wet."), { _type: "weather", _key: "w" }, { _type: "embed", _key: "e", url: "https://example.com/map" }] }],
  }, { references: { reports: [walk.id] } });
  assert.equal(event.data.layout.length, 1);
});

for (const guise of guises) {
  describe(guise.name, () => {
    test("signing in", async (t) => {
      const { page, go, press, fill, arrive, see, look } = await open(t, guise, { as: null });
      await go("/sign-in?refused=INVALID_LINK");
      await arrive("Sign in");
      await look("sign-in");
      await press("Forgot your password?");
      await fill("Email", `${guise.name}@example.net`);
      await look("mail-link");
      await press("Send the link");
      await arrive("Check your mail");
      await look("mail-sent");
      await go("/link?token=old");
      await see("This link has expired or was already used.");
      await look("dead-link");
      await page.goto((await api("POST /api/auth/invite", { email: `${guise.name}@example.org`, role: 30 })).inviteUrl);
      await arrive("Join {siteName}", { siteName: "default" });
      await look("invitation");

      const careful = await member(`careful-${guise.name}@example.org`, 30);
      const { call } = await visit(t, { as: careful });
      await call("POST /api/auth/totp/confirm", { code: appCode((await call("POST /api/auth/totp")).secret) });
      await go("/sign-in");
      await fill("Email", careful.email);
      await fill("Password", careful.password);
      await press("Sign in");
      await arrive("One more step");
      await look("second-factor");
    });

    test("the dashboard and its menus", async (t) => {
      const { page, go, press, fill, arrive, see, look, close, sidebar } = await open(t, guise);
      await go("/");
      await see("First frost");
      assert.equal(await page.getAttribute("html", "dir"), guise.language === "ar" ? "rtl" : "ltr");
      await look("dashboard");
      await sidebar();
      await press("Day editor");
      await page.getByRole("menu").waitFor();
      await look("account");
      await close();
      await press("Field notes");
      await see("Shop");
      await look("sites");
      await close();
      await press("Search");
      await page.keyboard.type("ridge");
      await page.getByRole("option", { name: "The long way round" }).waitFor();
      await look("palette");
      await go("/content/nothing");
      await arrive("There is nothing here");
      await look("missing");
      await go("/device");
      await fill("Code", (await api("POST /api/oauth/device/code", { client_id: "cli" }, "")).user_code);
      await look("device-code");
      await press("Continue");
      await see(owner.email);
      await look("device");
    });

    test("lists and the library", async (t) => {
      const { page, go, find, press, choose, see, look, close } = await open(t, guise);
      await go("/content/posts");
      await see("Notes on fog");
      await look("list");
      await press("Filters");
      await find("combobox", "Categories").waitFor();
      await look("filters");
      await close();
      await find("checkbox", "Select all on this page").check();
      await look("bulk");
      await find("link", "Trash").click();
      await choose("Actions for {title}", "Delete for good", { title: "A false start" });
      await look("trash");
      await go("/content/posts?q=zebra");
      await see("No entry matches");
      await look("list-empty");
      await go("/media");
      await see("dawn.webp");
      await look("media");
      await press("dawn.webp");
      await page.getByRole("link", { name: "The long way round" }).waitFor();
      await look("file");
    });

    test("the editor", async (t) => {
      const { page, go, find, edit, after, press, choose, see, look, close, panel } = await open(t, guise);
      await edit(walk);
      await look("editor");
      await panel();
      await press("Choose {taxonomy}", { taxonomy: "Categories" });
      await find("option", "Weather").waitFor();
      await look("terms");
      await close();
      await see("Search engines");
      await page.getByRole("switch").scrollIntoViewIfNeeded();
      await look("seo");
      await panel();
      await choose("More actions", "History");
      await page.locator("ins").first().waitFor();
      await look("history");
      await go(`/content/posts/${german.id}?beside=${walk.id}`);
      await see("What to carry");
      await look("translation");
      await choose("More actions", "Schedule");
      await look("schedule");

      await edit(await create("pages", { title: "Scratch", content: [block("One line.")] }));
      await after("One line.");
      await page.keyboard.type("\n/");
      await find("listbox", "Blocks").waitFor();
      await look("slash");
      await page.keyboard.type("table\n");
      await press("Link");
      await page.getByRole("option").first().waitFor();
      await look("link");
      await close();
      await after("One line.");
      await choose("Insert a block", "Image");
      await see("dusk.webp");
      await look("picker");
      await press("dusk.webp");
      await page.locator(".prose img[alt]").waitFor();
      await look("blocks");

      await edit(event);
      await look("fields");
      await page.getByRole("group", { name: "Reports" }).scrollIntoViewIfNeeded();
      await look("more-fields");
    });

    test("the editor in trouble", async (t) => {
      const { page, context, find, edit, fill, press, phase, see, look, close } = await open(t, guise);
      const entry = await create("events", { title: "Spring fair", summary: "Stalls open at nine." });
      await edit(entry);
      await fill("Venue", "X");
      await phase("invalid");
      await look("invalid");
      // Online, the other's change could show before this one is typed, and then there is no conflict.
      await context.setOffline(true);
      await fill("Summary", "Stalls open at nine, and close at dusk.");
      await api(`PUT ${pathOf(entry)}`, { data: { summary: "Stalls open at ten, if it is dry." } });
      await context.setOffline(false);
      await press("Compare the two");
      await find("radio", "Keep mine").waitFor();
      await look("conflict");
      await close();
      await (await visit(t, { as: editor })).call(`POST ${pathOf(entry)}/lock`, { takeover: true });
      await page.reload();
      await see("Take over");
      await look("locked");
    });
  });
}

test("the pseudo-locale leaves no word of the interface as it was", async (t) => {
  const { page, go } = await visit(t, { as: null });
  await go("/sign-in?lang=en-XA");
  await page.getByRole("heading").waitFor();
  assert.doesNotMatch(await page.innerText("main"), /[a-z]{3}/i);
});

test("the keyboard skips to the content, and the palette finds an entry", async (t) => {
  const { page, go, see, arrive } = await visit(t);
  await go("/content/posts");
  await see("Notes on fog");
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  await page.keyboard.press("Tab");
  assert.equal(await page.locator(":focus").getAttribute("aria-label"), "Export");
  await page.keyboard.press("Tab");
  assert.equal(await page.locator(":focus").innerText(), "Trash");
  await page.keyboard.press("Control+k");
  await page.getByRole("dialog").getByRole("combobox").pressSequentially("midwinter");
  await page.waitForFunction(() => document.querySelectorAll("[role=option]").length === 1);
  await page.keyboard.press("Enter");
  await arrive("Midwinter walk");
});

test("the first list needs under 200 KB of gzipped JavaScript", async (t) => {
  for (const language of ["en", "ar"]) {
    const { page, go, see } = await visit(t, { language });
    await go("/content/posts");
    await see("Notes on fog");
    await page.waitForLoadState("networkidle");
    const sizes = await page.evaluate(() => performance.getEntriesByType("resource").filter(({ name }) => name.endsWith(".js")).map(({ encodedBodySize }) => encodedBodySize));
    const total = sizes.reduce((sum, size) => sum + size);
    t.diagnostic(`${language}: ${total} bytes`);
    assert.ok(total > 50_000 && total < 200_000, `${total} bytes`);
  }
});
