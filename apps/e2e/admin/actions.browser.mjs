// The actions plugin: its screens, its pages, and its embed on the example site. PROCESSOR is where donors are sent.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { until } from "../people.mjs";
import { visit } from "./browser.mjs";
import { api, member } from "./content.mjs";
import { startExample } from "./example.mjs";

const { CMS_URL, PROCESSOR } = process.env;
const routes = "/api/plugins/actions";
const configure = (values) => api("PUT /api/admin/plugins/actions/settings", { values });
const statsOf = (id) => api(`GET ${routes}/stats?page=${id}`);
const addressOf = (id) => `${CMS_URL}${routes}/page?id=${id}`;
const stranger = { as: null, userAgent: "Mozilla/5.0 (X11; Linux x86_64)", ignoreHTTPSErrors: true };
const phone = { viewport: { width: 360, height: 900 } };

await api("POST /api/admin/plugins/actions/enable");
await configure({ countryHeader: "CF-IPCountry", regionHeader: "CF-Region-Code" });
const editor = await member("editor@example.com", 40, "Editor");
const example = await startExample({ CMS_PLUGINS: "actions" });

async function fill(place, answers) {
  for (const [label, text] of Object.entries(answers)) await place.getByLabel(label, { exact: true }).fill(text);
}

test("an editor makes a campaign and its pages, and cannot see who signs", async (t) => {
  const tab = await visit(t, { as: editor });
  await tab.go("/plugins/actions/");
  await tab.press("New campaign");
  await tab.enter({
    Name: "Friends of the Park", Id: "park", "Processor's address": `${PROCESSOR}/give`,
    "US · Paid for by a candidate's committee": true, "US · Not tax deductible": true, "US-MN · Minnesota, campaign material": true,
  });
  await tab.press("Save the campaign");
  await tab.see("needs its field “Committee” filled in");
  await tab.enter({ Committee: "Friends of the Park", "Postal address": "1 Example Street" });
  await tab.look("actions-campaign-form");
  await tab.press("Save the campaign");

  await tab.press("New petition");
  await tab.enter({ Title: "Keep the riverside park open", Id: "petition", Text: "The council votes next month on selling the last green space on the east bank.\n\nAdd your name, and we will hand the petition in before the vote.", Goal: "4" });
  await tab.press("Add: Variant");
  await tab.enter({ Name: "plain" });
  await tab.press("Save the page");
  await tab.see("Petition · Draft");
  assert.equal((await fetch(addressOf("petition"))).status, 404);
  await tab.enter({ Published: true });
  await tab.press("Save the page");
  await tab.see("Petition · Published");
  await tab.find("tab", "Share").click();
  assert.equal((await fetch(await tab.find("link", "Open the page").getAttribute("href"))).status, 200);
  await tab.look("actions-share");

  await tab.press("Back to Friends of the Park");
  await tab.press("New donation page");
  await tab.enter({ Title: "Chip in for the park", Id: "give", Text: "Every gift pays for leaflets and a hall to meet in.", Goal: "1000", Published: true });
  await tab.press("Add: Region");
  await tab.enter({ "Country or state": "US-MN", Amounts: "15 35 75" });
  await tab.press("Save the page");
  await tab.see("Donation · Published");

  const { items: [theirs] } = await api(`GET ${routes}/pages`);
  await api(`POST ${routes}/pages`, { ...theirs, summary: "Somebody else's edit" });
  await tab.enter({ Summary: "Mine" });
  await tab.press("Save the page");
  await tab.see("changed after you opened it");
  assert.equal(await tab.page.getByLabel("Summary").inputValue(), "Mine");
  await tab.press("Back to Friends of the Park");
  await tab.find("button", "Chip in for the park").waitFor();
  await tab.look("actions-campaign");

  assert.equal(await tab.find("link", "Supporters").count(), 0);
  for (const route of ["GET export?page=petition", "GET submissions?page=petition", "POST submissions/delete", "POST admin/supporters"]) {
    await assert.rejects(tab.call(route.replace(" ", ` ${routes}/`)), /FORBIDDEN/);
  }
});

test("a petition is signed without JavaScript", async (t) => {
  const tab = await visit(t, { ...stranger, ...phone, javaScriptEnabled: false });
  await tab.page.goto(addressOf("petition"));
  await tab.enter({ "Full name": "First Signer", Email: "first@example", "Comment (optional)": "=Keep it" });
  await tab.press("Sign the petition");
  await tab.see("This was not sent");
  assert.match(await tab.page.locator("#email-problem").textContent(), /Enter an email address/);
  await tab.enter({ Email: "first@example.com" });
  await tab.press("Sign the petition");
  await tab.see("Your name is on the petition.");
  assert.deepEqual((await statsOf("petition")).variants, [{ id: "plain", weight: 1, views: 1, conversions: 1, rate: 1, amount: 0 }]);
});

