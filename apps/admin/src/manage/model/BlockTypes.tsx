import { t } from "@lingui/core/macro";
import { Trans } from "@lingui/react/macro";
import { api } from "~/api/client";
import { hasCode } from "~/api/errors";
import type { Schemas } from "~/api/types";
import { ask, perform } from "~/forms/dialogs";
import { AddButton, Bar, Code, Opener, useCan } from "../parts/bits";
import { useListing } from "../parts/listing";
import { Table } from "../parts/Table";
import { BlockFields, iconQuestion, nameQuestions } from "./Parts";

type BlockType = Schemas["BlockType"];

const route = "/api/schema/block-types";
const activeOf = ({ versions }: BlockType) => versions.find(({ active }) => active);

function activate(type: BlockType, version: number) {
  return api(`POST ${route}/{blockType}/versions/{version}/activate`, { path: { blockType: type.slug, version }, body: { expectedFingerprint: activeOf(type)?.fingerprint ?? "" } });
}

function edit(old: BlockType | undefined, readOnly: boolean) {
  ask({
    title: old?.label ?? t`New block type`,
    values: { ...old, fields: (old && activeOf(old)?.fields) ?? [] },
    readOnly,
    reviewedLabel: t`Make a new version`,
    questions: [
      ...(old ? [{ slug: "label", label: t`Label`, required: true }] : nameQuestions(true)),
      { slug: "description", label: t`Description` },
      { slug: "fields", label: t`Fields`, control: BlockFields },
      { slug: "category", label: t`Group`, half: true },
      { ...iconQuestion(), half: true },
    ],
    async save(body: Schemas["NewBlockType"], { review }) {
      if (!old) return api(`POST ${route}`, { body });
      const update = (breaking: boolean) => api(`PUT ${route}/{blockType}`, { path: { blockType: old.slug }, body: { ...body, breaking, expectedFingerprint: activeOf(old)?.fingerprint ?? "" } });
      return update(false).catch(async (error: unknown) => {
        if (!hasCode(error, "BLOCK_TYPE_BREAKING_CHANGE")) throw error;
        review(<Trans>Blocks that are already written might not fit this. They will keep their version, and new blocks will get a new one. Your site must be able to show both.</Trans>);
        const { item } = await update(true);
        await activate(item, Math.max(...item.versions.map(({ version }) => version)));
      });
    },
  });
}

export function BlockTypes() {
  const mayChange = useCan("schema:manage");
  const listing = useListing(["block-types"], () => api(`GET ${route}`));
  return (
    <>
      <Bar about={<Trans>Editors build a Blocks field from these, such as a hero, a gallery or a call to action.</Trans>}>
        {mayChange && <AddButton onClick={() => edit(undefined, false)}><Trans>New block type</Trans></AddButton>}
      </Bar>
      <Table
        label={t`Block types`}
        listing={listing}
        empty={<Trans>There are none yet.</Trans>}
        nameOf={({ label }) => label}
        columns={[
          [t`Label`, (type) => <Opener onClick={() => edit(type, !mayChange)}>{type.label}</Opener>],
          [t`API name`, ({ slug }) => <Code>{slug}</Code>],
          [t`Fields`, (type) => activeOf(type)?.fields.map(({ label }) => label).join(", ")],
          [t`Version`, ({ currentVersion }) => currentVersion],
        ]}
        actions={(type) => (mayChange ? [
          { label: t`Edit`, run: () => edit(type, false) },
          ...type.versions.map(({ version, active }) => !active && { label: t`Use version ${version} for new blocks`, run: () => perform(activate(type, version)) }),
        ] : [])}
      />
    </>
  );
}
