// What a person has beside the browser: patience, a mailbox, an authenticator app and a security key.
import { createHmac } from "node:crypto";
import { setTimeout as pause } from "node:timers/promises";

export async function until(read) {
  for (const deadline = Date.now() + 60_000; Date.now() < deadline; await pause(50)) {
    const value = await read();
    if (value) return value;
  }
  throw new Error(`This never came true: ${read}`);
}

let mailsRead = 0;
export async function nextMail() {
  const number = mailsRead++;
  return until(async () => {
    const reply = await fetch(`${process.env.INBOX_URL}/${number}`);
    return reply.ok && reply.json();
  });
}

/** RFC 6238, apart from the library that the server uses. */
export function appCode(secret) {
  const bits = [...secret].map((letter) => "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567".indexOf(letter).toString(2).padStart(5, "0")).join("");
  const step = Buffer.alloc(8);
  step.writeUInt32BE(Math.floor(Date.now() / 30_000), 4);
  const mac = createHmac("sha1", Buffer.from(bits.match(/.{8}/g).map((byte) => parseInt(byte, 2)))).update(step).digest();
  return String((mac.readUInt32BE(mac[19] & 15) & 0x7fffffff) % 1e6).padStart(6, "0");
}

export async function addAuthenticator(page) {
  const devtools = await page.context().newCDPSession(page);
  await devtools.send("WebAuthn.enable");
  await devtools.send("WebAuthn.addVirtualAuthenticator", {
    options: { protocol: "ctap2", transport: "internal", hasResidentKey: true, hasUserVerification: true, isUserVerified: true },
  });
}
