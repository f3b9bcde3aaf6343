import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { after } from "node:test";

/** Serves the example site until the file's tests end, and returns its origin. */
export async function startExample(env = {}) {
  const example = spawn(process.execPath, ["../example-site/src/server.ts"], { env: { ...process.env, PORT: "0", ...env }, stdio: ["ignore", "pipe", "inherit"] });
  after(() => example.kill());
  const [announced] = await Promise.race([once(example.stdout, "data"), once(example, "exit").then(() => assert.fail("The example site did not start."))]);
  return String(announced).trim();
}
