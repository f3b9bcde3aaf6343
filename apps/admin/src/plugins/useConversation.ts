import { useEffect, useEffectEvent, useRef, useState } from "react";
import { api, interruption } from "~/api/client";
import { ApiError, hasCode } from "~/api/errors";
import { announce, deplore } from "~/ui/toasts";
import type { Act } from "./draw/context";
import { readReply, type Reply } from "./kit/blocks";
import type { Place } from "./places";

export interface Subject {
  place: Place;
  /** The one that a panel is beside. */
  entry?: { collection: string; id: string; locale: string };
  /** When this changes the view is loaded again, unless somebody has used it. */
  edition?: string;
}

export async function callPlugin(plugin: string, route: string, body: object): Promise<unknown> {
  try {
    return await api("POST /api/plugins/{plugin}/{route}", { path: { plugin, route }, body });
  } catch (error) {
    if (!(error instanceof ApiError) || ["OFFLINE", "RATE_LIMITED", "PLUGIN_FAILED"].includes(error.code)) throw error;
    const refusal = new ApiError("ROUTE_ERROR", error.status, error.message);
    // A plugin chooses its codes, so one of ours may not mean what it says.
    const isOurs = hasCode(error, "NOT_AUTHENTICATED", "SITE_MISMATCH") && (await api("GET /api/site").then(() => (interruption.set(null), false), () => true));
    throw isOurs ? error : refusal;
  }
}

/** Loads a view and sends what is done in it. */
export function useConversation({ place, entry, edition }: Subject) {
  const [reply, setReply] = useState<Reply>();
  const [failure, setFailure] = useState<{ error: unknown; retry: () => void; wasAsked: boolean }>();
  const [waiting, setWaiting] = useState(0);
  const turns = useRef({ sent: 0, shown: 0, isHeld: false });

  function hold() {
    turns.current.isHeld = true;
  }
  function act(...[interaction, retry]: Parameters<Act>): Promise<boolean> {
    const turn = ++turns.current.sent;
    const wasAsked = interaction.type !== "page_load";
    if (wasAsked) hold();
    function show(answer: unknown) {
      const next = readReply(answer);
      if (next.toast) (next.toast.isError ? deplore : announce)(next.toast.message);
      if (turn < turns.current.shown) return true;
      turns.current.shown = turn;
      setReply(next);
      return true;
    }
    function fail(error: unknown) {
      if (wasAsked || turn > turns.current.shown) setFailure({ error, wasAsked, retry: retry ?? (() => void act(interaction)) });
      return false;
    }
    setFailure(undefined);
    setWaiting((count) => count + 1);
    const page = place.kind === "page" ? place.id : `${place.kind}:${place.id}`;
    return callPlugin(place.pluginId, place.route ?? "admin", { ...interaction, page, entry }).then(show).catch(fail).finally(() => setWaiting((count) => count - 1));
  }

  const load = useEffectEvent(() => turns.current.isHeld || act({ type: "page_load" }));
  useEffect(() => void load(), [edition]);
  return { reply, failure, busy: waiting > 0, act, hold };
}
