// People, settings and the running of a server.
import assert from "node:assert/strict";
import { test } from "node:test";
import { appCode, until } from "../people.mjs";
import { visit } from "./browser.mjs";
import { api, failJob, member, request, reread } from "./content.mjs";

await api("POST /api/sample-content");

async function manage(t, screen, options) {
  const tab = await visit(t, options);
  await tab.go(`/manage/${screen}`);
  return tab;
}

test("a role of the site's own is made, given to a member, and shapes their editor", async (t) => {
  const writer = await visit(t, { as: await member("writer@example.com", 20, "Staff writer") });
  const { page, find, press, answer, enter, act } = await manage(t, "roles");
  await press("New role");
  await enter({ Name: "Desk" });
  await find("combobox", "Pages").selectOption("No access");
  await find("combobox", "Posts").selectOption("Editor");
  await page.getByText("Limited fields: 0").click();
  await find("combobox", "Excerpt").selectOption("Hidden");
  await answer({});
  await find("link", "Members").click();
  await act("Staff writer", "Edit");
  await answer({ Role: "Desk" });

  await writer.go("/content/posts/notes-on-fog");
  await writer.find("button", "Publish").waitFor();
  assert.equal(await writer.find("textbox", "Excerpt").count(), 0);
  await act("Staff writer", "Shut out");
  await answer({}, "Shut out");
  await writer.page.reload();
  await writer.arrive("Sign in");
});

test("an invitation is revoked, and a domain allowed", async (t) => {
  const { inviteUrl } = await api("POST /api/auth/invite", { email: "maybe@example.com", role: 30 });
  const { page, press, answer, act, see } = await manage(t, "invitations");
  await press("Allow a domain");
  await answer({ Domain: "example.org" });
  assert.equal((await api("GET /api/auth/signup")).open, true);
  await act("maybe@example.com", "Revoke");
  await answer({}, "Revoke");
  await page.goto(inviteUrl);
  await see("This link has expired or was already used.");
});

test("a token is shown once, works within its scopes, and is revoked", async (t) => {
  const { find, press, answer, act } = await manage(t, "tokens");
  await press("New token");
  await answer({ "What it is for": "Build" }, "Create");
  const token = await find("textbox", "Token").inputValue();
  const statuses = () => Promise.all(["content/posts", "media"].map(async (path) => (await request(`GET /api/${path}`, undefined, token)).status));
  assert.deepEqual(await statuses(), [200, 403]);
  await press("Close");
  await act("Build", "Revoke");
  await answer({}, "Revoke");
  assert.deepEqual(await statuses(), [401, 401]);
});

test("one's own name, sessions, password and second factor", async (t) => {
  const as = await member("careful@example.com", 10);
  const elsewhere = await visit(t, { as });
  const { find, press, answer, enter, see, call } = await manage(t, "account", { as });
  await press("Change your name");
  await answer({ "Your name": "Careful reader" });
  await press("End all other sessions");
  await answer({}, "Sign out");
  await assert.rejects(elsewhere.call("GET /api/auth/me"), /NOT_AUTHENTICATED/);

  await press("Choose a password");
  await enter({ "Current password": as.password, "New password": "short" });
  await press("Save");
  await see("Use at least 8 characters.");
  await answer({ "New password": " a longer one " });
  await press("Turn on");
  await answer({ Code: appCode(await find("textbox", "Key").inputValue()) }, "Turn on");
  assert.equal((await find("textbox", "Recovery codes").inputValue()).split("\n").length, 10);
  assert.equal((await call("GET /api/auth/me")).name, "Careful reader");
  await assert.rejects(elsewhere.call("POST /api/auth/login", { ...as, password: " a longer one " }), /SECOND_FACTOR_REQUIRED/);
});

test("settings and languages are saved, and a refusal keeps the input", async (t) => {
  const { page, find, press, enter } = await manage(t, "settings");
  await enter({ Title: "Field notes", "Address of the site": "example", GitHub: "pilcrow-cms" });
  await api("POST /api/settings", { tagline: "Set elsewhere" });
  await press("Save");
  await find("textbox", "Address of the site").and(page.locator("[aria-invalid]")).waitFor();
  await enter({ "Address of the site": "https://example.com" });
  await press("Save");
  await find("button", "Dismiss").waitFor();
  await find("link", "Languages").click();
  await enter({ "Languages of the content": "en\nfr", "Default language": "French (fr)" });
  await find("group", "Where French (fr) is missing, readers get").getByRole("checkbox").check();
  await press("Save");
  const { title, tagline, social, defaultLocale, localeFallbacks } = await until(() => api("GET /api/settings").then((settings) => settings.locales && settings));
  assert.deepEqual([title, tagline, social, defaultLocale, localeFallbacks], ["Field notes", "Set elsewhere", { github: "pilcrow-cms" }, "fr", { fr: ["en"] }]);
});

test("search is turned off, on and rebuilt", async (t) => {
  const { page, act, see } = await manage(t, "indexes");
  await act("Posts", "Turn search off");
  await page.getByRole("row", { name: "Posts Off" }).waitFor();
  await act("Posts", "Turn search on");
  await page.getByRole("row", { name: /Posts \d/ }).waitFor();
  await act("Posts", "Rebuild the search index");
  await see("Rebuilt.");
  assert.equal((await api("GET /api/search?q=ridge")).items.length, 1);
});

test("a test message is sent, and the log follows it", async (t) => {
  const { page, press, answer } = await manage(t, "email");
  await press("Send a test");
  await answer({ Email: "probe@example.com" }, "Send");
  await page.getByRole("row", { name: /probe@example.com.*Sent/ }).waitFor();
});

test("a failed job is tried again", async (t) => {
  const entry = await failJob("Late");
  const { act, see } = await manage(t, "jobs");
  await see("no such table");
  await act("Publishing on schedule", "Try again");
  await see("Nothing has failed.");
  await until(async () => (await reread(entry)).status === "published");
});

test("a site gets hosts and a quota, is suspended, and is deleted", async (t) => {
  await api("POST /api/sites", { slug: "shop", name: "Shop" });
  const { press, answer, act, see } = await manage(t, "sites");
  await press("Shop");
  await answer({ "Host names": "shop.example.com", "Most entries": "100" });
  await act("Shop", "Usage");
  await see("of 100");
  await press("Close");
  assert.deepEqual((await api("GET /api/sites/shop")).item.hosts, ["shop.example.com"]);

  const reader = await visit(t, { as: await member("reader@example.com", 30) });
  await act("default", "Suspend");
  await answer({}, "Suspend");
  await reader.go("/");
  await reader.arrive("This site is suspended.");
  await reader.look("en-suspended");
  await act("default", "Resume");
  await until(async () => (await request("GET /api/public/content/posts", undefined, "")).status === 200);

  await act("Shop", "Delete");
  await answer({ "Type shop to confirm": "shop" }, "Delete");
  assert.equal((await request("GET /api/sites/shop")).status, 404);
});

test("the logo's description is written and cleared", async (t) => {
  const mediaId = (await api("GET /api/media")).items[0].id;
  await api("POST /api/settings", { logo: { mediaId } });
  const { enter, press } = await manage(t, "settings");
  for (const alt of ["A hill", ""]) {
    await enter({ "What the logo shows": alt });
    await press("Save");
    await until(async () => ((await api("GET /api/settings")).logo.alt ?? "") === alt);
  }
  assert.equal((await api("GET /api/settings")).logo.mediaId, mediaId);
});
