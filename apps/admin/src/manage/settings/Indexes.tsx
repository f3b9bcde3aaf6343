import { t } from "@lingui/core/macro";
import { Trans } from "@lingui/react/macro";
import { useQuery } from "@tanstack/react-query";
import { api } from "~/api/client";
import { useWorkspace } from "~/api/workspace";
import { perform } from "~/forms/dialogs";
import { Bar } from "../parts/bits";
import { Table } from "../parts/Table";

export function Indexes() {
  const { collections } = useWorkspace();
  const { data, error } = useQuery({ queryKey: ["search-stats"], queryFn: () => api("GET /api/search/stats") });
  return (
    <>
      <Bar about={<Trans>Pilcrow keeps these up to date by itself. Rebuilding one is safe, and holds up other edits while it runs.</Trans>} />
      <Table
        label={t`Indexes`}
        listing={{ rows: data && collections, error }}
        empty={<Trans>There are none yet.</Trans>}
        nameOf={({ label }) => label}
        keyOf={({ slug }) => slug}
        columns={[[t`Collection`, ({ label }) => <bdi>{label}</bdi>], [t`Entries that search finds`, ({ slug }) => data?.collections[slug]?.indexed ?? t`Off`]]}
        actions={({ slug: collection, searchOff = false }) => [
          data?.collections[collection] && { label: t`Rebuild the search index`, run: () => perform(api("POST /api/search/rebuild", { body: { collection } }), t`Rebuilt.`) },
          (searchOff || data?.collections[collection]) && { label: searchOff ? t`Turn search on` : t`Turn search off`, run: () => perform(api("POST /api/search/enable", { body: { collection, enabled: searchOff } })) },
          { label: t`Find again where files are used`, run: () => perform(api("POST /api/admin/media-usage/repair", { body: { collection } }), t`Rebuilt.`) },
        ]}
      />
    </>
  );
}
