import { useLingui } from "@lingui/react/macro";
import { Check, CircleAlert, CloudOff, Ellipsis } from "lucide-react";
import { hasCode } from "~/api/errors";
import type { Collection } from "~/api/types";
import { useStore } from "~/lib/store";
import { uploading } from "~/media/files";
import { useEntry, useSession } from "./context";
import { autosaves } from "./session/session";
import type { State } from "./session/state";

function phaseOf(collection: Collection, { item, dirty, ahead, saving, failure, issues, conflicts }: State) {
  if (dirty.length === 0) return ahead.length > 0 ? "waiting" : item ? "saved" : "blank";
  if (hasCode(failure, "OFFLINE")) return "offline";
  if (failure || conflicts.length > 0) return "failed";
  if (saving) return "saving";
  if (issues.length > 0) return item || issues.some(({ code }) => code !== "required") ? "invalid" : "incomplete";
  return autosaves(collection, item) ? "saving" : "waiting";
}

export function SaveState() {
  const { t } = useLingui();
  const { collection } = useSession();
  const isUploading = useStore(uploading, (batches) => batches > 0);
  const phase = useEntry((state) => (isUploading && state.dirty.length === 0 ? "saving" : phaseOf(collection, state)));
  const [Icon, label, tone] = ({
    blank: [null, "", ""],
    saved: [Check, t`Saved`, "text-soft"],
    saving: [Ellipsis, t`Saving`, "text-soft"],
    waiting: [Ellipsis, t`Not saved yet`, "text-soft"],
    incomplete: [CircleAlert, t`Saves once the required fields are filled in`, "text-warn"],
    invalid: [CircleAlert, t`Not all saved: check the marked fields`, "text-warn"],
    offline: [CloudOff, t`Offline`, "text-warn"],
    failed: [CircleAlert, t`Not saved`, "text-bad"],
  } as const)[phase];
  // A screen reader hears of trouble, but not of each autosave.
  return (
    <p role="status" aria-live={tone === "text-soft" ? "off" : "polite"} data-phase={phase} className={`me-auto flex min-w-0 items-center gap-1.5 text-small sm:shrink-0 sm:px-2 ${tone}`}>
      {Icon && <Icon className="size-3.5" />}
      <span className="truncate">{label}</span>
    </p>
  );
}
