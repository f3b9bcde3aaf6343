// Review, releases and the calendar.
import assert from "node:assert/strict";
import { test } from "node:test";
import { nextMail, until } from "../people.mjs";
import { visit } from "./browser.mjs";
import { api, collection, create, delivered, member, pathOf, publish } from "./content.mjs";

const fields = [{ label: "Title", type: "string" }, { label: "Summary", type: "text" }];
await collection("reports", fields);
await collection("offers", [...fields, { label: "Price", type: "integer" }]);
const [writer, editor] = [await member("writer@example.com", 30, "Writer"), await member("desk@example.com", 40, "Desk")];
await nextMail();
await nextMail();
const titlesOut = async () => (await api("GET /api/public/content/offers?sort=slug", undefined, "")).items.map(({ data }) => data.title);

test("a draft is submitted, sent back with a note on a field, approved and published", async (t) => {
  const admin = await visit(t);
  await admin.go("/manage/collections?item=reports&tab=options");
  await admin.enter({ "Review before publishing": "Required" });
  await admin.press("Save");
  await until(async () => (await api("GET /api/schema/collections/reports")).item.review === "required");

  const author = await visit(t, { as: writer });
  const { item } = await author.call("POST /api/content/reports", { data: { title: "Harbour dues", summary: "They rise." } });
  await author.edit(item);
  await author.press("Submit for review");
  await author.enter({ Desk: true, Note: "For Friday" });
  await author.look("review-submit");
  await author.answer({}, "Submit");
  await author.see("Waits for review");
  assert.match(JSON.stringify(await nextMail()), /Writer asks you to review/);

  const desk = await visit(t, { as: editor });
  await desk.go("/manage/reviews?who=me");
  await desk.find("link", "Harbour dues").waitFor();
  await desk.look("reviews");
  await desk.find("link", "Harbour dues").click();
  await desk.press("Add a note");
  await desk.answer({ Note: "By <how> much?", About: "Summary" }, "Add");
  await desk.press("Request changes");
  await desk.answer({ "What should change": "See the note." }, "Send back");

  await author.edit(item);
  await author.find("list", "Notes").getByText("By <how> much?").waitFor();
  await author.look("review-notes");
  await author.fill("Summary", "They rise by a tenth.");
  await author.find("list", "Notes").getByRole("button").click();
  await author.find("list", "Notes").waitFor({ state: "hidden" });
  await author.press("Submit for review");
  await author.answer({}, "Submit");

  async function approve() {
    await desk.edit(item);
    await desk.press("Approve");
    await desk.answer({}, "Approve");
    await desk.find("button", "Publish").waitFor();
  }
  await author.go("/");
  await approve();
  await desk.go("/");
  await author.edit(item);
  await author.find("button", "Publish").waitFor();
  await author.fill("Summary", "They rise by a fifth.");
  await author.phase("saved");
  await author.find("complementary", "Details").getByText("Waits for review").waitFor();
  assert.equal(await author.find("button", "Publish").count(), 0);

  await desk.edit(item);
  await desk.press("Approve");
  await desk.find("dialog", "Approve").waitFor();
  await author.fill("Title", "Harbour dues, unseen");
  await desk.page.waitForFunction(() => document.title.includes("unseen"));
  await desk.press("Approve");
  await desk.see("Somebody changed this entry meanwhile");
  await author.phase("saved");
  await author.go("/");
  await approve();
  await desk.press("Publish");
  await desk.see("Published.");
  assert.equal((await delivered("reports", item.id)).data.summary, "They rise by a fifth.");
});

test("a release is gathered, checked, previewed, published and undone", async (t) => {
  const old = await publish(await create("offers", { title: "Winter offer" }));
  const [spring, dear] = [await create("offers", { title: "Spring offer", summary: "Half price." }), await create("offers", { title: "Dear offer", price: 99 })];
  await api("PUT /api/schema/collections/offers/fields/price", { validation: { max: 10 } });
  const { page, go, find, press, answer, act, see, look, edit } = await visit(t, { as: editor });
  await go("/content/offers");
  await page.getByRole("checkbox", { name: "Spring offer" }).check();
  await page.getByRole("checkbox", { name: "Dear offer" }).check();
  await press("Add to a release");
  await answer({ Name: "Spring prices" }, "Add");
  await edit(old);
  await press("Add to a release");
  await answer({ "When it goes out": "Unpublish" }, "Add");
  await find("link", "Spring prices").click();

  await press("Publish");
  await page.getByRole("alert").getByRole("link", { name: "Dear offer" }).waitFor();
  await look("release-invalid");
  assert.deepEqual(await titlesOut(), ["Winter offer"]);
  await act(dear.data.title, "Remove");
  await find("link", "Dear offer").waitFor({ state: "hidden" });
  await press("Preview");
  await page.getByRole("dialog").getByText("Half price.").waitFor();
  await look("release-preview");
  await page.keyboard.press("Escape");

  await press("Publish");
  await answer({}, "Publish");
  await find("button", "Undo").waitFor();
  assert.deepEqual(await titlesOut(), [spring.data.title]);
  await press("Undo");
  await answer({}, "Undo");
  await see("Undone");
  assert.deepEqual(await titlesOut(), ["Winter offer"]);

  await press("Add an entry");
  await page.getByRole("combobox", { name: "Search" }).fill("harbour");
  await page.getByRole("option", { name: "Harbour dues" }).click();
  await find("link", "Harbour dues, unseen").waitFor();
  await press("Schedule");
  await answer({ "Date and time": "2090-03-14T09:00" }, "Schedule");
  await see("Scheduled");
  await look("release");
});

for (const [name, options] of Object.entries({ desk: {}, arabic: { language: "ar" }, phone: { language: "de", viewport: { width: 375, height: 700 } } })) {
  test(`the calendar shows each on its day in the reader's zone: ${name}`, async (t) => {
    const late = await create("offers", { title: `Late ${name}` });
    await api(`POST ${pathOf(late)}/schedule`, { scheduledAt: "2090-02-28T23:30:00Z" });
    const { page, go, find, press, look } = await visit(t, { timezoneId: "Asia/Tokyo", ...options });
    await go("/manage/calendar?from=2090-02");
    await press("Next month");
    await page.getByRole("link", { name: "Spring prices" }).waitFor();
    const day = await page.locator("ol > li", { has: find("link", `Late ${name}`) }).locator("p [aria-hidden]").textContent();
    assert.match(day, /^[1١]\.?$/);
    await look(`calendar-${name}`);
  });
}
