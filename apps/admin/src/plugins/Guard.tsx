import { Trans } from "@lingui/react/macro";
import { CatchBoundary } from "@tanstack/react-router";
import { type ReactNode, Suspense } from "react";

export function Note({ children }: { children: ReactNode }) {
  return <p role="note" className="rounded-md border border-dashed px-3 py-1.5 text-small text-soft wrap-anywhere">{children}</p>;
}

const Undrawn = () => <Note><Trans>This part of the plugin cannot be shown.</Trans></Note>;

/** Keeps what is slow to load, or fails to draw, from touching the screen around it. It tries again when `of` changes. */
export function Guard({ of, children }: { of?: unknown; children: ReactNode }) {
  return <CatchBoundary getResetKey={() => of} errorComponent={Undrawn}><Suspense>{children}</Suspense></CatchBoundary>;
}
