import type { LucideIcon } from "lucide-react";
import { type ReactNode, useEffect } from "react";

export function useDocumentTitle(title: string): void {
  useEffect(() => {
    document.title = `${title} · Pilcrow`;
  }, [title]);
}

/** `part` tells the window's title from those of its neighbours. */
export function Page({ title, part, actions, children }: { title: string; part?: string; actions?: ReactNode; children: ReactNode }) {
  useDocumentTitle(part ?? title);
  return (
    <div className="mx-auto grid max-w-6xl grid-cols-1 gap-5 px-4 py-5 sm:px-10 sm:py-8">
      <div className="flex min-h-9 flex-wrap items-center gap-2">
        <h1 className="me-auto text-heading font-semibold tracking-tight wrap-anywhere"><bdi>{title}</bdi></h1>
        {actions}
      </div>
      {children}
    </div>
  );
}

/** Says what belongs in an empty place, and how to put it there. */
export function Empty({ icon: Icon, title, action, children }: { icon: LucideIcon; title: string; action?: ReactNode; children?: ReactNode }) {
  return (
    <div className="mx-auto grid max-w-sm justify-items-center gap-2 py-14 text-center">
      <span className="mb-1 rounded-full bg-accent-tint p-3.5 text-accent"><Icon className="size-6" /></span>
      <h2 className="text-lead font-semibold">{title}</h2>
      {children && <p className="text-soft">{children}</p>}
      {action && <div className="mt-3 flex flex-wrap justify-center gap-2">{action}</div>}
    </div>
  );
}

export function Logo({ className }: { className: string }) {
  return <img src={`${import.meta.env.BASE_URL}icon.svg`} alt="" className={className} />;
}
