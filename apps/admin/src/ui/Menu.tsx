import { lazyRouteComponent as lazy } from "@tanstack/react-router";
import { cloneElement, type ComponentProps, type ReactElement, Suspense, useState } from "react";
import { soon } from "~/lib/soon";
import type { AnchoredProps } from "./overlays";

const overlays = () => import("./overlays");
const popups = { menu: soon(lazy(overlays, "MenuPopup")), dialog: soon(lazy(overlays, "PopoverPopup")) };

export const MenuItem = soon(lazy(overlays, "MenuItem"));
export const MenuToggle = soon(lazy(overlays, "MenuToggle"));
export const MenuChoice = soon(lazy(overlays, "MenuChoice"));

interface Props extends Pick<AnchoredProps, "align" | "children"> {
  trigger: ReactElement<ComponentProps<"button">>;
  /** A dialog holds inputs instead of items. */
  kind?: keyof typeof popups;
}

/** A button with what it opens. That exists only while it is open, so a long list of them is cheap. */
export function Menu({ trigger, kind = "menu", ...popup }: Props) {
  const [anchor, setAnchor] = useState<HTMLElement>();
  const Popup = popups[kind];
  return (
    <>
      {cloneElement(trigger, { "aria-haspopup": kind, "aria-expanded": Boolean(anchor), onClick: (event) => setAnchor(event.currentTarget) })}
      <Suspense>{anchor && <Popup {...popup} anchor={anchor} onClose={() => setAnchor(undefined)} />}</Suspense>
    </>
  );
}
