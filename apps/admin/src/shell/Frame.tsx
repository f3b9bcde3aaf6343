import { Trans } from "@lingui/react/macro";
import { lazyRouteComponent as lazy, useLocation } from "@tanstack/react-router";
import { createContext, type ReactNode, Suspense, useEffect, useState } from "react";
import { soon } from "~/lib/soon";

const Palette = soon(lazy(() => import("./Palette"), "Palette"));

const landing = location.pathname;

export const OpenPalette = createContext(() => {});

/** What every screen of a member has: the skip link and the command palette. Its content has an element with the id "main". */
export function Frame({ children }: { children: ReactNode }) {
  const [finding, setFinding] = useState(false);
  const path = useLocation({ select: () => location.pathname });

  useEffect(() => {
    function listen(event: KeyboardEvent) {
      // In rich text the same keys make a link.
      if (event.key !== "k" || !(event.metaKey || event.ctrlKey) || event.defaultPrevented) return;
      event.preventDefault();
      setFinding(true);
    }
    addEventListener("keydown", listen);
    return () => removeEventListener("keydown", listen);
  }, []);

  // The link that led here may be gone, and the keyboard's place with it.
  useEffect(() => {
    if (path !== landing && document.activeElement === document.body) document.getElementById("main")?.focus({ preventScroll: true });
  }, [path]);

  return (
    <OpenPalette value={() => setFinding(true)}>
      <a
        href="#main"
        className="fixed inset-s-3 top-3 z-50 rounded-md bg-accent px-3 py-2 font-medium text-on-accent not-focus:sr-only"
        onClick={(event) => {
          event.preventDefault();
          document.getElementById("main")?.focus();
        }}
      >
        <Trans>Skip to content</Trans>
      </a>
      {children}
      <Suspense>{finding && <Palette onClose={() => setFinding(false)} />}</Suspense>
    </OpenPalette>
  );
}
