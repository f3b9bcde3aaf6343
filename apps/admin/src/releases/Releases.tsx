import { t } from "@lingui/core/macro";
import { api } from "~/api/client";
import { useWhere } from "~/manage/parts/address";
import { AddButton, Bar, ChoiceFilter, useCan } from "~/manage/parts/bits";
import { useListing } from "~/manage/parts/listing";
import { Table } from "~/manage/parts/Table";
import { When } from "~/ui/Status";
import { describe } from "./questions";
import { ReleaseLink, ReleaseStatus, releaseStatusNames } from "./release";
import { ReleaseView } from "./ReleaseView";

export function Releases() {
  const [{ item }] = useWhere();
  return item ? <ReleaseView key={item} id={item} /> : <ReleaseList />;
}

function ReleaseList() {
  const [{ status }, go] = useWhere();
  const mayManage = useCan("releases:manage");
  const listing = useListing(["releases", status], (cursor) => api("GET /api/releases", { query: { cursor, status } }));
  return (
    <>
      <Bar about={t`A release publishes many entries at the same instant, and can take them back.`}>
        <ChoiceFilter name="status" label={t`Status`} choices={[["", t`Any status`], ...Object.entries(releaseStatusNames())]} />
        {mayManage && <AddButton onClick={() => describe(undefined, (item) => go({ item }))}>{t`New release`}</AddButton>}
      </Bar>
      <Table
        label={t`Releases`}
        listing={listing}
        empty={t`There are no releases.`}
        nameOf={({ name }) => name}
        columns={[
          [t`Name`, (release) => <ReleaseLink release={release} />],
          [t`Status`, (release) => <ReleaseStatus status={release.status} />],
          [t`Entries`, ({ entryCount }) => entryCount],
          [t`Date and time`, ({ scheduledAt, publishedAt }) => <When exact instant={scheduledAt ?? publishedAt} />],
        ]}
      />
    </>
  );
}
