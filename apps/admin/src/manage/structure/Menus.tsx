import { t } from "@lingui/core/macro";
import { Trans } from "@lingui/react/macro";
import { api } from "~/api/client";
import type { Schemas } from "~/api/types";
import { ask, perform, warn } from "~/forms/dialogs";
import { identifierFrom } from "~/forms/question";
import { useWhere } from "../parts/address";
import { AddButton, Bar, Code, ItemLink, useLocales } from "../parts/bits";
import { useListing } from "../parts/listing";
import { Table } from "../parts/Table";
import { MenuItems } from "./MenuItems";
import { localesNamed, translateActions } from "./translating";

type Menu = Schemas["MenuSummary"];

export const useMenus = () => useListing(["menus"], async () => ({ items: await api("GET /api/menus") }));

const at = ({ name: menu, locale }: Menu) => ({ path: { menu }, query: { locale } });

function remove(menu: Menu) {
  const { label: name, itemCount: count } = menu;
  warn({ title: t`Delete ${name}?`, loss: t`Its items will be gone (${count} in all), and a site that shows this menu will no longer find it.`, run: () => api("DELETE /api/menus/{menu}", at(menu)) });
}

export function Menus() {
  const locales = useLocales();
  const listing = useMenus();
  const [{ item, locale }, change] = useWhere();
  function edit(old?: Menu) {
    ask({
      title: old?.label ?? t`New menu`,
      values: old,
      questions: [{ slug: "label", label: t`Label`, required: true }, !old && { slug: "name", label: t`API name`, required: true, suggest: identifierFrom("label") }],
      save: (body: Schemas["NewMenu"], { changes }) => (old ? api("PUT /api/menus/{menu}", { ...at(old), body: changes }) : api("POST /api/menus", { body }).then((menu) => () => change({ item: menu.name, locale: menu.locale }))),
    });
  }
  if (item) return <MenuItems key={item + locale} name={item} locale={locale} />;
  return (
    <>
      <Bar about={<Trans>A menu is a tree of links that your site shows, such as its header or footer.</Trans>}><AddButton onClick={() => edit()}><Trans>New menu</Trans></AddButton></Bar>
      <Table
        label={t`Menus`}
        listing={listing}
        empty={<Trans>There are none yet.</Trans>}
        nameOf={({ label }) => label}
        columns={[
          [t`Label`, (menu) => <ItemLink where={{ item: menu.name, locale: menu.locale }}>{menu.label}</ItemLink>],
          [t`API name`, ({ name }) => <Code>{name}</Code>],
          [t`Items`, ({ itemCount }) => itemCount],
          [t`Language`, (menu) => menu.locale],
        ]}
        actions={(menu) => [
          { label: t`Edit`, run: () => edit(menu) },
          ...translateActions(locales, localesNamed(listing.rows, menu.name), (into) => perform(api("POST /api/menus/{menu}/translations", { ...at(menu), body: { locale: into } }))),
          { label: t`Delete`, danger: true, run: () => remove(menu) },
        ]}
      />
    </>
  );
}
