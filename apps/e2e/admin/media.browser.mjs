import assert from "node:assert/strict";
import { test } from "node:test";
import { visit } from "./browser.mjs";
import { api, picture } from "./content.mjs";

await api("POST /api/sample-content");
const named = async (name) => (await api(`GET /api/media?q=${name}`)).items[0];

test("several files are uploaded into a folder, each with its progress or its reason", async (t) => {
  const { page, go, find, fill, press, see } = await visit(t);
  await go("/media");
  await press("New folder");
  await fill("Name", "Trips");
  await press("Save");
  await see("No files here yet");
  const gate = Promise.withResolvers();
  await page.route("**/api/media", (route) => gate.promise.then(() => route.continue()));
  await page.locator("input[type=file]").setInputFiles([picture("a.webp"), { name: "notes.exe", mimeType: "text/plain", buffer: Buffer.from("MZ") }, picture("صورة.webp")]);
  await find("progressbar", "صورة.webp").waitFor();
  gate.resolve();
  await see("This kind of file is not accepted.");
  await Promise.all(["a.webp", "صورة.webp"].map((name) => find("button", name).waitFor()));
  assert.equal((await named("a.webp")).folderId, (await api("GET /api/media/folders")).items[0].id);
});

test("a file gets a focal point by pointer and keys, and says where it is used before it goes", async (t) => {
  const { page, go, fill, press, find } = await visit(t);
  await go("/media");
  await press("fog.webp");
  const image = page.getByRole("button", { name: "Focal point" });
  await page.waitForFunction(() => document.querySelector("[role=dialog] img")?.naturalWidth > 0);
  const { width, height } = await image.boundingBox();
  await image.click({ position: { x: width / 4, y: height * 0.8 } });
  await page.keyboard.press("ArrowRight");
  await fill("Alternative text", "Ridges");
  await press("Save");
  await page.getByRole("dialog").waitFor({ state: "detached" });
  const { focalX, focalY, alt } = await named("fog");
  assert.deepEqual([focalX, focalY, alt], [0.3, 0.8, "Ridges"]);

  await press("fog.webp");
  await press("Delete");
  await find("dialog", "Delete for good?").getByRole("link", { name: "Notes on fog" }).waitFor();
  await press("Delete for good");
  await page.getByText("fog.webp").first().waitFor({ state: "detached" });
  assert.equal(await named("fog"), undefined);
});
