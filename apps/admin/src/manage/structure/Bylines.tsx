import { t } from "@lingui/core/macro";
import { Trans } from "@lingui/react/macro";
import { api } from "~/api/client";
import type { Schemas } from "~/api/types";
import { useWorkspace } from "~/api/workspace";
import { MediaIdControl } from "~/fields/file/MediaIdControl";
import { ask, warn } from "~/forms/dialogs";
import { useWhere } from "../parts/address";
import { AddButton, Bar, Code, Opener, SearchFilter, useLocales } from "../parts/bits";
import { useListing } from "../parts/listing";
import { Table } from "../parts/Table";
import { useMemberChoices } from "../people/membership";
import { translateActions } from "./translating";

type Byline = Schemas["Byline"];

const route = "/api/admin/bylines";

function remove({ id: byline, displayName: name }: Byline) {
  warn({ title: t`Delete ${name}?`, loss: t`Unless it has another translation, no entry will be credited to this name any more.`, run: () => api(`DELETE ${route}/{byline}`, { path: { byline } }) });
}

export function Bylines() {
  const [{ q: search }] = useWhere();
  const { defaultLocale } = useWorkspace();
  const members = useMemberChoices();
  const locales = useLocales();
  const listing = useListing(["bylines", search], (cursor) => api(`GET ${route}`, { query: { search, cursor } }));

  function edit(old?: Byline, locale = old?.locale ?? defaultLocale) {
    ask({
      title: old?.displayName ?? t`New byline`,
      values: old,
      questions: [
        { slug: "displayName", label: t`Name`, required: true, half: true },
        { slug: "slug", label: t`Slug`, type: "slug", half: true },
        { slug: "bio", label: t`About them`, type: "text" },
        { slug: "websiteUrl", label: t`Website`, type: "url" },
        { slug: "avatarMediaId", label: t`Picture`, type: "image", control: MediaIdControl },
        { slug: "userId", label: t`Member`, choices: members, hint: t`Their entries get this byline unless another is chosen.` },
        { slug: "isGuest", label: t`A guest`, type: "boolean" },
      ],
      save: (body: Schemas["NewByline"], { changes }) =>
        old?.locale === locale ? api(`PUT ${route}/{byline}`, { path: { byline: old.id }, body: changes }) : api(`POST ${route}`, { body: { ...body, locale, translationOf: old?.id } }),
    });
  }
  const localesOf = (byline: Byline) => listing.rows?.filter(({ translationGroup }) => translationGroup === byline.translationGroup).map(({ locale }) => locale) ?? [];
  return (
    <>
      <Bar><SearchFilter label={t`Search by name`} /><AddButton onClick={() => edit()}><Trans>New byline</Trans></AddButton></Bar>
      <Table
        label={t`Bylines`}
        listing={listing}
        empty={search ? <Trans>Nothing found.</Trans> : <Trans>A byline is a name that entries are credited to. It needs no account.</Trans>}
        nameOf={({ displayName }) => displayName}
        columns={[
          [t`Name`, (byline) => <Opener onClick={() => edit(byline)}>{byline.displayName}</Opener>],
          [t`Slug`, ({ slug }) => <Code>{slug}</Code>],
          [t`Member`, ({ userId }) => userId && (members.find(([id]) => id === userId)?.[1] ?? t`Somebody`)],
          [t`Language`, ({ locale }) => locale],
        ]}
        actions={(byline) => [
          { label: t`Edit`, run: () => edit(byline) },
          ...translateActions(locales, localesOf(byline), (locale) => edit(byline, locale)),
          { label: t`Delete`, danger: true, run: () => remove(byline) },
        ]}
      />
    </>
  );
}
