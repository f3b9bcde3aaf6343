import { actions } from "./actions.ts";
import type { Addition } from "./addition.ts";
import { autobuild } from "./autobuild.ts";
import { hearts } from "./hearts.ts";
import { insights } from "./insights.ts";
import { memberships } from "./memberships.ts";
import { monitor } from "./monitor.ts";

const all: Record<string, Addition> = { memberships, hearts, actions, insights, autobuild, monitor };
const named = (process.env.CMS_PLUGINS ?? "").split(/[\s,]+/).filter(Boolean);
const unknown = named.find((id) => !Object.hasOwn(all, id));
if (unknown) throw new Error(`CMS_PLUGINS names ${unknown}. There are ${Object.keys(all).join(", ")}.`);

/** Those that CMS_PLUGINS names. */
export const additions = Object.entries(all).flatMap(([id, addition]) => (named.includes(id) ? [addition] : []));
