// One story, in a real browser. SCREENSHOTS names a folder to keep a picture of each screen in.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";
import { addAuthenticator, appCode, nextMail, until } from "./people.mjs";

const { CMS_URL, SETUP_LINK, CHROMIUM, SCREENSHOTS } = process.env;
const browser = await chromium.launch({ executablePath: CHROMIUM });
after(() => browser.close());
const page = await browser.newPage({ viewport: { width: 480, height: 720 } });
const violations = [];
page.on("console", (message) => message.text().includes("Content Security Policy") && violations.push(message.text()));

const press = (name) => page.getByRole("button", { name, exact: true }).click();
const type = (label, text) => page.getByLabel(label).fill(text);

async function arrive(heading, picture) {
  await page.getByRole("heading", { name: heading }).waitFor();
  if (SCREENSHOTS && picture) await page.screenshot({ path: join(SCREENSHOTS, `${picture}.png`) });
}

async function followMail(picture) {
  const { html } = await nextMail();
  await page.goto("about:blank");
  await page.setContent(html);
  if (SCREENSHOTS) await page.screenshot({ path: join(SCREENSHOTS, `${picture}.png`) });
  await page.getByRole("link").click();
}

async function api(path, data) {
  const reply = await page.request.post(CMS_URL + path, { data, headers: { "X-Pilcrow-Request": "1" } });
  assert.ok(reply.ok(), await reply.text());
  return (await reply.json()).data;
}

test("the link in the log creates the owner", async () => {
  await page.goto(SETUP_LINK);
  await arrive("Set up Pilcrow", "setup");
  await type("Email", "owner@example.com");
  await type("Your name", "The <Owner>");
  await type("Password", "long enough");
  await press("Create the owner");
  await arrive("You are signed in", "home");
  assert.match(await page.innerText("main"), /owner@example.com, admin of default/);
  await page.goto(SETUP_LINK);
  await arrive("That did not work", "dead-end");
});

test("emdash login is approved on the device page, and logout revokes it", async (t) => {
  const home = mkdtempSync(join(tmpdir(), "cms-login-"));
  t.after(() => rmSync(home, { recursive: true }));
  const emdash = (command) => {
    // With no PATH it cannot open a browser of its own.
    const child = spawn(process.execPath, [fileURLToPath(import.meta.resolve("emdash/cli")), command, "--url", CMS_URL], { env: { HOME: home, PATH: home }, cwd: home });
    const run = { output: "", status: once(child, "close").then(([code]) => code) };
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (run.output += text));
    return run;
  };
  const login = emdash("login");
  const [code] = await until(() => login.output.match(/[A-Z]{4}-[A-Z]{4}/));
  await page.goto(login.output.match(/http\S+\/auth\/device/)[0]);
  await arrive("Connect a device", "device-code");
  await type("Code", code);
  await press("Continue");
  await arrive("Let this device act as you?", "device-question");
  await press("Allow");
  await arrive("The device is connected");
  assert.equal(await login.status, 0, login.output);
  assert.match(login.output, /owner@example.com.*\(admin\)/);

  const kinds = async () => (await (await page.request.get(`${CMS_URL}/api/auth/sessions`)).json()).data.items.map((s) => s.kind);
  assert.deepEqual(await kinds(), ["device", "browser"]);
  assert.equal(await emdash("logout").status, 0);
  assert.deepEqual(await kinds(), ["browser"]);
});

test("an invitation by mail makes an account, and a reset link gives it a password", async () => {
  await api("/api/auth/invite", { email: "editor@example.com", role: 40 });
  await followMail("mail-invitation");
  await arrive("Join default", "join");
  await press("Join");
  await arrive("You are signed in");
  assert.match(await page.innerText("main"), /editor@example.com, editor of default/);

  await press("Sign out");
  await arrive("Sign in", "sign-in");
  await type("Email", "editor@example.com");
  await press("Reset my password");
  await arrive("Check your mail", "notice");
  await followMail("mail-reset");
  await arrive("Choose a password", "reset");
  await type("New password", "also long enough");
  await press("Save and sign in");
  await arrive("You are signed in");
});

test("a magic link asks for the second factor, and goes on to where the person was going", async () => {
  const { secret } = await api("/api/auth/totp");
  const { recoveryCodes } = await api("/api/auth/totp/confirm", { code: appCode(secret) });
  await press("Sign out");
  await page.emulateMedia({ colorScheme: "dark" });
  await page.goto(`${CMS_URL}/auth/device`);
  await type("Email", "editor@example.com");
  await type("Password", "not this one");
  await press("Sign in");
  assert.match(await page.getByRole("alert").innerText(), /do not match/);
  await arrive("Sign in", "sign-in-refused");

  await press("Email me a sign-in link");
  await arrive("Check your mail");
  await followMail("mail-magic-link");
  await arrive("Sign in", "magic-link");
  await press("Sign in");
  await arrive("One more step", "second-factor");
  await type("Code", recoveryCodes[0]);
  await press("Sign in");
  await arrive("Connect a device");
  assert.deepEqual(violations, []);
});

test("Chromium's own authenticator makes a passkey and signs in with it", async () => {
  await addAuthenticator(page);
  await page.goto(`${CMS_URL.replace("127.0.0.1", "localhost")}/healthz`);
  const email = await page.evaluate(async () => {
    const headers = { "X-Pilcrow-Request": "1" };
    const post = async (path, body = {}) => (await (await fetch(`/api/auth/${path}`, { method: "POST", headers, body: JSON.stringify(body) })).json()).data;
    await post("login", { email: "owner@example.com", password: "long enough" });
    const creation = await post("passkeys/options");
    const made = await navigator.credentials.create({ publicKey: PublicKeyCredential.parseCreationOptionsFromJSON(creation.options) });
    await post("passkeys", { challenge: creation.challenge, credential: made });
    await post("logout");
    const request = await post("passkey-login/options");
    const used = await navigator.credentials.get({ publicKey: PublicKeyCredential.parseRequestOptionsFromJSON(request.options) });
    return (await post("passkey-login", { challenge: request.challenge, credential: used })).user.email;
  });
  assert.equal(email, "owner@example.com");
});
