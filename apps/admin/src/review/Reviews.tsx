import { t } from "@lingui/core/macro";
import { useLingui } from "@lingui/react/macro";
import { api, type Query } from "~/api/client";
import { useWhere } from "~/manage/parts/address";
import { Bar, ChoiceFilter } from "~/manage/parts/bits";
import { useListing } from "~/manage/parts/listing";
import { Table } from "~/manage/parts/Table";
import { EntryLink } from "~/releases/EntryLink";
import { When } from "~/ui/Status";
import { nameOf } from "./review";
import { ReviewStatus, reviewStatusNames } from "./ReviewStatus";

export function Reviews() {
  const { i18n } = useLingui();
  const [{ status, who: assignee }] = useWhere();
  const listing = useListing(["reviews", status, assignee], (cursor) => api("GET /api/reviews", { query: { cursor, assignee, status: status as Query<"GET /api/reviews">["status"] } }));
  return (
    <>
      <Bar about={t`Drafts that have been submitted for review, until they are published.`}>
        <ChoiceFilter name="who" label={t`Asked`} choices={[["", t`Whoever is asked`], ["me", t`I am asked`]]} />
        <ChoiceFilter name="status" label={t`Status`} choices={[["", t`Any status`], ...Object.entries(reviewStatusNames()).slice(1)]} />
      </Bar>
      <Table
        label={t`Reviews`}
        listing={listing}
        empty={t`Nothing waits here. A collection's settings turn reviews on.`}
        nameOf={({ entry }) => entry.title}
        keyOf={({ entry }) => entry.id}
        columns={[
          [t`Entry`, ({ entry }) => <EntryLink entry={entry} />],
          [t`Status`, (review) => <ReviewStatus status={review.status} />],
          [t`Submitted by`, ({ submittedBy }) => submittedBy && <bdi>{nameOf(submittedBy)}</bdi>],
          [t`Asked`, ({ assignees }) => <bdi>{new Intl.ListFormat(i18n.locale).format(assignees.map(nameOf))}</bdi>],
          [t`Updated`, ({ updatedAt }) => <When instant={updatedAt} />],
        ]}
      />
    </>
  );
}
