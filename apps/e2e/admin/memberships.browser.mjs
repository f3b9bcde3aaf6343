// Memberships, in the admin and on the example site. Each test goes on from the last.
import assert from "node:assert/strict";
import { test } from "node:test";
import { nextMail, until } from "../people.mjs";
import { visit } from "./browser.mjs";
import { api, delivered } from "./content.mjs";
import { startExample } from "./example.mjs";

const { STRIPE_KEY, STRIPE_SECRET } = process.env;
await api("POST /api/sample-content");
await api("POST /api/admin/plugins/memberships/enable");
await api("PUT /api/admin/plugins/memberships/settings", { values: { shippingCountries: "US" } });
const site = await startExample({ CMS_PLUGINS: "memberships" });
await api("POST /api/settings", { url: site });
const post = await delivered("posts", "the-long-way-round");
const [address, ending] = [`${site}/posts/${post.slug}`, "A paper map"];
const shows = async (page) => (await page.content()).includes(ending);

async function signIn({ page, fill, press, arrive }, email) {
  await fill("Email", email);
  await press("Send me a link");
  await arrive("Check your mail");
  await page.goto(/http\S+/.exec((await nextMail()).text)[0]);
  await press("Continue");
}

test("an admin connects Stripe, adds products, and restricts a term and an entry", async (t) => {
  const { page, go, enter, press, see, find, look, edit, arrive } = await visit(t, { viewport: { width: 1280, height: 1000 } });
  await go("/plugins/memberships/stripe");
  await see("Stripe is not connected");
  await enter({ "Secret key": "pk_test_public" });
  await press("Save");
  await see("must start with sk_live_");
  await enter({ "Secret key": STRIPE_KEY, "Signing secret": STRIPE_SECRET });
  await press("Save");
  await see("Example shop");
  await look("memberships-stripe");
  assert.ok(!(await page.content()).includes(STRIPE_KEY));

  await go("/plugins/memberships/products");
  for (const product of [{ Name: "Walkers' <club>", Price: "5", Paid: "Monthly" }, { Name: "Mug", Price: "12.50", "Physical, and shipped": true }]) {
    await press("New product");
    await enter(product);
    await press("Create");
    await find("cell", product.Name).waitFor();
  }
  await look("memberships-products");
  await enter({ "Open a product": "Mug" });
  await arrive("Prices");
  await look("memberships-product");

  await edit(post);
  await page.getByLabel("Walkers' <club>").check();
  await press("Apply");
  await see("Readers who have Walkers' <club>.");
  await find("button", "Apply").scrollIntoViewIfNeeded();
  await look("memberships-panel");
  await go("/plugins/memberships/restrictions");
  await enter({ "Restrict a term": "Category: Guides" });
  await enter({ "Walkers' <club>": true });
  await press("Apply");
  await find("cell", "Category: Guides").waitFor();
  await find("cell", "Posts: The long way round").waitFor();
  await look("memberships-restrictions");
});

test("a reader meets a teaser, subscribes, reads, and cancels", async (t) => {
  const reader = await visit(t, { as: null });
  const { page, press, see, find, look, arrive } = reader;
  await page.goto(address);
  await see("There are two ways to the village.");
  assert.ok(!(await shows(page)));
  await find("button", "Subscribe for 5.00 USD a month").scrollIntoViewIfNeeded();
  await look("memberships-teaser");
  await press("Subscribe for 5.00 USD a month");
  await signIn(reader, "reader@example.com");
  await press("Subscribe for 5.00 USD a month");
  await press("Pay");
  await arrive("Thank you");
  await find("link", "Go on").click();
  await see(ending);
  assert.equal(await page.evaluate(() => document.cookie), "");

  const admin = await visit(t);
  await admin.go("/plugins/memberships/members");
  await admin.page.getByRole("row", { name: /reader@example.com Walkers' <club>/ }).waitFor();
  await admin.look("memberships-members");
  await admin.enter({ "Open a member": "reader@example.com" });
  await admin.find("cell", "Active").waitFor();
  await admin.look("memberships-member");

  await find("link", "Account").click();
  await press("Manage billing");
  await press("Cancel the subscription");
  await arrive("Your account");
  await until(async () => (await page.goto(address)) && !(await shows(page)));
  await see("The rest is for members.");
  await find("link", "Account").click();
  await press("Sign out");
  await arrive("Posts");
  assert.deepEqual(await reader.context.cookies(site), []);
});

test("a guest's order is shipped and refunded", async (t) => {
  const guest = await visit(t, { as: null });
  await guest.page.goto(`${site}/shop`);
  await guest.look("memberships-shop");
  await guest.press("Buy for 12.50 USD");
  for (const [label, text] of Object.entries({ Email: "guest@example.com", Name: "A Guest", Street: "1 Main St" })) await guest.fill(label, text);
  await guest.press("Pay");
  await guest.see("This is order 1.");
  assert.match((await nextMail()).text, /12\.50 USD.*1 × Mug.*1 Main St/s);

  const { go, enter, press, see, find, look } = await visit(t, { viewport: { width: 1280, height: 1100 } });
  await go("/plugins/memberships/orders");
  await find("cell", "To ship").waitFor();
  await look("memberships-orders");
  await enter({ "Open an order": "1, guest@example.com" });
  await enter({ Carrier: "UPS", "Tracking number": "1Z999" });
  await press("Save and mail the buyer");
  await see("Shipped");
  assert.match((await nextMail()).text, /UPS 1Z999/);
  await look("memberships-order");
  await press("Refund…");
  await press("Refund 12.50 USD");
  await see("Refunded.");
  await go("/plugins/memberships/payments");
  await find("cell", "Refunded").waitFor();
  await look("memberships-payments");

  await guest.find("link", "Account").click();
  await signIn(guest, "guest@example.com");
  await guest.see("Order 1, refunded: 1 × Mug. Tracking: UPS 1Z999");
  await guest.look("memberships-account");
});
