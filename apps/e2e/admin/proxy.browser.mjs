import assert from "node:assert/strict";
import { test } from "node:test";
import { addAuthenticator } from "../people.mjs";
import { owner, visit } from "./browser.mjs";

test("F42, F43: behind a TLS proxy the cookie is Secure, and passkeys work", async (t) => {
  const { page, context, go, fill, press, choose, arrive, see, addPasskey } = await visit(t, { as: null });
  await addAuthenticator(page);
  await go("/");
  await fill("Email", owner.email);
  await fill("Password", owner.password);
  await press("Sign in");
  await arrive("Dashboard");
  assert.deepEqual((await context.cookies()).map(({ name, secure, httpOnly }) => [name, secure, httpOnly]), [["__Host-pilcrow_session", true, true]]);

  await addPasskey(owner.email);
  await choose(owner.email, "Sign out");
  await press("Use a passkey");
  await press("Add sample content");
  await see("The long way round");
});
