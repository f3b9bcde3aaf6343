import { useLingui } from "@lingui/react/macro";
import { getRouteApi, useBlocker } from "@tanstack/react-router";
import { useEffect, useEffectEvent, useState } from "react";
import { refreshEntries } from "~/api/queries";
import { usePreference } from "~/lib/storage";
import { uploading, uploadsEnded } from "~/media/files";
import { Frame } from "~/shell/Frame";
import { Interruption } from "~/shell/Interruption";
import { complain } from "~/ui/toasts";
import { SessionContext, useEntry, useSession } from "./context";
import { EntryFields } from "./EntryFields";
import { Notices } from "./Notices";
import { Panel } from "./panel/Panel";
import { Preview } from "./preview/Preview";
import { show } from "./session/open";
import { TopBar } from "./TopBar";

const route = getRouteApi("/member/content/$collection/$entry");

export function EditorPage() {
  const session = route.useLoaderData()();
  // Nothing of one entry's editor, such as its undo history, may reach the next one's.
  return <SessionContext key={session.id} value={session}><Editor /></SessionContext>;
}

/** A new entry gets its own address once it is saved. The loader finds the same session there. */
function useOwnAddress() {
  const navigate = route.useNavigate();
  const id = useEntry(({ item }) => item?.id);
  const [blankAt] = useState(() => !id && location.pathname);
  const move = useEffectEvent((entry: string) => navigate({ params: (params) => ({ ...params, entry }), search: {}, replace: true, resetScroll: false }));
  useEffect(() => {
    if (id && location.pathname === blankAt) void move(id);
  }, [blankAt, id]);
}

function Editor() {
  const { t } = useLingui();
  const session = useSession();
  const { beside } = route.useSearch();
  const [preference, setPreference] = usePreference("panel");
  const [openOnPhone, setOpenOnPhone] = useState(false);
  const [isWide] = useState(() => matchMedia("(min-width: 64rem)").matches);
  // Beside a translation, as on a phone, the panel waits to be asked for.
  const [panelOpen, setPanelOpen] = isWide && !beside ? [preference !== false, setPreference] : [openOnPhone, setOpenOnPhone];
  const [previewing, setPreviewing] = useState(false);
  // The two share one place.
  const showsPanel = panelOpen && !previewing;
  useOwnAddress();
  // A file that is on its way still has to be put into the entry.
  useBlocker({ shouldBlockFn: () => uploadsEnded().then(() => false), enableBeforeUnload: () => uploading.get() > 0 });

  useEffect(() => show(session, refreshEntries), [session]);
  useEffect(() => {
    function listen(event: KeyboardEvent) {
      if (event.key !== "s" || !(event.metaKey || event.ctrlKey)) return;
      event.preventDefault();
      session.saveAll().catch(complain);
    }
    addEventListener("keydown", listen);
    return () => removeEventListener("keydown", listen);
  }, [session]);

  return (
    <Frame>
      <TopBar panelOpen={showsPanel} onPanel={(open) => (setPreviewing(false), setPanelOpen(open))} previewing={previewing} onPreview={setPreviewing} />
      <div className="flex items-start">
        <main id="main" tabIndex={-1} className={`min-w-0 grow ${panelOpen || previewing ? "max-lg:hidden" : ""}`}>
          <Interruption />
          <div className={`mx-auto grid grid-cols-1 gap-7 px-4 pt-6 pb-[30vh] sm:px-8 sm:pt-12 ${beside ? "max-w-7xl" : "max-w-188"}`}>
            <Notices />
            <EntryFields beside={beside} />
          </div>
        </main>
        {previewing && (
          <aside aria-label={t`Preview`} className="sticky top-14 flex h-[calc(100dvh-3.5rem)] w-full shrink-0 flex-col bg-side lg:w-1/2 lg:border-s"><Preview /></aside>
        )}
        {showsPanel && (
          <aside aria-label={t`Details`} className="w-full shrink-0 bg-side lg:sticky lg:top-14 lg:h-[calc(100dvh-3.5rem)] lg:w-80 lg:overflow-y-auto lg:border-s"><Panel /></aside>
        )}
      </div>
    </Frame>
  );
}
