import { Trans, useLingui } from "@lingui/react/macro";
import { lazyRouteComponent as lazy } from "@tanstack/react-router";
import { Package, X } from "lucide-react";
import { Suspense, useState } from "react";
import type { Entry } from "~/api/types";
import { useWorkspace } from "~/api/workspace";
import { Button, IconButton } from "~/ui/Button";
import type { EntryActions } from "./actions";

const AddToRelease = lazy(() => import("~/releases/AddToRelease"), "AddToRelease");

export function BulkBar({ entries, actions, onClear }: { entries: Entry[]; actions: EntryActions; onClear: () => void }) {
  const { t } = useLingui();
  const count = entries.length;
  const [adding, setAdding] = useState(false);
  const [first] = entries;
  const mayRelease = useWorkspace().permissions.includes("releases:manage") && first && !first.deletedAt;
  return (
    <div role="group" aria-label={t`Selected entries`} className="sticky top-12 z-10 -my-2 flex flex-wrap items-center gap-2 bg-page py-2 md:top-0">
      <IconButton icon={X} label={t`Clear the selection`} onClick={onClear} />
      <p role="status" className="me-auto font-medium"><Trans>Selected: {count}</Trans></p>
      {actions.offer(entries).map(({ label, icon: Icon, start }) => <Button key={label} busy={actions.busy} onClick={start}><Icon className="text-soft" />{label}</Button>)}
      {mayRelease && <Button onClick={() => setAdding(true)}><Package className="text-soft" /><Trans>Add to a release</Trans></Button>}
      {adding && first && <Suspense><AddToRelease collection={first.type} ids={entries.map(({ id }) => id)} onClose={() => setAdding(false)} /></Suspense>}
    </div>
  );
}
