import { Trans, useLingui } from "@lingui/react/macro";
import { Link, useParams } from "@tanstack/react-router";
import { FileText, House, Image, Plug, Search } from "lucide-react";
import { use } from "react";
import { useCapability } from "~/api/capabilities";
import { useWorkspace } from "~/api/workspace";
import { areasFor } from "~/manage/screens";
import { keyOfPlace, linkToPage, usePlaces } from "~/plugins/places";
import { AccountMenu } from "./AccountMenu";
import { OpenPalette } from "./Frame";
import { SiteSwitcher } from "./SiteSwitcher";

const row = "flex min-h-8 w-full items-center gap-2.5 rounded-md px-2 font-medium text-soft -outline-offset-2 hover:text-ink aria-[current=page]:bg-tint aria-[current=page]:text-ink";

export function Sidebar({ onLeave }: { onLeave?: () => void }) {
  const { t, i18n } = useLingui();
  const { screen } = useParams({ strict: false });
  const { collections, permissions } = useWorkspace();
  const hasMedia = useCapability("media") && permissions.includes("media:read");
  const openPalette = use(OpenPalette);
  const pages = usePlaces("page");
  const groups = Map.groupBy(collections.filter(({ hidden }) => !hidden), ({ group }) => group || t`Content`);
  function search() {
    onLeave?.();
    openPalette();
  }
  return (
    <div className="flex h-full flex-col gap-3">
      <SiteSwitcher />
      <nav aria-label={t`Main`} className="min-h-0 grow space-y-0.5 overflow-y-auto">
        <button type="button" className={row} onClick={search} aria-keyshortcuts="Control+K Meta+K">
          <Search />
          <Trans>Search</Trans>
          <kbd aria-hidden dir="ltr" className="ms-auto font-sans text-small font-normal max-md:hidden rtl:ms-0 rtl:me-auto">{navigator.userAgent.includes("Mac") ? "⌘ K" : "Ctrl K"}</kbd>
        </button>
        <Link to="/" activeOptions={{ exact: true }} className={row} onClick={onLeave}><House /><Trans>Dashboard</Trans></Link>
        {hasMedia && <Link to="/media" className={row} onClick={onLeave}><Image /><Trans>Media</Trans></Link>}
        {[...groups].map(([name, members]) => (
          <div key={name} role="group" aria-label={name} className="space-y-0.5 pt-5">
            <p aria-hidden className="px-2 pb-1 text-small text-soft">{name}</p>
            {members.map(({ slug, label }) => (
              <Link key={slug} to="/content/$collection" params={{ collection: slug }} className={row} onClick={onLeave}>
                <FileText />
                <bdi className="truncate">{label}</bdi>
              </Link>
            ))}
          </div>
        ))}
        {pages.length > 0 && (
          <div role="group" aria-label={t`From plugins`} className="space-y-0.5 pt-5">
            <p aria-hidden className="px-2 pb-1 text-small text-soft"><Trans>From plugins</Trans></p>
            {pages.map((page) => <Link key={keyOfPlace(page)} {...linkToPage(page)} title={page.pluginName} className={row} onClick={onLeave}><Plug /><bdi className="truncate">{page.title}</bdi></Link>)}
          </div>
        )}
        <div className="space-y-0.5 pt-5">
          {areasFor(permissions).map(({ label, icon: Icon, screens }) => Icon && (
            <Link key={label.id} to="/manage/$screen" params={{ screen: screens[0]?.name ?? "" }} aria-current={screens.some(({ name }) => name === screen) ? "page" : undefined} className={row} onClick={onLeave}>
              <Icon />
              {i18n._(label)}
            </Link>
          ))}
        </div>
      </nav>
      <AccountMenu />
    </div>
  );
}
