import { cmsFor } from "../cms.ts";
import type { Addition } from "./addition.ts";

// Every page has a Server-Timing already. This says which commit they now come from.
export const monitor: Addition = {
  async started() {
    const { COMMIT: commit, MONITOR_TOKEN: token } = process.env;
    if (commit) await cmsFor(token).plugin("monitor", "deploy", { body: { commit } });
  },
};
