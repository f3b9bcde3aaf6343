import { useLingui } from "@lingui/react/macro";
import { Check, Undo2 } from "lucide-react";
import { api } from "~/api/client";
import { refreshEntries } from "~/api/queries";
import { useWorkspace } from "~/api/workspace";
import { useEntry, useMay, useSession } from "~/editor/context";
import { IconButton } from "~/ui/Button";
import { When } from "~/ui/Status";
import { complain } from "~/ui/toasts";
import { nameOf, type Note, route, useReview } from "./review";
import { reviewStatusNames } from "./ReviewStatus";

export function NoteView({ note, namesField }: { note: Note; namesField?: boolean }) {
  const { t } = useLingui();
  const { me } = useWorkspace();
  const { collection } = useSession();
  const entry = useEntry(({ item }) => item?.id ?? "");
  const mayResolve = useMay("edit") || note.author?.id === me.id;
  const about = note.kind === "note" ? namesField && collection.fields.find(({ slug }) => slug === note.field)?.label : note.kind === "submitted" ? t`submitted` : reviewStatusNames()[note.kind];
  const toggle = () => api(`PUT ${route}/notes/{note}`, { path: { collection: collection.slug, entry, note: note.id }, body: { resolved: !note.resolved } }).then(refreshEntries, complain);
  return (
    <li className="flex items-start gap-2">
      <div className="min-w-0 grow">
        <p className="flex flex-wrap gap-x-2 text-small text-soft"><bdi className="font-medium">{nameOf(note.author)}</bdi><When instant={note.createdAt} />{about && <bdi>{about}</bdi>}</p>
        <p dir="auto" className={`whitespace-pre-line wrap-anywhere ${note.resolved ? "text-soft line-through" : ""}`}>{note.body}</p>
      </div>
      {note.kind === "note" && mayResolve && <IconButton icon={note.resolved ? Undo2 : Check} label={note.resolved ? t`Open the note again` : t`Resolve the note`} onClick={toggle} />}
    </li>
  );
}

/** The open notes on one field, to stand under it. */
export function FieldNotes({ field }: { field: string }) {
  const { t } = useLingui();
  const open = useReview()?.notes.filter((note) => note.field === field && !note.resolved) ?? [];
  if (open.length === 0) return null;
  return <ul aria-label={t`Notes`} className="col-end-[-1] grid grid-cols-1 gap-2 rounded-lg bg-warn-tint px-3.5 py-2.5">{open.map((note) => <NoteView key={note.id} note={note} />)}</ul>;
}
