import { useLingui } from "@lingui/react/macro";
import { useState } from "react";
import { api } from "~/api/client";
import { fromLocalInput, timeZone, toLocalInput } from "~/lib/time";
import { FormDialog } from "~/ui/Dialog";
import { TextField } from "~/ui/Field";
import { announce } from "~/ui/toasts";
import { useEntry, useSession } from "./context";

function suggest() {
  const tomorrow = new Date();
  tomorrow.setDate(tomorrow.getDate() + 1);
  tomorrow.setHours(9, 0, 0, 0);
  return { earliest: toLocalInput(new Date(Date.now() + 60_000).toISOString()), usual: tomorrow.toISOString() };
}

export function ScheduleDialog({ onClose }: { onClose: () => void }) {
  const { t } = useLingui();
  const session = useSession();
  const scheduledAt = useEntry(({ item }) => item?.scheduledAt);
  const [{ earliest, usual }] = useState(suggest);
  const zone = timeZone();
  async function schedule(local: string) {
    await session.act(({ path, _rev }) => api("POST /api/content/{collection}/{entry}/schedule", { path, body: { _rev, scheduledAt: fromLocalInput(local) ?? "" } }));
    announce(t`Scheduled.`);
  }
  return (
    <FormDialog title={t`Publish later`} submitLabel={t`Schedule`} onSubmit={(typed) => schedule(typed("time"))} onClose={onClose}>
      <TextField
        label={t`Date and time`}
        hint={t`In your time zone, ${zone}. Whatever the draft says by then is published.`}
        name="time"
        type="datetime-local"
        min={earliest}
        max="9999-12-31T23:59"
        defaultValue={toLocalInput(scheduledAt ?? usual)}
        required
      />
    </FormDialog>
  );
}
