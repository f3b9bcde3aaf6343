import { t } from "@lingui/core/macro";
import { Trans } from "@lingui/react/macro";
import { api } from "~/api/client";
import type { Schemas } from "~/api/types";
import { ask, warn } from "~/forms/dialogs";
import type { Fields } from "~/lib/json";
import { AddButton, Bar, Code, Opener, useCan, useCollectionChoices } from "../parts/bits";
import { useListing } from "../parts/listing";
import { Table } from "../parts/Table";

type Relation = Schemas["RelationItem"];

export const useRelations = () => useListing(["relations"], async () => ({ items: (await api("GET /api/relations")).relations }));

const fieldsOf = ({ boundFields }: Relation) => boundFields.map(({ collectionSlug, fieldSlug }) => `${collectionSlug}.${fieldSlug}`).join(", ");

function remove(relation: Relation) {
  const { id, slug: name, linkCount: count } = relation;
  warn({
    title: t`Delete ${name}?`,
    loss: <><p><Trans>Its links will be gone ({count} in all), with the fields that show them. The entries stay.</Trans></p><Code>{fieldsOf(relation)}</Code></>,
    run: () => api("DELETE /api/relations/{relation}", { path: { relation: id } }),
  });
}

export function Relations() {
  const mayChange = useCan("relations:manage");
  const collections = useCollectionChoices();
  const listing = useRelations();
  const labelOf = (end: string) => (values: Fields) => collections.find(([slug]) => slug === values[end])?.[1] ?? "";
  function edit(old?: Relation) {
    ask({
      title: old?.slug ?? t`New relation`,
      values: old,
      questions: [
        !old && { slug: "parentCollection", label: t`Parent collection`, required: true, half: true, choices: collections },
        !old && { slug: "childCollection", label: t`Child collection`, required: true, half: true, choices: collections },
        !old && { slug: "slug", label: t`API name`, required: true, suggest: ({ parentCollection, childCollection }) => [parentCollection, childCollection].filter(Boolean).join("_") },
        { slug: "parentLabel", label: t`What the parents are called`, required: true, half: true, suggest: labelOf("parentCollection") },
        { slug: "childLabel", label: t`What the children are called`, required: true, half: true, suggest: labelOf("childCollection") },
        { slug: "parentLabelSingular", label: t`Name of one parent`, half: true },
        { slug: "childLabelSingular", label: t`Name of one child`, half: true },
        { slug: "maxParentsPerChild", label: t`Most parents of a child`, type: "integer", half: true },
        { slug: "maxChildrenPerParent", label: t`Most children of a parent`, type: "integer", half: true },
      ],
      save: (body: Schemas["NewRelation"], { changes }) => (old ? api("PATCH /api/relations/{relation}", { path: { relation: old.id }, body: changes }) : api("POST /api/relations", { body })),
    });
  }
  return (
    <>
      <Bar about={<Trans>A reference field makes its own relation. Create one here to show the same links from both ends, then give each collection a field for it.</Trans>}>
        {mayChange && <AddButton onClick={() => edit()}><Trans>New relation</Trans></AddButton>}
      </Bar>
      <Table
        label={t`Relations`}
        listing={listing}
        empty={<Trans>There are none yet.</Trans>}
        nameOf={({ slug }) => slug}
        columns={[
          [t`API name`, (relation) => <Opener onClick={mayChange && (() => edit(relation))}>{relation.slug}</Opener>],
          [t`Parent collection`, ({ parentCollection }) => parentCollection],
          [t`Child collection`, ({ childCollection }) => childCollection],
          [t`Fields`, (relation) => <Code>{fieldsOf(relation)}</Code>],
          [t`Links`, ({ linkCount }) => linkCount],
        ]}
        actions={(relation) => (mayChange ? [{ label: t`Edit`, run: () => edit(relation) }, { label: t`Delete`, danger: true, run: () => remove(relation) }] : [])}
      />
    </>
  );
}
