import { Trans, useLingui } from "@lingui/react/macro";
import { useEffect, useState } from "react";
import { api } from "~/api/client";
import { hasCode } from "~/api/errors";
import { may, useWorkspace } from "~/api/workspace";
import { useStore } from "~/lib/store";
import { Button } from "~/ui/Button";
import { Notice, Problem } from "~/ui/Notice";
import { When } from "~/ui/Status";
import { complain } from "~/ui/toasts";
import { Conflict } from "./Conflict";
import { useEntry, useSession } from "./context";
import { autosaves } from "./session/session";

/** Whatever stands between the writer and a saved entry. It stays in view while they scroll. */
export function Notices() {
  return (
    <div className="top-28 z-8 grid grid-cols-1 gap-2 empty:hidden sm:sticky">
      <Rights />
      <Backups />
      <Leftovers />
      <Conflicts />
      <Failure />
    </div>
  );
}

function Rights() {
  const { t } = useLingui();
  const workspace = useWorkspace();
  const session = useSession();
  const lockedBy = useEntry((state) => state.lockedBy);
  const mayEdit = useEntry(({ item }) => may(workspace, session.collection, "edit", item));
  const waitsForClick = useEntry(({ item, dirty }) => dirty.length > 0 && !autosaves(session.collection, item));
  const isLocked = lockedBy !== null;
  useEffect(() => {
    const timer = isLocked ? setInterval(session.refresh, 10_000) : undefined;
    return () => clearInterval(timer);
  }, [session, isLocked]);

  if (!mayEdit) return <Notice tone="info"><Trans>Your role can read this entry, but not change it.</Trans></Notice>;
  if (waitsForClick && !isLocked) return <Notice tone="info"><Trans>This collection keeps no drafts, so your changes wait on this device until you publish them.</Trans></Notice>;
  if (!lockedBy) return null;
  const name = lockedBy.name ?? t`Somebody`;
  return (
    <Notice actions={<Button onClick={() => session.takeOver().catch(complain)}><Trans>Take over</Trans></Button>}>
      <Trans><bdi>{name}</bdi> is editing this entry. You can read along until they are done.</Trans>
    </Notice>
  );
}

function Backups() {
  const session = useSession();
  const backup = useEntry(({ backups }) => backups[0]);
  if (!backup) return null;
  const actions = (
    <>
      <Button look="primary" onClick={() => session.answerBackup(backup, true)}><Trans>Bring them back</Trans></Button>
      <Button onClick={() => session.answerBackup(backup, false)}><Trans>Discard</Trans></Button>
    </>
  );
  return <Notice actions={actions}><Trans>This device kept changes that were never saved, from <When exact instant={backup.at} />.</Trans></Notice>;
}

function Leftovers() {
  const session = useSession();
  const isAlone = useStore(session.company, ({ line, peers }) => line === "live" && peers.length === 0);
  const isLeft = useEntry(({ ahead, dirty, backups }) => ahead.length > 0 && dirty.length === 0 && backups.length === 0);
  const maySave = useEntry(({ item }) => autosaves(session.collection, item));
  if (!isAlone || !isLeft) return null;
  const actions = (
    <>
      {maySave && <Button look="primary" onClick={() => session.saveAll().catch(complain)}><Trans>Save</Trans></Button>}
      <Button onClick={session.dropLeftovers}><Trans>Discard</Trans></Button>
    </>
  );
  return <Notice actions={actions}><Trans>Somebody left changes here that were never saved. You see them below.</Trans></Notice>;
}

function Conflicts() {
  const clashes = useEntry(({ conflicts }) => conflicts.length > 0);
  const [comparing, setComparing] = useState(false);
  if (!clashes) return null;
  return (
    <Notice actions={<Button look="primary" onClick={() => setComparing(true)}><Trans>Compare the two</Trans></Button>}>
      <Trans>This entry was changed elsewhere while you were editing it. Both texts are safe, and saving waits for your choice.</Trans>
      {comparing && <Conflict onClose={() => setComparing(false)} />}
    </Notice>
  );
}

function Failure() {
  const session = useSession();
  const failure = useEntry((state) => state.failure);
  const item = useEntry((state) => state.item);
  const unprotected = useEntry((state) => state.unprotected && Boolean(state.failure));
  if (unprotected) return <Notice tone="bad"><Trans>Your changes are not saved, and this browser has no room to keep them. Leave this tab open.</Trans></Notice>;
  if (hasCode(failure, "OFFLINE")) return <Notice><Trans>The server cannot be reached. Keep writing: your changes are kept on this device, and saved when it is back.</Trans></Notice>;
  if (item && hasCode(failure, "NOT_FOUND")) {
    const restore = () => api("POST /api/content/{collection}/{entry}/restore", { path: { collection: item.type, entry: item.id } }).then(session.refresh, complain);
    return <Notice actions={<Button onClick={restore}><Trans>Restore</Trans></Button>}><Trans>This entry was moved to the trash, or deleted. Your changes are kept on this device.</Trans></Notice>;
  }
  // Those have notices of their own.
  if (hasCode(failure, "NOT_AUTHENTICATED", "SITE_MISMATCH", "ENTRY_LOCKED")) return null;
  return <Problem error={failure} actions={<Button onClick={session.autosave}><Trans>Try again</Trans></Button>} />;
}
