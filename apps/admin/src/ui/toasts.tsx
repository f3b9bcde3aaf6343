import { useLingui } from "@lingui/react/macro";
import { X } from "lucide-react";
import type { ReactNode } from "react";
import { Store, useStore } from "~/lib/store";
import { IconButton } from "./Button";
import { Explanation } from "./Notice";

const shown = new Store<{ message: ReactNode; bad: boolean } | null>(null);

/** Says for a few seconds that something worked. */
export function announce(message: string): void {
  const toast = { message, bad: false };
  shown.set(toast);
  setTimeout(() => shown.get() === toast && shown.set(null), 5000);
}

/** Says that something failed, until that is dismissed. */
export function complain(error: unknown): void {
  shown.set({ message: <Explanation error={error} />, bad: true });
}

/** The same, in somebody else's words. */
export function deplore(message: string): void {
  shown.set({ message, bad: true });
}

export function Toasts() {
  const { t } = useLingui();
  const toast = useStore(shown, (value) => value);
  return (
    <div aria-live="polite" className="pointer-events-none fixed inset-x-3 bottom-5 z-50 flex justify-center">
      {toast && (
        <div className={`pointer-events-auto flex max-w-lg items-center gap-2 rounded-lg py-1.5 ps-4 pe-1.5 shadow-float ${toast.bad ? "bg-bad-tint text-bad" : "bg-raised"}`}>
          <p dir="auto" className="wrap-anywhere">{toast.message}</p>
          <IconButton icon={X} label={t`Dismiss`} onClick={() => shown.set(null)} />
        </div>
      )}
    </div>
  );
}
