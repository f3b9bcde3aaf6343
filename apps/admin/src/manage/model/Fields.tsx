import { t } from "@lingui/core/macro";
import { Trans } from "@lingui/react/macro";
import { api } from "~/api/client";
import type { Schemas } from "~/api/types";
import { useWorkspace } from "~/api/workspace";
import { ask, perform, warn } from "~/forms/dialogs";
import { valueAt } from "~/forms/paths";
import type { Choice, Questions } from "~/forms/question";
import type { Fields as Values } from "~/lib/json";
import { complain } from "~/ui/toasts";
import { AddButton, Bar, useCan, useCollectionChoices } from "../parts/bits";
import { after } from "../parts/listing";
import { Sortable } from "../parts/Sortable";
import { Listed } from "../parts/Table";
import { DryRun } from "./DryRun";
import { abilities, mergedRules, ruleQuestions, typeChoices } from "./fieldTypes";
import { FieldSummary, nameQuestions, SubFields } from "./Parts";
import { useRelations } from "./Relations";

type Field = Schemas["Field"];

const fields = "/api/schema/collections/{collection}/fields";

interface Offers {
  collections: Choice[];
  blockTypes: Choice[];
  /** The relations with an end at this collection that no field shows yet. */
  relations: Choice[];
}

function fieldQuestions(values: Values, old: Field | undefined, offers: Offers): Questions {
  const type = String(values.type);
  const linksAnew = type === "reference" && !old;
  const hasRelation = Boolean(valueAt(values, "validation.relation"));
  const flag = (slug: string, label: string, hint?: string) => ({ slug, label, hint, type: "boolean", half: true });
  return [
    ...nameQuestions(!old),
    // Nothing converts to or from a reference.
    { slug: "type", label: t`Type`, required: true, choices: typeChoices((name) => !old || (name === "reference") === (old.type === "reference")) },
    linksAnew && offers.relations.length > 0 && { slug: "validation.relation", label: t`Relation`, choices: [[null, t`A new one`], ...offers.relations] },
    linksAnew && !hasRelation && { slug: "validation.targetCollection", label: t`Links to`, required: true, choices: offers.collections },
    type === "reference" && (Boolean(old) || !hasRelation) && { slug: "validation.multiple", label: t`Allow several entries`, type: "boolean" },
    type === "repeater" && { slug: "validation.subFields", label: t`Fields of each row`, control: SubFields },
    type === "blocks" && { slug: "validation.allowedTypes", label: t`Block types`, type: "multiSelect", choices: offers.blockTypes, hint: offers.blockTypes.length === 0 && t`There are none yet. Add them under Block types.` },
    flag("required", t`Required`),
    flag("private", t`Private`, t`Readers never get it.`),
    type !== "reference" && flag("translatable", t`Translatable`, t`Otherwise all languages share one value.`),
    abilities.searchable.includes(type) && flag("searchable", t`Searchable`, t`Search finds its words.`),
    abilities.unique.includes(type) && flag("unique", t`Unique`, t`No two entries have the same value.`),
    abilities.indexed.includes(type) && flag("indexed", t`Sortable`, t`Lists can be sorted and filtered by it.`),
    ...ruleQuestions(values),
  ];
}

const renames = (body: Schemas["FieldPatch"], old?: Field) => Boolean(old && body.slug && body.slug !== old.slug);
const retypes = (body: Schemas["FieldPatch"], old?: Field) => Boolean(old && body.type && body.type !== old.type);
const shares = (body: Schemas["FieldPatch"], old?: Field) => Boolean(old?.translatable && body.translatable === false);

/** The labels of a repeater's sub-fields that are gone, or have another name. */
function droppedParts({ validation }: Schemas["FieldPatch"], old?: Field): string {
  const dropped = old?.validation?.subFields?.filter(({ slug }) => validation && !validation.subFields?.some((part) => part.slug === slug));
  return dropped?.map(({ label }) => label).join(", ") ?? "";
}

function isRisky(body: Schemas["FieldPatch"], old?: Field): boolean {
  const turnsOn = (name: "required" | "unique" | "indexed") => Boolean(body[name]) && !old?.[name];
  if (!old) return turnsOn("required") || (body.defaultValue ?? null) !== null;
  return renames(body, old) || retypes(body, old) || shares(body, old) || droppedParts(body, old) !== "" || turnsOn("required") || turnsOn("unique") || turnsOn("indexed");
}

