import { Trans, useLingui } from "@lingui/react/macro";
import { useState } from "react";
import { api } from "~/api/client";
import { ApiError } from "~/api/errors";
import { useWorkspace } from "~/api/workspace";
import { useSession } from "~/editor/context";
import { watch } from "~/editor/watch";
import { FormDialog } from "~/ui/Dialog";
import { Checkbox, Labelled, Select } from "~/ui/Field";
import { announce } from "~/ui/toasts";
import { nameOf, type Review, route } from "./review";

interface Props {
  review?: Review;
  onClose: () => void;
}

function NoteField({ label, required }: { label: string; required?: boolean }) {
  return <Labelled label={label}>{(tie) => <textarea {...tie} name="note" rows={3} dir="auto" maxLength={5000} required={required} className="control field-sizing-content min-h-20" />}</Labelled>;
}

export function SubmitDialog({ review, onClose }: Props) {
  const { t } = useLingui();
  const session = useSession();
  const { me } = useWorkspace();
  const isWaiting = review?.status === "submitted";
  // Whoever submits cannot be asked. One who only changes the assignees can.
  const offered = review?.reviewers.filter(({ id }) => isWaiting || id !== me.id) ?? [];
  const [chosen, setChosen] = useState(() => review?.assignees.map(({ id }) => id) ?? []);
  async function submit(note: string) {
    const assignees = offered.map(({ id }) => id).filter((id) => chosen.includes(id));
    await session.act(async ({ path }) => void (await api(`POST ${route}/submit`, { path, body: { assignees, note } })));
    announce(t`Submitted for review.`);
  }
  return (
    <FormDialog title={t`Submit for review`} submitLabel={t`Submit`} onSubmit={(typed) => submit(typed("note"))} onClose={onClose}>
      {offered.length > 0 && (
        <fieldset className="grid gap-2">
          <legend className="mb-2 font-medium"><Trans>Who should get mail about it</Trans></legend>
          {offered.map((person) => (
            <Checkbox key={person.id} checked={chosen.includes(person.id)} onChange={({ target }) => setChosen(target.checked ? [...chosen, person.id] : chosen.filter((id) => id !== person.id))}>
              <bdi>{person.name}</bdi>
            </Checkbox>
          ))}
        </fieldset>
      )}
      {review && offered.length === 0 && <p><Trans>This site has no other editor, and nobody reviews what they submitted.</Trans></p>}
      <NoteField label={t`Note`} />
    </FormDialog>
  );
}

export function ApproveDialog({ review, onClose }: Props) {
  const { t } = useLingui();
  const session = useSession();
  const [hasChanged] = useState(() => watch(session));
  const submitter = nameOf(review?.submittedBy);
  async function approve(note: string) {
    await session.act(async ({ path, _rev }) => {
      // A colleague in the room may have typed behind this dialog.
      if (hasChanged()) throw new ApiError("CHANGED_MEANWHILE", 409);
      await api(`POST ${route}/approve`, { path, body: { _rev, note } });
    });
    announce(t`Approved.`);
  }
  return (
    <FormDialog title={t`Approve`} submitLabel={t`Approve`} onSubmit={(typed) => approve(typed("note"))} onClose={onClose}>
      <p><Trans>You approve the draft as it is on your screen. Any later edit takes that back. <bdi>{submitter}</bdi> gets mail.</Trans></p>
      <NoteField label={t`Note`} />
    </FormDialog>
  );
}

export function ObjectDialog({ onClose }: Props) {
  const { t } = useLingui();
  const session = useSession();
  const object = (note: string) => session.act(async ({ path }) => void (await api(`POST ${route}/request-changes`, { path, body: { note } })));
  return (
    <FormDialog title={t`Request changes`} submitLabel={t`Send back`} onSubmit={(typed) => object(typed("note"))} onClose={onClose}>
      <NoteField label={t`What should change`} />
    </FormDialog>
  );
}

export function NoteDialog({ onClose }: Props) {
  const { t } = useLingui();
  const session = useSession();
  const add = (field: string, body: string) => session.act(async ({ path }) => void (await api(`POST ${route}/notes`, { path, body: { field, body } })));
  return (
    <FormDialog title={t`Add a note`} submitLabel={t`Add`} onSubmit={(typed) => add(typed("field"), typed("note"))} onClose={onClose}>
      <NoteField label={t`Note`} required />
      <Labelled label={t`About`}>
        {(tie) => (
          <Select {...tie} name="field">
            <option value="">{t`The whole entry`}</option>
            {session.collection.fields.map(({ slug, label }) => <option key={slug} value={slug}>{label}</option>)}
          </Select>
        )}
      </Labelled>
    </FormDialog>
  );
}
