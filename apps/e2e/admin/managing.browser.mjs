// The screens under /manage, each with its form, held to axe.
import { test } from "node:test";
import { api, block, create, everyField, failJob, member, request } from "./content.mjs";
import { guises, open } from "./guises.mjs";

await api("POST /api/sample-content");
await api("POST /api/settings", { title: "Field notes", url: "https://example.com", locales: ["en", "de", "ar"] });
await everyField();
await create("events", { title: "Midwinter walk", venue: "The old mill" });
await failJob("Opening hours");
await member("editor@example.com", 40, "Night editor");
await api("PUT /api/schema/collections/posts", { commentsEnabled: true });
await request("GET /api/public/resolve?path=/walks/2019&referrer=https://example.org/links", undefined, "");
for (const [route, body] of [
  ["taxonomies/category/terms", { label: "Coast", parentId: (await api("GET /api/taxonomies/category/terms/walking")).term.id }],
  ["menus", { name: "header", label: "Header" }],
  ["menus/header/items", { type: "custom", label: "Home", customUrl: "/" }],
  ["menus/header/items", { type: "collection", label: "Journal", referenceCollection: "posts" }],
  ["widget-areas", { name: "footer", label: "Footer" }],
  ["widget-areas/footer/widgets", { type: "content", title: "Small print", content: [block("Walk at your own risk.")] }],
  ["redirects", { source: "/blog/[slug]", destination: "/posts/[slug]" }],
  ["roles", { name: "Events desk", baseRole: 20, collections: { events: { role: 40 } } }],
  ["auth/invite", { email: "new@example.com", role: 30 }],
  ["allowed-domains", { domain: "example.org" }],
  ["email/test", { email: "owner@example.com" }],
  ["sites", { slug: "shop", name: "Shop", hosts: ["shop.example.com"] }],
]) await api(`POST /api/${route}`, body);
await api("PUT /api/sites/shop", { entryQuota: 5000, storageQuotaMb: 2048 });
await api("POST /api/comments/posts/the-long-way-round", { authorName: "A reader", authorEmail: "reader@example.com", body: "We took the ridge last week.\nIs the second stile still there?" }, "");

/** A screen's address, a text that shows once it is ready, and the buttons that lead on to its form. */
const screens = [
  ["comments", "The long way round"],
  ["taxonomies", "Categories", "New taxonomy"],
  ["taxonomies?item=category", "Coast", "Coast"],
  ["menus", "Header"],
  ["menus?item=header", "Journal", "Journal"],
  ["sections", "Thanks for reading", "Thanks for reading"],
  ["widgets", "Small print", "Small print"],
  ["bylines", "The editors", "The editors"],
  ["redirects", "/blog/[slug]", "New redirect"],
  ["not-found", "/walks/2019"],
  ["collections", "events", "New collection"],
  ["collections?item=events", "short_name", "Venue"],
  ["collections?item=posts&tab=options", "Hold for review"],
  ["collections?item=posts&tab=api", "200"],
  ["block-types", "Callout", "Callout"],
  ["relations", "posts_related", "New relation"],
  ["members", "Night editor", "Invite somebody"],
  ["invitations", "example.org"],
  ["roles", "Events desk", "Events desk"],
  ["tokens", "admin", "New token"],
  ["audit", "/blog/[slug]"],
  ["email", "A test from"],
  ["jobs", "no such table"],
  ["settings", "Tagline"],
  ["languages", "Default language"],
  ["indexes", "Entries that search finds"],
  ["sites", "shop.example.com", "Shop"],
  ["account", "This one", "Turn on"],
];

for (const guise of guises) {
  test(`managing a site: ${guise.name}`, async (t) => {
    const { page, go, say, press, enter, see, look } = await open(t, guise);
    for (const [address, sign, button] of screens) {
      const name = `manage-${address.replace(/\W+(item=|tab=)?/g, "-")}`;
      await go(`/manage/${address}`);
      await page.locator("main").getByText(say(sign)).first().waitFor({ state: "attached" });
      await look(name);
      if (!button) continue;
      await press(button);
      await page.getByRole("dialog").waitFor();
      await look(`${name}-form`);
    }
    await go("/manage/collections?item=events");
    await press("Venue");
    await enter({ Type: "Whole number" });
    await press("Save");
    await see("A trial run failed, so nothing was changed.");
    await look("manage-trial-run");
  });
}
