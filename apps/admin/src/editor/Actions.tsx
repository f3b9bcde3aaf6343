import { Trans, useLingui } from "@lingui/react/macro";
import { useMutation } from "@tanstack/react-query";
import { useNavigate } from "@tanstack/react-router";
import { CalendarClock, CalendarX, Copy, Ellipsis, EyeOff, History, Trash2, Undo2 } from "lucide-react";
import { useState } from "react";
import { useCapability } from "~/api/capabilities";
import { api } from "~/api/client";
import { ReviewGate } from "~/review/ReviewGate";
import { Button, IconButton } from "~/ui/Button";
import { FormDialog } from "~/ui/Dialog";
import { Menu, MenuItem } from "~/ui/Menu";
import { announce, complain } from "~/ui/toasts";
import { useEntry, useMay, useSession } from "./context";
import { Revisions } from "./Revisions";
import { ScheduleDialog } from "./ScheduleDialog";
import type { Deed } from "./session/session";
import { isWithin } from "./session/values";

const entry = "/api/content/{collection}/{entry}";

/** What can be done with the entry. Each first saves what is on screen. `onInvalid` is told whether the faults are in the panel. */
export function Actions({ onInvalid }: { onInvalid: (inPanel: boolean) => void }) {
  const { t } = useLingui();
  const navigate = useNavigate();
  const session = useSession();
  const { collection } = session;
  const item = useEntry((state) => state.item);
  const isDirty = useEntry(({ dirty, ahead }) => dirty.length + ahead.length > 0);
  const [mayEdit, mayPublish, mayDelete] = [useMay("edit"), useMay("publish"), useMay("delete")];
  const schedules = useCapability("scheduling") && mayPublish && !collection.supports.includes("no-scheduling");
  const hasHistory = useCapability("revisions") && item && collection.supports.includes("revisions");
  const [dialog, setDialog] = useState<"schedule" | "history" | "discard">();
  const close = () => setDialog(undefined);
  const isLive = item?.status === "published";
  const isPending = !isLive || isDirty || item.draftRevisionId !== null;

  function showFaults() {
    const { issues } = session.store.get();
    if (issues.length === 0) return;
    const inPanel = !issues.some(({ path }) => isWithin(path, "data") || isWithin(path, "references"));
    if (inPanel || document.getElementById("main")?.offsetParent === null) onInvalid(inPanel);
    requestAnimationFrame(() => document.querySelector<HTMLElement>("[data-invalid] :is(input, textarea, select, button, .prose)")?.focus());
  }
  const action = useMutation({
    mutationFn: ({ deed }: { deed: Deed; done: string }) => session.act(deed),
    onSuccess: (_, { done }) => announce(done),
    onError: (error) => (complain(error), showFaults()),
  });
  const run = (deed: Deed, done: string) => () => action.mutate({ deed, done });

  const publish = run(({ path, _rev }) => api(`POST ${entry}/publish`, { path, body: { _rev } }), t`Published.`);
  const unpublish = run(({ path, _rev }) => api(`POST ${entry}/unpublish`, { path, body: { _rev } }), t`Readers no longer see it.`);
  const unschedule = run(({ path, _rev }) => api(`DELETE ${entry}/schedule`, { path, query: { _rev } }), t`The schedule was cancelled.`);
  const duplicate = run(async ({ path }) => {
    const copy = await api(`POST ${entry}/duplicate`, { path });
    void navigate({ to: "/content/$collection/$entry", params: { ...path, entry: copy.item.id } });
  }, t`This is the copy.`);
  // What cannot be saved first stays on this device.
  async function trash(id: string) {
    await session.autosave();
    await api(`DELETE ${entry}`, { path: { collection: collection.slug, entry: id }, query: { _rev: session.store.get().rev } });
    announce(t`Moved to the trash.`);
    await navigate({ to: "/content/$collection", params: { collection: collection.slug } });
  }
  async function discard() {
    await session.dropRefused();
    await session.act(({ path, _rev }) => api(`POST ${entry}/discard-draft`, { path, body: { _rev } }));
  }

  return (
    <>
      <ReviewGate isPending={isPending}>
        {mayPublish && (
          <Button look={isPending ? "primary" : "plain"} busy={action.isPending || !isPending} onClick={publish}>
            {!isPending ? t`Published` : isLive ? <><span className="max-sm:hidden">{t`Publish changes`}</span><span className="sm:hidden">{t`Publish`}</span></> : t`Publish`}
          </Button>
        )}
      </ReviewGate>
      {(item || schedules) && (
        <Menu trigger={<IconButton icon={Ellipsis} label={t`More actions`} />}>
          {schedules && isPending && <MenuItem icon={CalendarClock} onClick={() => setDialog("schedule")}><Trans>Schedule</Trans></MenuItem>}
          {mayPublish && item?.scheduledAt && <MenuItem icon={CalendarX} onClick={unschedule}><Trans>Cancel the schedule</Trans></MenuItem>}
          {hasHistory && <MenuItem icon={History} onClick={() => setDialog("history")}><Trans>History</Trans></MenuItem>}
          {item && <MenuItem icon={Copy} onClick={duplicate}><Trans>Duplicate</Trans></MenuItem>}
          {mayEdit && isLive && isPending && <MenuItem icon={Undo2} onClick={() => setDialog("discard")}><Trans>Discard the changes</Trans></MenuItem>}
          {mayPublish && isLive && <MenuItem icon={EyeOff} danger onClick={unpublish}><Trans>Unpublish</Trans></MenuItem>}
          {mayDelete && item && <MenuItem icon={Trash2} danger onClick={() => trash(item.id).catch(complain)}><Trans>Move to trash</Trans></MenuItem>}
        </Menu>
      )}
      {dialog === "schedule" && <ScheduleDialog onClose={close} />}
      {dialog === "history" && item && <Revisions entry={item.id} onClose={close} />}
      {dialog === "discard" && (
        <FormDialog title={t`Discard the changes`} submitLabel={t`Discard`} danger onSubmit={discard} onClose={close}>
          <p><Trans>The entry goes back to what readers see now.</Trans> {hasHistory && <Trans>Your changes stay in the history.</Trans>}</p>
        </FormDialog>
      )}
    </>
  );
}
