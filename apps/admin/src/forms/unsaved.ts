import { t } from "@lingui/core/macro";
import { useBlocker } from "@tanstack/react-router";
import { useEffect, useId } from "react";

const unsaved = new Set<string>();

export const confirmLeaving = (): boolean => window.confirm(t`Close without saving?`);

/** Lets a form say whether leaving it would lose something. That holds at once, since a save may go on to navigate. */
export function useUnsavedMark(): (isUnsaved: boolean) => void {
  const form = useId();
  useEffect(() => () => void unsaved.delete(form), [form]);
  return (isUnsaved) => void (isUnsaved ? unsaved.add(form) : unsaved.delete(form));
}

/** Asks once before the page is left, however many forms are open. */
export function useLeavingGuard(): void {
  useBlocker({ shouldBlockFn: () => unsaved.size > 0 && !confirmLeaving(), enableBeforeUnload: () => unsaved.size > 0 });
}
