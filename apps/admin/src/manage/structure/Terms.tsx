import { t } from "@lingui/core/macro";
import { Plural, Trans } from "@lingui/react/macro";
import { useQuery } from "@tanstack/react-query";
import { api } from "~/api/client";
import { type NestedTerm, termsQuery } from "~/api/queries";
import type { Schemas } from "~/api/types";
import { ask, perform, warn } from "~/forms/dialogs";
import { Tag } from "~/ui/Tag";
import { AddButton, BackLink, ChoiceFilter, Code, Opener, Section, useLocales } from "../parts/bits";
import { Sortable } from "../parts/Sortable";
import { Listed } from "../parts/Table";
import { childrenOf } from "../parts/tree";

const route = "/api/taxonomies/{taxonomy}/terms";

/** A taxonomy's tree. It is the same in every locale, with the nearest translation standing in for a missing one. */
export function Terms({ taxonomy: { name: taxonomy, label, hierarchical }, locale }: { taxonomy: Schemas["Taxonomy"]; locale: string }) {
  const locales = useLocales();
  const terms = useQuery(termsQuery(taxonomy, locale));

  function edit(old?: NestedTerm, parentId?: string) {
    ask({
      title: old?.label ?? t`New term`,
      values: old,
      questions: [
        { slug: "label", label: t`Label`, required: true },
        { slug: "slug", label: t`Slug`, type: "slug", hint: !old && t`Left empty, it is made from the label.` },
        { slug: "description", label: t`Description`, type: "text" },
      ],
      save: (body: Schemas["NewTerm"], { changes }) =>
        old?.locale === locale ? api(`PUT ${route}/{term}`, { path: { taxonomy, term: old.id }, body: changes }) : api(`POST ${route}`, { path: { taxonomy }, body: { ...body, locale, parentId, translationOf: old?.id } }),
    });
  }
  function remove({ id: term, label: name }: NestedTerm) {
    warn({ title: t`Delete ${name}?`, loss: t`Unless it has another translation, no entry will have this term any more. The entries stay.`, run: () => api(`DELETE ${route}/{term}`, { path: { taxonomy, term } }) });
  }
  async function move(all: NestedTerm[], { id: term, parentId }: NestedTerm) {
    if (hierarchical) await api(`PUT ${route}/{term}`, { path: { taxonomy, term }, body: { parentId } });
    await api("POST /api/taxonomies/{taxonomy}/reorder", { path: { taxonomy }, body: { parentId, ids: childrenOf(all, parentId).map(({ id }) => id) } });
  }

  const actions = <>{locales.length > 1 && <ChoiceFilter name="locale" label={t`Language`} choices={locales} />}<AddButton onClick={() => edit()}><Trans>New term</Trans></AddButton></>;
  return (
    <div className="grid grid-cols-1">
      <BackLink />
      <Section title={label} action={actions}>
        <Listed listing={{ rows: terms.data, error: terms.error }} empty={<Trans>There are none yet. Editors can also add terms as they write.</Trans>}>
          {(rows) => (
            <Sortable
              label={label}
              nodes={rows}
              nests={hierarchical}
              nameOf={(term) => term.label}
              onMove={(all, term) => perform(move(all, term))}
              actions={(term) => [
                { label: term.locale === locale ? t`Edit` : t`Translate`, run: () => edit(term) },
                hierarchical && { label: t`Add a term under it`, run: () => edit(undefined, term.id) },
                term.children.length === 0 && term.locale === locale && { label: t`Delete`, danger: true, run: () => remove(term) },
              ]}
            >
              {(term) => {
                const total = term.count ?? 0;
                return (
                  <>
                    <Opener onClick={() => edit(term)}>{term.label}</Opener>
                    <Code>{term.slug}</Code>
                    {term.locale !== locale && <Tag tone="warn"><Trans>Not translated</Trans></Tag>}
                    <span className="ms-auto text-soft"><Plural value={total} one="# entry" other="# entries" /></span>
                  </>
                );
              }}
            </Sortable>
          )}
        </Listed>
      </Section>
    </div>
  );
}
