import { t } from "@lingui/core/macro";
import { Trans } from "@lingui/react/macro";
import { api } from "~/api/client";
import type { Schemas } from "~/api/types";
import { MediaIdControl } from "~/fields/file/MediaIdControl";
import { ask, warn } from "~/forms/dialogs";
import { identifierFrom } from "~/forms/question";
import { When } from "~/ui/Status";
import { useWhere } from "../parts/address";
import { AddButton, Bar, Code, Opener, SearchFilter } from "../parts/bits";
import { useListing } from "../parts/listing";
import { Table } from "../parts/Table";

type Section = Schemas["Section"];

function edit(old?: Section) {
  ask({
    title: old?.title ?? t`New section`,
    size: "large",
    values: old ?? { content: [] },
    questions: [
      { slug: "title", label: t`Title`, required: true, half: true },
      { slug: "slug", label: t`API name`, required: true, half: true, suggest: (values) => identifierFrom("title")(values).replaceAll("_", "-") },
      { slug: "content", label: t`Content`, type: "portableText" },
      { slug: "description", label: t`Description`, type: "text", half: true },
      { slug: "keywords", label: t`Keywords`, type: "lines", half: true, hint: t`One on each line.` },
      { slug: "previewMediaId", label: t`Picture`, type: "image", control: MediaIdControl },
    ],
    save: (body: Schemas["SectionPatch"], { changes }) => (old ? api("PUT /api/sections/{section}", { path: { section: old.slug }, body: changes }) : api("POST /api/sections", { body })),
  });
}

function remove({ slug: section, title: name }: Section) {
  warn({ title: t`Delete ${name}?`, loss: t`A site that fetches it will no longer find it. Copies in entries stay.`, run: () => api("DELETE /api/sections/{section}", { path: { section } }) });
}

export function Sections() {
  const [{ q: search }] = useWhere();
  const listing = useListing(["sections", search], (cursor) => api("GET /api/sections", { query: { search, cursor } }));
  return (
    <>
      <Bar><SearchFilter label={t`Search by title`} /><AddButton onClick={() => edit()}><Trans>New section</Trans></AddButton></Bar>
      <Table
        label={t`Sections`}
        listing={listing}
        empty={search ? <Trans>Nothing found.</Trans> : <Trans>A section is text kept ready, for editors to insert or for your site to show.</Trans>}
        nameOf={({ title }) => title}
        columns={[
          [t`Title`, (section) => <Opener onClick={() => edit(section)}>{section.title}</Opener>],
          [t`API name`, ({ slug }) => <Code>{slug}</Code>],
          [t`Edited`, ({ updatedAt }) => <When instant={updatedAt} />],
        ]}
        actions={(section) => [{ label: t`Edit`, run: () => edit(section) }, { label: t`Delete`, danger: true, run: () => remove(section) }]}
      />
    </>
  );
}