test("a donor gets their region's amounts and disclaimers, and goes on to the processor", async (t) => {
  const tab = await visit(t, { ...stranger, ...phone, colorScheme: "dark", extraHTTPHeaders: { "CF-IPCountry": "US", "CF-Region-Code": "MN" } });
  await tab.page.goto(addressOf("give"));
  assert.deepEqual(await tab.page.locator(".amounts label").allTextContents(), ["$15", "$35", "$75", "Other"]);
  assert.deepEqual((await tab.page.locator("footer p").allTextContents()).map((text) => text.split(" ")[0]), ["Paid", "Contributions", "Prepared"]);
  await tab.enter({ Other: true, "Your amount": "lots", "Full name": "A Donor", Email: "first@example.com" });
  await tab.press("Continue to payment");
  await tab.see("This was not sent");
  await tab.look("actions-donation-refused");
  await tab.enter({ "Your amount": "120.5" });
  await tab.press("Continue to payment");
  await tab.arrive("Pay");
  const { items: [{ id }] } = await api(`GET ${routes}/submissions?page=give`);
  assert.equal(tab.page.url(), `${PROCESSOR}/give?amount=120.50&reference=${id}`);
});

test("the example site embeds a page that sizes itself, behind Turnstile", async (t) => {
  await configure({ turnstileSiteKey: "site-key", turnstileSecretKey: "secret-key" });
  const tab = await visit(t, stranger);
  const frame = tab.page.frameLocator("main > iframe");
  const token = frame.locator("[name=cf-turnstile-response]");
  const fits = () => until(async () => (await frame.locator("body").evaluate((body) => Math.abs(body.offsetHeight - innerHeight))) <= 1);
  await tab.page.goto(`${example}/act`);
  await fits();
  await token.evaluate((input) => (input.value = "forged"));
  await fill(frame, { "Full name": "Second Signer", Email: "second@example.com" });
  await tab.look("actions-embed");
  await frame.getByRole("button").click();
  await frame.getByText("did not pass").waitFor();
  await token.waitFor({ state: "attached" });
  await frame.getByRole("button").click();
  await frame.getByText("Your name is on the petition.").waitFor();
  await fits();
  await tab.look("actions-embed-thanks");

  await tab.page.goto(`${example}/act/give`);
  await token.waitFor({ state: "attached" });
  await fits();
  await frame.getByLabel("$25", { exact: true }).check();
  await fill(frame, { "Full name": "Second Signer", Email: "second@example.com" });
  await frame.getByRole("button").click();
  await tab.arrive("Pay");

  await configure({ turnstileSiteKey: null, turnstileSecretKey: null });
  await tab.page.goto(addressOf("petition"));
  await tab.see("2 of 4 signatures");
  await tab.look("actions-petition");
});

test("an admin reads the results, exports them, and deletes a person", async (t) => {
  const tab = await visit(t);
  await tab.go("/plugins/actions/");
  await tab.press("Friends of the Park");
  await tab.press("Chip in for the park");
  await tab.find("tab", "Results").click();
  await tab.find("cell", "$145.50").waitFor();
  await tab.look("actions-results");

  await tab.find("link", "Supporters").click();
  await tab.enter({ Page: "Keep the riverside park open (petition)" });
  await tab.find("cell", "First Signer").waitFor();
  await tab.look("actions-supporters");
  const [file] = await Promise.all([tab.page.waitForEvent("download"), tab.press("Export as CSV")]);
  assert.equal(file.suggestedFilename(), "petition.csv");
  assert.match(readFileSync(await file.path(), "utf8"), /First Signer,first@example.com,,"?'=Keep it.*\n.*Second Signer/);

  await tab.enter({ Email: "first@example.com" });
  await tab.press("Find");
  await tab.press("Delete their submissions");
  await tab.answer({}, "Delete their submissions");
  await tab.see("Submissions deleted: 2.");
  assert.deepEqual([(await statsOf("petition")).conversions, (await statsOf("give")).amount], [1, 25]);
});

test("a disclaimer is edited and reset", async (t) => {
  const tab = await visit(t, { as: editor });
  const shown = async () => (await api(`GET ${routes}/page?id=petition&format=json`)).disclaimers[0].text;
  await tab.go("/plugins/actions/disclaimers");
  await tab.see("This is not legal advice");
  await tab.press("Paid for by a candidate's committee");
  await tab.enter({ Text: "Paid for by {committee}, {address}." });
  await tab.look("actions-disclaimer");
  await tab.press("Save the disclaimer");
  await tab.see("· Edited");
  await tab.look("actions-disclaimers");
  assert.equal(await shown(), "Paid for by Friends of the Park, 1 Example Street.");
  await tab.press("Paid for by a candidate's committee");
  await tab.press("Reset the disclaimer");
  await tab.answer({}, "Reset the disclaimer");
  await tab.see("The disclaimer is as it was shipped.");
  assert.equal(await shown(), "Paid for by Friends of the Park.");
});
