import { useLingui } from "@lingui/react/macro";
import { Outlet } from "@tanstack/react-router";
import { Menu } from "lucide-react";
import { useState } from "react";
import { useWorkspace } from "~/api/workspace";
import { IconButton } from "~/ui/Button";
import { Dialog } from "~/ui/Dialog";
import { Frame } from "./Frame";
import { Interruption } from "./Interruption";
import { Sidebar } from "./Sidebar";

export function Shell() {
  const { t } = useLingui();
  const { site } = useWorkspace();
  const [drawerOpen, setDrawerOpen] = useState(false);
  const close = () => setDrawerOpen(false);
  return (
    <Frame>
      <div className="min-h-dvh grid-cols-[15rem_minmax(0,1fr)] md:grid">
        <header className="sticky top-0 z-10 bg-side max-md:border-b md:h-dvh md:border-e">
          <div className="h-full p-3 max-md:hidden"><Sidebar /></div>
          <div className="flex items-center gap-2 p-2 md:hidden">
            <IconButton icon={Menu} label={t`Menu`} onClick={() => setDrawerOpen(true)} />
            <bdi className="truncate font-semibold">{site.title ?? site.name}</bdi>
          </div>
        </header>
        <main id="main" tabIndex={-1}>
          <Interruption />
          <Outlet />
        </main>
      </div>
      {drawerOpen && <Dialog title={t`Menu`} size="drawer" onClose={close}><Sidebar onLeave={close} /></Dialog>}
    </Frame>
  );
}
