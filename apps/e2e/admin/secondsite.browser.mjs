// A site is made and run with the screens alone.
import assert from "node:assert/strict";
import { test } from "node:test";
import { nextMail } from "../people.mjs";
import { visit } from "./browser.mjs";
import { api } from "./content.mjs";

test("a second site gets a blog and an author, whose post is in delivery and in the audit log", async (t) => {
  const { page, go, find, press, answer, act, arrive, enter } = await visit(t);
  const open = (name) => find("link", name).click();
  await go("/");
  await open("Sites");
  await press("New site");
  await answer({ Name: "Harbour News" }, "Create");
  await act("Harbour News", "Switch to it");

  await open("Model your own");
  for (const [label, one] of [["Places", "Place"], ["Stories", "Story"]]) {
    await open("Content model");
    await press("New collection");
    await answer({ Label: label, "Name of one entry": one }, "Create");
    await arrive(label);
  }
  await press("Add a field");
  await answer({ Label: "Body", Type: "Rich text" });
  await press("Add a field");
  await answer({ Label: "Where", Type: "Reference", "Links to": "Places" });
  await open("Structure");
  await press("New taxonomy");
  await answer({ Label: "Beats", Stories: true });
  await press("New term");
  await answer({ Label: "Shipping" });

  await open("Places");
  await find("link", "New Place").first().click();
  await find("textbox", "Title").fill("North quay");
  await press("Publish");
  await find("button", "Published").waitFor();
  await open("Places");
  await open("People");
  await press("Invite somebody");
  await answer({ Email: "author@example.com", Role: "Author" }, "Send the invitation");
  await press("Close");

  const author = await visit(t, { as: null });
  await author.page.goto((await nextMail()).text.match(/http\S+/)[0]);
  await author.fill("Your name", "Harbour reporter");
  await author.press("Join");
  await author.find("link", "New Story").click();
  await author.find("textbox", "Title").fill("The ferry is late");
  await author.find("textbox", "Body").pressSequentially("Again.");
  await author.press("Choose an entry");
  await author.page.getByRole("option", { name: "North quay" }).click();
  await author.press("Choose Beats");
  await author.find("option", "Shipping").click();
  await author.press("Close");
  await author.press("Publish");
  await author.see("Published.");
  await author.find("link", "Stories").click();
  await author.arrive("Stories");
  assert.deepEqual(await author.find("navigation", "Main").getByRole("link").allInnerTexts(), ["Dashboard", "Media", "Places", "Stories", "Planning"]);

  const { items } = await api("GET /api/public/content/stories?site=harbour-news&term[beats]=shipping&expand=where", undefined, "");
  assert.deepEqual(items.map(({ data }) => [data.title, data.body[0].children[0].text, data.where.data.title]), [["The ferry is late", "Again.", "North quay"]]);

  await open("Activity");
  await find("table", "Audit log").waitFor();
  const steps = await page.getByRole("rowheader").allInnerTexts();
  for (const step of ["Site: created", "Collection: created", "Field: created", "Taxonomy: created", "Term: created", "Invitation: created", "Member: added"]) assert.ok(steps.includes(step), step);
  await enter({ Who: "Harbour reporter", Kind: "Entry" });
  await find("rowheader", "Site: created").waitFor({ state: "detached" });
  await page.getByRole("row", { name: "Entry: published" }).getByRole("link", { name: "The ferry is late" }).click();
  await arrive("The ferry is late");
});
