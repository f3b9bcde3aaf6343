import { useLingui } from "@lingui/react/macro";
import { Link } from "@tanstack/react-router";
import { useEffect } from "react";
import { useWorkspace } from "~/api/workspace";
import { closeDialogs, Dialogs } from "~/forms/dialogs";
import { useLeavingGuard } from "~/forms/unsaved";
import { Missing } from "~/shell/Failures";
import { Page } from "~/ui/Page";
import { screenRoute } from "./parts/address";
import { findScreen } from "./screens";

export function ManagePage() {
  const { i18n } = useLingui();
  const { screen: shown } = screenRoute.useParams();
  const { item, tab } = screenRoute.useSearch();
  const found = findScreen(useWorkspace().permissions, shown);
  useLeavingGuard();
  useEffect(() => closeDialogs, [shown, item, tab]);
  if (!found) return <Missing />;
  const { area, screen } = found;
  return (
    <Page title={i18n._(area.label)} part={area.screens.length > 1 ? i18n._(screen.label) : undefined}>
      {area.screens.length > 1 && (
        <nav aria-label={i18n._(area.label)} className="-mt-2 flex flex-wrap gap-x-5 border-b">
          {area.screens.map(({ name, label }) => (
            <Link key={name} to="/manage/$screen" params={{ screen: name }} className="-mb-px border-b-2 border-transparent py-2 font-medium text-soft hover:text-ink aria-[current=page]:border-accent aria-[current=page]:text-ink">
              {i18n._(label)}
            </Link>
          ))}
        </nav>
      )}
      <screen.component />
      <Dialogs />
    </Page>
  );
}
