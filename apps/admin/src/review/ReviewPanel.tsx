import { Trans, useLingui } from "@lingui/react/macro";
import { useState } from "react";
import { api } from "~/api/client";
import { useEntry, useMay, useSession } from "~/editor/context";
import { PanelSection } from "~/editor/panel/PanelField";
import { Button } from "~/ui/Button";
import { complain } from "~/ui/toasts";
import { ApproveDialog, NoteDialog, ObjectDialog, SubmitDialog } from "./dialogs";
import { NoteView } from "./Notes";
import { nameOf, route, useReview } from "./review";
import { ReviewStatus } from "./ReviewStatus";

const dialogs = { submit: SubmitDialog, approve: ApproveDialog, object: ObjectDialog, note: NoteDialog };

export function ReviewPanel() {
  const { t, i18n } = useLingui();
  const session = useSession();
  const review = useReview();
  const mayEdit = useMay("edit");
  const isPending = useEntry(({ item, dirty }) => item?.status !== "published" || item.draftRevisionId !== null || dirty.length > 0);
  const [asking, setAsking] = useState<keyof typeof dialogs>();
  if (!review) return null;
  const { status, notes, mayDecide } = review;
  const Asking = asking && dialogs[asking];
  const [submitter, decider, asked] = [nameOf(review.submittedBy), nameOf(review.decidedBy), new Intl.ListFormat(i18n.locale).format(review.assignees.map(nameOf))];
  const withdraw = () => session.act(async ({ path }) => void (await api(`DELETE ${route}`, { path }))).catch(complain);
  return (
    <PanelSection title={t`Review`}>
      <div className="grid justify-items-start gap-1 text-small text-soft">
        {isPending && <ReviewStatus status={status} />}
        {review.submittedBy && <p><Trans>Submitted by <bdi>{submitter}</bdi></Trans></p>}
        {asked && <p><Trans>Asked: <bdi>{asked}</bdi></Trans></p>}
        {review.decidedBy && <p><Trans>Reviewed by <bdi>{decider}</bdi></Trans></p>}
      </div>
      <div className="flex flex-wrap gap-2">
        {mayDecide && status !== "approved" && <Button onClick={() => setAsking("approve")}><Trans>Approve</Trans></Button>}
        {mayDecide && status !== "changes_requested" && <Button onClick={() => setAsking("object")}><Trans>Request changes</Trans></Button>}
        {mayEdit && isPending && status !== "approved" && <Button onClick={() => setAsking("submit")}>{status === "submitted" ? t`Change who is asked` : t`Ask for a review`}</Button>}
        {mayEdit && status !== "none" && <Button onClick={withdraw}><Trans>Withdraw</Trans></Button>}
        <Button onClick={() => setAsking("note")}><Trans>Add a note</Trans></Button>
      </div>
      {notes.length > 0 && <ul aria-label={t`All notes`} className="grid max-h-80 grid-cols-1 gap-3 overflow-y-auto">{notes.toReversed().map((note) => <NoteView key={note.id} note={note} namesField />)}</ul>}
      {Asking && <Asking review={review} onClose={() => setAsking(undefined)} />}
    </PanelSection>
  );
}
