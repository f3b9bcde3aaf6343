import { Trans } from "@lingui/react/macro";
import { type ReactNode, useState } from "react";
import { useEntry, useMay, useSession } from "~/editor/context";
import { Button } from "~/ui/Button";
import { complain } from "~/ui/toasts";
import { ApproveDialog, SubmitDialog } from "./dialogs";
import { useReview } from "./review";
import { ReviewStatus } from "./ReviewStatus";

/** Shows the review's next step in the place of the button that publishes, for as long as that could not work. */
export function ReviewGate({ isPending, children }: { isPending: boolean; children: ReactNode }) {
  const session = useSession();
  const review = useReview();
  const [mayEdit, mayPublish, isDirty] = [useMay("edit"), useMay("publish"), useEntry(({ dirty }) => dirty.length > 0)];
  const [asking, setAsking] = useState<"submit" | "approve">();
  const mode = session.collection.review;
  // What is typed will void an approval as soon as it is saved.
  const status = review?.status === "approved" && isDirty ? "submitted" : (review?.status ?? "none");
  if (!mode || !isPending || (mayPublish && (mode === "optional" || status === "approved"))) return children;
  const close = () => setAsking(undefined);
  const maySubmit = mayEdit && (status === "none" || status === "changes_requested");
  const mayApprove = status === "submitted" && review?.mayDecide;
  return (
    <>
      {mayApprove && <Button look="primary" onClick={() => setAsking("approve")}><Trans>Approve</Trans></Button>}
      {maySubmit && <Button look="primary" onClick={() => session.saveAll().then(() => setAsking("submit"), complain)}><Trans>Submit for review</Trans></Button>}
      {!mayApprove && !maySubmit && <ReviewStatus status={status} />}
      {asking === "submit" && review && <SubmitDialog review={review} onClose={close} />}
      {asking === "approve" && <ApproveDialog review={review} onClose={close} />}
    </>
  );
}
