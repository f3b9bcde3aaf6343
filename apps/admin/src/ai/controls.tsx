// All that the rest of the admin imports from here. The dialogs load when one is opened.
import { Trans, useLingui } from "@lingui/react/macro";
import { useQuery } from "@tanstack/react-query";
import { Sparkles } from "lucide-react";
import { lazy, Suspense, useState } from "react";
import { useCapability } from "~/api/capabilities";
import { api } from "~/api/client";
import type { MediaItem } from "~/api/types";
import { useWorkspace } from "~/api/workspace";
import { IconButton } from "~/ui/Button";
import { Menu, MenuItem } from "~/ui/Menu";
import type { AltTextProps } from "./AltText";
import type { EntryTask } from "./EntryDialog";
import type { RewriteSelectionProps } from "./RewriteSelection";

const AltText = lazy(() => import("./AltText"));
const EntryDialog = lazy(() => import("./EntryDialog"));
const LazyRewriteSelection = lazy(() => import("./RewriteSelection"));

/** Whether the server has a model, and this site and this person may use it. */
export function useAI(): boolean {
  const isConfigured = Boolean(useCapability("ai"));
  const { permissions, collections } = useWorkspace();
  const enabled = isConfigured && [permissions, ...collections.map((collection) => collection.permissions)].some((held) => held.includes("ai:use"));
  const { data } = useQuery({ queryKey: ["ai"], queryFn: () => api("GET /api/ai"), enabled, staleTime: 60_000 });
  return enabled && Boolean(data?.enabled);
}

/** What can be asked about the open entry. */
export function AIMenu({ mayEdit }: { mayEdit: boolean }) {
  const { t } = useLingui();
  const { locales } = useWorkspace();
  const [task, setTask] = useState<EntryTask>();
  if (!useAI() || (!mayEdit && locales.length < 2)) return null;
  return (
    <>
      <Menu trigger={<IconButton icon={Sparkles} label={t`Ask AI`} />}>
        {mayEdit && <MenuItem onClick={() => setTask("rewrite")}><Trans>Rewrite a field</Trans></MenuItem>}
        {mayEdit && <MenuItem onClick={() => setTask("summary")}><Trans>Summarise the entry</Trans></MenuItem>}
        {locales.length > 1 && <MenuItem onClick={() => setTask("translation")}><Trans>Translate the entry</Trans></MenuItem>}
      </Menu>
      <Suspense>{task && <EntryDialog task={task} onClose={() => setTask(undefined)} />}</Suspense>
    </>
  );
}

export function RewriteSelection(props: RewriteSelectionProps) {
  return <Suspense><LazyRewriteSelection {...props} /></Suspense>;
}

/** The button beside an image's alternative text. A file without a width is no bitmap. */
export function SuggestAltText({ item, ...props }: Omit<AltTextProps, "item" | "onClose"> & { item?: MediaItem | null }) {
  const { t } = useLingui();
  const [open, setOpen] = useState(false);
  if (!useAI() || !item?.width) return null;
  return (
    <>
      <IconButton icon={Sparkles} label={t`Suggest alternative text`} onClick={() => setOpen(true)} />
      <Suspense>{open && <AltText {...props} item={item} onClose={() => setOpen(false)} />}</Suspense>
    </>
  );
}
