import { t } from "@lingui/core/macro";
import type { ReactNode } from "react";
import { ApiError } from "~/api/errors";
import { refresh } from "~/api/queries";
import { newKey } from "~/lib/json";
import { Store, useStore } from "~/lib/store";
import { Dialog } from "~/ui/Dialog";
import type { DialogProps } from "~/ui/overlays";
import { announce, complain } from "~/ui/toasts";
import { type FormProps, RecordForm } from "./RecordForm";
import { confirmLeaving } from "./unsaved";

interface Opened extends Omit<DialogProps, "children"> {
  key: string;
  content: ReactNode;
}

const opened = new Store<Opened[]>([]);

function open(dialog: Pick<Opened, "title" | "size">, contentOf: (close: () => void) => ReactNode, mayLeave = () => true) {
  const key = newKey();
  const close = () => opened.set(opened.get().filter((other) => other.key !== key));
  opened.set([...opened.get(), { ...dialog, key, content: contentOf(close), onClose: () => mayLeave() && close() }]);
}

export const closeDialogs = (): void => opened.set([]);

/** Shows the dialogs that the functions below open, each inside the one before. */
export function Dialogs() {
  return useStore(opened, (all) => all).reduceRight<ReactNode>((above, { key, content, ...dialog }) => <Dialog key={key} {...dialog}>{content}{above}</Dialog>, null);
}

export function show(title: string, content: ReactNode, size: Opened["size"] = "medium"): void {
  open({ title, size }, () => content);
}

type Asking<Body> = Omit<FormProps<Body>, "submitLabel" | "save"> & Pick<Opened, "title" | "size"> & {
  submitLabel?: string;
  /** What it answers with, if that is a function, is called once the dialog has closed. */
  save: FormProps<Body>["save"];
};

/** Opens a form. It closes once it is saved, and asks before it gives up what was typed. */
export function ask<Body>({ title, size = "medium", submitLabel = t`Save`, save, ...form }: Asking<Body>): void {
  let typed = false;
  let next: unknown;
  const saved = (close: () => void) => (close(), typeof next === "function" && next());
  open(
    { title, size },
    (close) => <RecordForm<Body> {...form} submitLabel={submitLabel} save={async (body, saving) => (next = await save(body, saving))} onChange={() => (typed = true)} onSaved={() => saved(close)} />,
    () => !typed || confirmLeaving(),
  );
}

interface Warning {
  title: string;
  /** What will be lost. */
  loss: ReactNode;
  submitLabel?: string;
  /** For the gravest steps: what must be typed first. */
  word?: string;
  run: () => Promise<unknown>;
}

export function warn({ title, loss, submitLabel = t`Delete`, word, run }: Warning): void {
  const mismatch = new ApiError("VALIDATION_ERROR", 400, undefined, { issues: [{ path: "word", code: "mismatch" }] });
  ask({
    title, submitLabel, size: "small", danger: true, intro: typeof loss === "string" ? <p>{loss}</p> : loss,
    questions: [word !== undefined && { slug: "word", label: t`Type ${word} to confirm`, required: true }],
    save: (body: { word?: string }) => (body.word?.trim() === word ? run() : Promise.reject(mismatch)),
  });
}

/** Does something that needs no question, and brings the screen up to date. */
export async function perform(deed: Promise<unknown>, done?: string): Promise<void> {
  await deed.then(() => done && announce(done), complain);
  await refresh();
}
