import { hasCode } from "~/api/errors";
import type { Schemas } from "~/api/types";
import { asText } from "~/lib/json";

/** A path of this origin, or else the dashboard's. */
export function localPath(wanted?: string): string {
  const address = URL.parse(wanted ?? "", location.origin);
  const isLocal = wanted && address?.origin === location.origin && !address.pathname.startsWith("//");
  return isLocal ? address.pathname + address.search : import.meta.env.BASE_URL;
}

/** Ends any way of signing in: on to a fresh page, or to the second factor. */
export async function enter(attempt: Promise<Schemas["Welcome"] | null>, onChallenge: (challenge: string) => void, redirect?: string): Promise<void> {
  try {
    const welcome = await attempt;
    if (!welcome) return;
    location.replace(localPath(welcome.redirect ?? redirect));
    // The form stays busy until the page has gone.
    await new Promise(() => {});
  } catch (error) {
    if (!hasCode(error, "SECOND_FACTOR_REQUIRED")) throw error;
    onChallenge(asText(error.details.challenge));
  }
}
