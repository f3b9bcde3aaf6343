import { t } from "@lingui/core/macro";
import { Trans } from "@lingui/react/macro";
import { api } from "~/api/client";
import type { Schemas } from "~/api/types";
import { useWorkspace } from "~/api/workspace";
import { ask, warn } from "~/forms/dialogs";
import { identifierFrom } from "~/forms/question";
import { Missing } from "~/shell/Failures";
import { useWhere } from "../parts/address";
import { AddButton, Bar, Code, ItemLink, useCollectionChoices, useLocales } from "../parts/bits";
import { Table } from "../parts/Table";
import { Terms } from "./Terms";
import { localesNamed, translateActions } from "./translating";

type Taxonomy = Schemas["Taxonomy"];

function remove({ name: taxonomy, label: name, locale }: Taxonomy, isTranslation: boolean) {
  warn({
    title: t`Delete ${name}?`,
    loss: isTranslation ? t`This translation will be gone. The other languages stay.` : t`Its terms will be gone, and no entry will have them any more. The entries stay.`,
    word: isTranslation ? undefined : taxonomy,
    run: () => api("DELETE /api/taxonomies/{taxonomy}", { path: { taxonomy }, query: { locale } }),
  });
}

export function Taxonomies() {
  const { taxonomies, defaultLocale } = useWorkspace();
  const collections = useCollectionChoices();
  const locales = useLocales();
  const [{ item, locale = defaultLocale }, change] = useWhere();
  const labels = [{ slug: "label", label: t`Label`, required: true }, { slug: "labelSingular", label: t`Name of one term` }];

  function edit(old?: Taxonomy) {
    ask({
      title: old?.label ?? t`New taxonomy`,
      values: old,
      questions: [
        ...labels,
        !old && { slug: "name", label: t`API name`, required: true, suggest: identifierFrom("label") },
        { slug: "collections", label: t`Used in`, type: "multiSelect", choices: collections },
        { slug: "hierarchical", label: t`Terms can be nested`, type: "boolean" },
      ],
      save: (body: Schemas["NewTaxonomy"], { changes }) =>
        old ? api("PUT /api/taxonomies/{taxonomy}", { path: { taxonomy: old.name }, query: { locale: old.locale }, body: changes }) : api("POST /api/taxonomies", { body }).then(() => () => change({ item: body.name })),
    });
  }
  function translate(source: Taxonomy, into: string) {
    ask({ title: source.label, values: source, questions: labels, save: (body: { label: string }) => api("POST /api/taxonomies", { body: { ...body, name: source.name, locale: into, translationOf: source.id } }) });
  }

  if (item) {
    const named = taxonomies.filter(({ name }) => name === item);
    const taxonomy = named.find((candidate) => candidate.locale === locale) ?? named[0];
    return taxonomy ? <Terms key={item + locale} taxonomy={taxonomy} locale={locale} /> : <Missing />;
  }
  return (
    <>
      <Bar about={<Trans>A taxonomy sorts entries by terms, such as categories or tags.</Trans>}><AddButton onClick={() => edit()}><Trans>New taxonomy</Trans></AddButton></Bar>
      <Table
        label={t`Taxonomies`}
        listing={{ rows: taxonomies }}
        empty={<Trans>There are none yet.</Trans>}
        nameOf={({ label }) => label}
        columns={[
          [t`Label`, (taxonomy) => <ItemLink where={{ item: taxonomy.name, locale: taxonomy.locale }}>{taxonomy.label}</ItemLink>],
          [t`API name`, ({ name }) => <Code>{name}</Code>],
          [t`Used in`, (taxonomy) => collections.filter(([slug]) => taxonomy.collections.includes(String(slug))).map(([, label]) => label).join(", ")],
          [t`Language`, (taxonomy) => taxonomy.locale],
        ]}
        actions={(taxonomy) => [
          { label: t`Edit`, run: () => edit(taxonomy) },
          ...translateActions(locales, localesNamed(taxonomies, taxonomy.name), (into) => translate(taxonomy, into)),
          { label: t`Delete`, danger: true, run: () => remove(taxonomy, localesNamed(taxonomies, taxonomy.name).length > 1) },
        ]}
      />
    </>
  );
}