export function Fields({ collection: { slug: collection, fields: all = [] } }: { collection: Schemas["Collection"] }) {
  const mayChange = useCan("schema:manage");
  const collections = useCollectionChoices();
  const blockTypes = useWorkspace().blockTypes.map(({ slug, label }): Choice => [slug, label]);
  const freeSide = (relation: Schemas["RelationItem"]) => (["parent", "child"] as const).find((side) => relation[`${side}Collection`] === collection && !relation.boundFields.some((bound) => bound.side === side));
  const allRelations = useRelations();
  const relations = allRelations.rows?.filter(freeSide) ?? [];
  const listing = after(allRelations, { rows: all });

  function edit(old?: Field) {
    ask({
      title: old?.label ?? t`New field`,
      values: old ?? { type: "string", translatable: true },
      reviewedLabel: t`Make the change`,
      readOnly: !mayChange,
      questions: (values) => fieldQuestions(values, old, { collections, blockTypes, relations: relations.map(({ slug }) => [slug, slug]) }),
      async save(answers: Schemas["FieldPatch"], { review, changes }) {
        const keepsType = old?.type === answers.type;
        const relation = relations.find(({ slug }) => slug === answers.validation?.relation);
        const validation = mergedRules(keepsType ? old?.validation : {}, { ...answers.validation, ...(!old && relation && { relationSide: freeSide(relation) }) });
        // What the new type cannot do is turned off.
        const body = keepsType ? { ...changes, ...(changes.validation && { validation }) } : { indexed: false, unique: false, searchable: false, defaultValue: null, ...answers, validation };
        const send = (dryRun: boolean) => (old ? api(`PUT ${fields}/{field}`, { path: { collection, field: old.slug }, query: { dryRun }, body }) : api(`POST ${fields}`, { path: { collection }, query: { dryRun }, body }));
        const risky = isRisky(body, old);
        const report = risky || (old && body.validation) ? (await send(true)).dryRun : undefined;
        if (report && ((risky && report.entries > 0) || report.unfit || !report.wouldSucceed)) review(<DryRun report={report} collection={collection}><Consequences body={body} old={old} /></DryRun>, !report.wouldSucceed);
        await send(false);
      },
    });
  }

  async function remove({ slug: field, label: name }: Field) {
    const path = { collection, field };
    const { dryRun } = await api(`DELETE ${fields}/{field}`, { path, query: { dryRun: true } });
    warn({
      title: t`Delete ${name}?`,
      loss: <DryRun report={dryRun} collection={collection}><p><Trans>Its values will be gone from every entry, draft and earlier version. This cannot be undone.</Trans></p></DryRun>,
      run: () => api(`DELETE ${fields}/{field}`, { path }),
    });
  }

  return (
    <>
      <Listed listing={listing} empty={<Trans>An entry needs fields. Most begin with a short text called Title.</Trans>}>
        {(rows) => (
          <Sortable
            label={t`Fields`}
            nodes={rows}
            nameOf={({ label }) => label}
            onMove={mayChange ? (next) => perform(api(`POST ${fields}/reorder`, { path: { collection }, body: { fieldSlugs: next.map(({ slug }) => slug) } })) : undefined}
            actions={(field) => (mayChange ? [{ label: t`Edit`, run: () => edit(field) }, { label: t`Delete`, danger: true, run: () => remove(field).catch(complain) }] : [])}
          >
            {(field) => <FieldSummary field={field} onOpen={() => edit(field)} />}
          </Sortable>
        )}
      </Listed>
      {mayChange && listing.rows && <Bar><AddButton onClick={() => edit()}><Trans>Add a field</Trans></AddButton></Bar>}
    </>
  );
}

function Consequences({ body, old }: { body: Schemas["FieldPatch"]; old?: Field }) {
  const hasDefault = (body.defaultValue ?? null) !== null;
  const parts = droppedParts(body, old);
  return (
    <ul className="list-inside list-disc">
      {renames(body, old) && <li><Trans>Sites and programs that use the old name must be changed.</Trans></li>}
      {retypes(body, old) && <li><Trans>Every value will be converted to the new type.</Trans></li>}
      {shares(body, old) && <li><Trans>From now on, a change in one language is made in all.</Trans></li>}
      {parts && <li><Trans>What entries have in {parts} stays under the old name. Readers still get it, and editors no longer see it.</Trans></li>}
      {!old && hasDefault && <li><Trans>Every entry will get the default value.</Trans></li>}
      {!old && !hasDefault && <li><Trans>Each entry will need a value before it is next published.</Trans></li>}
    </ul>
  );
}
