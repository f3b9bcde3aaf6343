import { useCapability } from "~/api/capabilities";
import { api } from "~/api/client";
import type { Schemas } from "~/api/types";

export function usePasskeys(): boolean {
  // A passkey is tied to a host's name, and an IP address is none.
  const hasName = !/^[\d.]+$|^\[/.test(location.hostname);
  return Boolean(useCapability("passkeys")) && hasName && "parseRequestOptionsFromJSON" in (globalThis.PublicKeyCredential ?? {});
}

/** Closing the browser's prompt is no error. */
function unlessCancelled(error: unknown): null {
  if (error instanceof DOMException && error.name === "NotAllowedError") return null;
  throw error;
}

export async function addPasskey(name?: string): Promise<void> {
  const { challenge, options } = await api("POST /api/auth/passkeys/options");
  const publicKey = PublicKeyCredential.parseCreationOptionsFromJSON(options as PublicKeyCredentialCreationOptionsJSON);
  const credential = await navigator.credentials.create({ publicKey }).catch(unlessCancelled);
  if (credential) await api("POST /api/auth/passkeys", { body: { challenge, credential, name } });
}

export async function signInWithPasskey(site?: string): Promise<Schemas["Welcome"] | null> {
  const { challenge, options } = await api("POST /api/auth/passkey-login/options");
  const publicKey = PublicKeyCredential.parseRequestOptionsFromJSON(options as PublicKeyCredentialRequestOptionsJSON);
  const credential = await navigator.credentials.get({ publicKey }).catch(unlessCancelled);
  return credential && api("POST /api/auth/passkey-login", { query: { site }, body: { challenge, credential } });
}
