// A fresh server, from the link in its log to a reader, and then every way of signing in.
import assert from "node:assert/strict";
import { test } from "node:test";
import { addAuthenticator, appCode, nextMail } from "../people.mjs";
import { owner, visit } from "./browser.mjs";
import { api, delivered, outline, picture } from "./content.mjs";

const { CMS_URL, SETUP_LINK } = process.env;
const followMail = async (page) => page.goto((await nextMail()).text.match(/http\S+/)[0]);

test("set-up is open to all, in English and Arabic", async (t) => {
  for (const language of ["en", "ar"]) {
    const { page, go, see, arrive, look } = await visit(t, { as: null, language });
    await go("/");
    await see("This server has no owner yet. To become it, open the set-up link in the server's log.");
    await look(`${language}-unclaimed`);
    await page.goto(SETUP_LINK);
    await arrive("Welcome to Pilcrow");
    await look(`${language}-setup`);
  }
});

test("set-up leads to a published entry with an image, which delivery returns", async (t) => {
  const { page, find, fill, press, arrive, see, phase } = await visit(t, { as: null });
  await page.goto(SETUP_LINK);
  await fill("Your name", "The <Owner>");
  await fill("Email", owner.email);
  await fill("Password", owner.password);
  await press("Create the owner");
  await arrive("Dashboard");
  await see("Welcome to Pilcrow");

  await find("link", "New Post").click();
  await find("textbox", "Title").pressSequentially("A day");
  await phase("saved");
  await page.waitForURL(/posts\/[0-9A-Z]{26}$/);
  await page.keyboard.type(" by the sea\nIt **rained**.");
  await find("group", "Cover").getByRole("button").click();
  await page.getByRole("dialog").locator("input[type=file]").setInputFiles(picture("sea.webp"));
  await find("group", "Cover").getByText("sea.webp").waitFor();
  await press("Publish");
  await see("Published.");

  const { data } = await delivered("posts", "a-day-by-the-sea");
  assert.deepEqual([data.title, outline(data.content), data.cover.filename], ["A day by the sea", ["It [strong:rained]."], "sea.webp"]);
  assert.equal((await fetch(data.cover.url)).headers.get("Content-Type"), "image/webp");
  await page.goto(SETUP_LINK);
  await see("This link has expired or was already used.");
});

test("a passkey is added, and signs in", async (t) => {
  const { page, fill, press, choose, arrive, see, addPasskey } = await visit(t, { as: null });
  await addAuthenticator(page);
  await page.goto(`${CMS_URL.replace("127.0.0.1", "localhost")}/admin/media`);
  await fill("Email", owner.email);
  await fill("Password", "not this one");
  await press("Sign in");
  await see("That was not accepted.");
  await fill("Password", owner.password);
  await press("Sign in");
  await arrive("Media");
  await addPasskey("The <Owner>");
  await choose("The <Owner>", "Sign out");
  await press("Use a passkey");
  await arrive("Dashboard");
});

test("an invitation, a reset link, and a magic link with a second factor each get somebody in", async (t) => {
  const { page, go, call, fill, press, choose, arrive } = await visit(t);
  await call("POST /api/auth/invite", { email: "editor@example.com", role: 40 });
  await followMail(page);
  await fill("Your name", "Editor");
  await press("Join");
  await choose("Editor", "Sign out");

  await fill("Email", "editor@example.com");
  await press("Forgot your password?");
  await press("Send the link");
  await followMail(page);
  await fill("New password", "also long enough");
  await press("Save and sign in");
  await arrive("Dashboard");

  const { secret } = await call("POST /api/auth/totp");
  const { recoveryCodes } = await call("POST /api/auth/totp/confirm", { code: appCode(secret) });
  await call("POST /api/auth/logout");
  await go("/content/pages");
  await press("Email me a sign-in link");
  await fill("Email", "editor@example.com");
  await press("Send the link");
  await followMail(page);
  await press("Continue");
  await fill("Code", recoveryCodes[0]);
  await press("Sign in");
  await arrive("Pages");
});

test("somebody of an allowed domain signs up, and a subscriber is told there is nothing to edit", async (t) => {
  await (await visit(t)).call("POST /api/allowed-domains", { domain: "example.org", defaultRole: 10 });
  const { page, go, fill, press, arrive } = await visit(t, { as: null });
  await go("/sign-in?redirect=//elsewhere.invalid/");
  await press("Sign up");
  await fill("Email", "reader@example.org");
  await press("Send the link");
  await followMail(page);
  await press("Join");
  await arrive("There is nothing for you to edit yet");
});

test("a device is approved at the address that it was given", async (t) => {
  const { page, fill, press, arrive } = await visit(t);
  const device = await api("POST /api/oauth/device/code", { client_id: "cli", scope: "admin" }, "");
  await page.goto(device.verification_uri);
  await fill("Code", device.user_code);
  await press("Continue");
  await press("Allow");
  await arrive("The device is connected");
  const { access_token: token } = await api("POST /api/oauth/device/token", { device_code: device.device_code, grant_type: "urn:ietf:params:oauth:grant-type:device_code" }, "");
  assert.equal((await api("GET /api/auth/me", undefined, token)).email, owner.email);
});
