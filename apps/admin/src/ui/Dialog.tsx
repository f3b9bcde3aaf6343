import { lazyRouteComponent as lazy } from "@tanstack/react-router";
import { type ComponentProps, Suspense } from "react";
import { soon } from "~/lib/soon";
import { Form } from "./Form";
import type { DialogProps } from "./overlays";

const Popup = soon(lazy(() => import("./overlays"), "DialogPopup"));

/** Open for as long as it is rendered. Focus starts at its first input. */
export function Dialog(props: DialogProps) {
  return <Suspense><Popup {...props} /></Suspense>;
}

/** A dialog that is one form, and closes when that has worked. */
export function FormDialog({ title, onClose, onSubmit, ...form }: Pick<DialogProps, "title" | "onClose"> & ComponentProps<typeof Form>) {
  return (
    <Dialog title={title} onClose={onClose}>
      <Form {...form} onSubmit={(typed) => onSubmit(typed).then(onClose)} />
    </Dialog>
  );
}
