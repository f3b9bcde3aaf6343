import { t } from "@lingui/core/macro";
import { Trans } from "@lingui/react/macro";
import { useQuery } from "@tanstack/react-query";
import { api } from "~/api/client";
import type { Schemas } from "~/api/types";
import { useWorkspace } from "~/api/workspace";
import { ask, perform, warn } from "~/forms/dialogs";
import { namedChoices } from "~/forms/question";
import { asText } from "~/lib/json";
import { AddButton, BackLink, Code, Opener, Section, useCollectionChoices } from "../parts/bits";
import { Sortable } from "../parts/Sortable";
import { Listed } from "../parts/Table";
import { outline } from "../parts/tree";
import { EntryTarget, TermTarget } from "./targets";

type Item = Schemas["MenuItem"];

const kindNames = () => ({ custom: t`Web address`, entry: t`Entry`, collection: t`Collection`, taxonomy: t`Term` });

/** The API has three ways to name an entry, and the form one. */
function toAnswers(item: Item) {
  const isEntry = item.type !== "taxonomy" && item.type !== "custom" && item.referenceId !== null;
  const referenceCollection = item.referenceCollection ?? (isEntry ? `${item.type}s` : null);
  return { ...item, kind: isEntry ? "entry" : item.type, referenceCollection, newTab: item.target === "_blank" };
}

type Answers = Schemas["MenuItemPatch"] & { kind: string; newTab?: boolean };

/** Where an item leads is sent whole, if any of that changed. */
function toRequest({ kind, customUrl = null, referenceCollection = null, referenceId = null }: Answers, { kind: newKind, newTab, ...changes }: Partial<Answers>): Schemas["MenuItemPatch"] {
  const leadsElsewhere = newKind !== undefined || "referenceId" in changes || "referenceCollection" in changes;
  return {
    ...changes,
    ...(leadsElsewhere && { type: kind === "entry" ? "collection" : kind, customUrl, referenceCollection, referenceId }),
    ...(newTab !== undefined && { target: newTab ? "_blank" : null }),
  };
}

export function MenuItems({ name: menu, locale }: { name: string; locale?: string }) {
  const collections = useCollectionChoices();
  const { taxonomies } = useWorkspace();
  const at = { path: { menu }, query: { locale } };
  const { data, error } = useQuery({ queryKey: ["menu", menu, locale], queryFn: () => api("GET /api/menus/{menu}", at) });
  const atItem = ({ id: item }: Item) => ({ ...at, path: { menu, item } });

  function edit(old?: Item, parentId?: string) {
    ask({
      title: old?.label ?? t`New item`,
      values: old ? toAnswers(old) : { kind: "custom" },
      questions: ({ kind, referenceCollection }) => [
        { slug: "label", label: t`Label`, required: true, half: true },
        { slug: "kind", label: t`Leads to`, required: true, clears: "referenceId", half: true, choices: namedChoices(kindNames()).filter(([choice]) => choice !== "taxonomy" || taxonomies.length > 0) },
        kind === "custom" && { slug: "customUrl", label: t`Address`, type: "url", hint: t`Left empty, the item is a heading.` },
        (kind === "entry" || kind === "collection") && { slug: "referenceCollection", label: t`Collection`, required: true, clears: "referenceId", choices: collections },
        kind === "entry" && Boolean(referenceCollection) && { slug: "referenceId", label: t`Entry`, required: true, control: EntryTarget, validation: { targetCollection: asText(referenceCollection) } },
        kind === "taxonomy" && { slug: "referenceId", label: t`Term`, required: true, control: TermTarget },
        { slug: "titleAttr", label: t`Tooltip`, half: true },
        { slug: "cssClasses", label: t`CSS classes`, half: true },
        { slug: "newTab", label: t`Open in a new tab`, type: "boolean" },
      ],
      save: (answers: Answers, { changes }) =>
        old ? api("PUT /api/menus/{menu}/items/{item}", { ...atItem(old), body: toRequest(answers, changes) }) : api("POST /api/menus/{menu}/items", { ...at, body: { ...toRequest(answers, answers), parentId } }),
    });
  }
  function remove(item: Item) {
    const name = item.label;
    warn({ title: t`Delete ${name}?`, loss: t`It will be gone from the menu, with any items under it.`, run: () => api("DELETE /api/menus/{menu}/items/{item}", atItem(item)) });
  }
  const move = (all: Item[]) => perform(api("POST /api/menus/{menu}/reorder", { ...at, body: { items: outline(all).map(({ node: { id, parentId } }, sortOrder) => ({ id, parentId, sortOrder })) } }));

  return (
    <div className="grid grid-cols-1">
      <BackLink />
      <Section title={data?.label ?? menu} action={<AddButton onClick={() => edit()}><Trans>New item</Trans></AddButton>}>
        <Listed listing={{ rows: data?.items.toSorted((a, b) => a.sortOrder - b.sortOrder), error }} empty={<Trans>An item leads to an entry, a collection, a term or any address.</Trans>}>
          {(rows) => (
            <Sortable
              label={data?.label ?? menu}
              nodes={rows}
              nests
              nameOf={({ label }) => label}
              onMove={move}
              actions={(item) => [
                { label: t`Edit`, run: () => edit(item) },
                { label: t`Add an item under it`, run: () => edit(undefined, item.id) },
                { label: t`Delete`, danger: true, run: () => remove(item) },
              ]}
            >
              {(item) => (
                <>
                  <Opener onClick={() => edit(item)}>{item.label}</Opener>
                  <Code>{item.customUrl}</Code>
                  <span className="ms-auto text-soft">{new Map(Object.entries(kindNames())).get(toAnswers(item).kind)}</span>
                </>
              )}
            </Sortable>
          )}
        </Listed>
      </Section>
    </div>
  );
}
