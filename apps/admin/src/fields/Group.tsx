import type { ReactNode } from "react";
import type { ControlProps } from "./types";

/** A control made of several. */
export function Group({ tie, className = "grid grid-cols-1 justify-items-start gap-2", children }: { tie: ControlProps["tie"]; className?: string; children: ReactNode }) {
  return <div role="group" aria-labelledby={tie["aria-labelledby"]} aria-describedby={tie["aria-describedby"]} className={className}>{children}</div>;
}
