import { t } from "@lingui/core/macro";
import { Trans } from "@lingui/react/macro";
import { api } from "~/api/client";
import type { Schemas } from "~/api/types";
import { ask, perform, warn } from "~/forms/dialogs";
import { identifierFrom, namedChoices } from "~/forms/question";
import { AddButton, Bar, Code, Opener, Section } from "../parts/bits";
import { after, useListing } from "../parts/listing";
import { Sortable } from "../parts/Sortable";
import { ActionMenu, Listed } from "../parts/Table";
import { useMenus } from "./Menus";

type Widget = Schemas["Widget"];

const route = "/api/widget-areas";
const kindNames = () => ({ content: t`Rich text`, menu: t`Menu`, component: t`A component of your site` });
const nameOf = ({ title, type }: Widget) => title || kindNames()[type];

function editArea(old?: Pick<Schemas["AreaItem"], "name" | "label" | "description">) {
  ask({
    title: old?.label ?? t`New area`,
    values: old,
    questions: [{ slug: "label", label: t`Label`, required: true }, !old && { slug: "name", label: t`API name`, required: true, suggest: identifierFrom("label") }, { slug: "description", label: t`Description` }],
    save: (body: Schemas["NewWidgetArea"], { changes }) => (old ? api(`PUT ${route}/{area}`, { path: { area: old.name }, body: changes }) : api(`POST ${route}`, { body })),
  });
}

export function Widgets() {
  const listing = after(useMenus(), useListing(["widget-areas"], () => api(`GET ${route}`)));
  return (
    <>
      <Bar about={<Trans>An area is a place on your site, such as a sidebar, that editors fill with widgets.</Trans>}><AddButton onClick={() => editArea()}><Trans>New area</Trans></AddButton></Bar>
      <Listed listing={listing} empty={<Trans>There are none yet.</Trans>}>{(areas) => areas.map((area) => <Area key={area.id} {...area} />)}</Listed>
    </>
  );
}

function Area({ name: area, label, description, widgets }: Schemas["AreaItem"]) {
  const menus = useMenus().rows ?? [];
  function edit(old?: Widget) {
    ask({
      title: old ? nameOf(old) : t`New widget`,
      values: old ?? { type: "content", content: [] },
      questions: ({ type }) => [
        { slug: "title", label: t`Title`, half: true },
        { slug: "type", label: t`Kind`, required: true, half: true, choices: namedChoices(kindNames()) },
        type === "content" && { slug: "content", label: t`Content`, type: "portableText" },
        type === "menu" && { slug: "menuName", label: t`Menu`, required: true, choices: [...new Map(menus.toReversed().map((menu) => [menu.name, menu.label]))] },
        type === "component" && { slug: "componentId", label: t`Name of the component`, required: true },
        type === "component" && { slug: "componentProps", label: t`Its options, as JSON`, type: "json" },
      ],
      save: (body: Schemas["WidgetPatch"], { changes }) => (old ? api(`PUT ${route}/{area}/widgets/{widget}`, { path: { area, widget: old.id }, body: changes }) : api(`POST ${route}/{area}/widgets`, { path: { area }, body })),
    });
  }
  const removal = (name: string, loss: string, run: () => Promise<unknown>) => ({ label: t`Delete`, danger: true, run: () => warn({ title: t`Delete ${name}?`, loss, run }) });
  const actions = (
    <>
      <Code>{area}</Code>
      <AddButton quiet onClick={() => edit()}><Trans>New widget</Trans></AddButton>
      <ActionMenu
        name={label}
        actions={[
          { label: t`Edit`, run: () => editArea({ name: area, label, description }) },
          removal(label, t`The area and all its widgets will be gone.`, () => api(`DELETE ${route}/{area}`, { path: { area } })),
        ]}
      />
    </>
  );
  return (
    <Section title={label} action={actions}>
      <Sortable
        label={label}
        nodes={widgets}
        nameOf={nameOf}
        onMove={(next) => perform(api(`POST ${route}/{area}/reorder`, { path: { area }, body: { widgetIds: next.map(({ id }) => id) } }))}
        actions={(widget) => [
          { label: t`Edit`, run: () => edit(widget) },
          removal(nameOf(widget), t`The widget and what it says will be gone.`, () => api(`DELETE ${route}/{area}/widgets/{widget}`, { path: { area, widget: widget.id } })),
        ]}
      >
        {(widget) => <><Opener onClick={() => edit(widget)}>{nameOf(widget)}</Opener><span className="ms-auto text-soft">{kindNames()[widget.type]}</span></>}
      </Sortable>
    </Section>
  );
}
