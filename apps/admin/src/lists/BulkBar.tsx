import { Trans, useLingui } from "@lingui/react/macro";
import { X } from "lucide-react";
import type { Entry } from "~/api/types";
import { Button, IconButton } from "~/ui/Button";
import type { EntryActions } from "./actions";

export function BulkBar({ entries, actions, onClear }: { entries: Entry[]; actions: EntryActions; onClear: () => void }) {
  const { t } = useLingui();
  const count = entries.length;
  return (
    <div role="group" aria-label={t`Selected entries`} className="sticky top-12 z-10 -my-2 flex flex-wrap items-center gap-2 bg-page py-2 md:top-0">
      <IconButton icon={X} label={t`Clear the selection`} onClick={onClear} />
      <p role="status" className="me-auto font-medium"><Trans>Selected: {count}</Trans></p>
      {actions.offer(entries).map(({ label, icon: Icon, start }) => <Button key={label} busy={actions.busy} onClick={start}><Icon className="text-soft" />{label}</Button>)}
    </div>
  );
}
