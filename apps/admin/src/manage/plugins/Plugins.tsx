import { t } from "@lingui/core/macro";
import { Trans } from "@lingui/react/macro";
import { api } from "~/api/client";
import type { Schemas } from "~/api/types";
import { ask, perform, show, warn } from "~/forms/dialogs";
import { Button } from "~/ui/Button";
import { Notice } from "~/ui/Notice";
import { When } from "~/ui/Status";
import { Tag } from "~/ui/Tag";
import { complain } from "~/ui/toasts";
import { Bar, Code } from "../parts/bits";
import { useListing } from "../parts/listing";
import { ActionMenu, Listed } from "../parts/Table";
import { Consent, Tier } from "./Consent";
import { filtersDelivery, type Offer } from "./powers";
import { configure } from "./settings";

type Plugin = Schemas["PluginItem"];

const route = "/api/admin/plugins";

const isOn = ({ status }: Plugin) => status !== "available" && status !== "disabled";

/** It takes the focus, so that a long text starts at its top, and Enter is no consent. */
const Terms = (props: Parameters<typeof Consent>[0]) => <div tabIndex={0} className="outline-none"><Consent {...props} /></div>;

function enable(plugin: Plugin, offer: Offer) {
  const { name, version } = offer;
  const isUpdate = offer === plugin.update;
  ask({
    title: isUpdate ? t`Update ${name} to ${version}?` : t`Enable ${name} ${version}?`,
    // What a missing version could do is not known.
    intro: <Terms offer={offer} replacing={isUpdate && plugin.status !== "missing" ? plugin : undefined} />,
    questions: [],
    submitLabel: isUpdate && isOn(plugin) ? t`Allow and update` : t`Allow and enable`,
    save: () => api(`POST ${route}/{plugin}/enable`, { path: { plugin: plugin.id }, body: { version } }),
  });
}

/** What readers will see that they did not, once a plugin is off. */
function exposureOf(plugin: Plugin): string | undefined {
  if (plugin.status === "missing") return t`If this plugin withheld anything from readers, that becomes public.`;
  return isOn(plugin) && filtersDelivery(plugin) ? t`This plugin decides what readers get. Without it, whatever it withheld becomes public.` : undefined;
}

function disable(plugin: Plugin) {
  const { name } = plugin;
  const loss = exposureOf(plugin);
  const run = () => api(`POST ${route}/{plugin}/disable`, { path: { plugin: plugin.id } });
  if (loss) warn({ title: t`Disable ${name}?`, submitLabel: t`Disable`, loss, run });
  else void perform(run(), t`${name} is disabled. Its data is kept.`);
}

function uninstall(plugin: Plugin) {
  const { name } = plugin;
  const exposure = exposureOf(plugin);
  ask<Schemas["PluginRemoval"]>({
    title: t`Uninstall ${name}?`, submitLabel: t`Uninstall`, size: "small", danger: true,
    intro: <><p><Trans>It stops running in this site. Unless you delete its data, that is there again when you enable it.</Trans></p>{exposure && <Notice>{exposure}</Notice>}</>,
    questions: [{ slug: "deleteData", type: "boolean", label: t`Also delete its settings and records, for good` }],
    save: (body) => api(`POST ${route}/{plugin}/uninstall`, { path: { plugin: plugin.id }, body }),
  });
}

function Trouble({ plugin }: { plugin: Plugin }) {
  const { status, update, lastError, failedAt } = plugin;
  if (status === "revoked" || status === "missing") {
    return (
      <Notice tone="bad">
        {status === "revoked" ? <Trans>An owner of this server has revoked this version, so it no longer runs.</Trans> : <Trans>This server does not have this version, so it does not run.</Trans>}{" "}
        {update ? <Trans>Update it, or disable it.</Trans> : <Trans>Ask an owner for another version, or disable it.</Trans>}{" "}
        {(status === "missing" || filtersDelivery(plugin)) && <Trans>Until then, readers may be refused entries if it decides what they get.</Trans>}
      </Notice>
    );
  }
  return lastError && <p className="rounded-lg bg-warn-tint px-3.5 py-2.5"><span className="font-medium"><Trans>Last failure</Trans></span> (<When instant={failedAt} />): <bdi lang="en">{lastError}</bdi></p>;
}

function Row({ plugin }: { plugin: Plugin }) {
  const { name, status, update } = plugin;
  const [tone, standing] = ({
    available: ["plain", t`Not enabled`], enabled: ["good", t`Enabled`], disabled: ["plain", t`Disabled`], revoked: ["bad", t`Revoked`], missing: ["bad", t`Missing`],
  } as const)[status];
  const version = update?.version;
  const isKnown = status !== "missing";
  return (
    <li aria-label={name} className="grid grid-cols-1 gap-2 border-b py-4 wrap-anywhere first:border-t">
      <div className="flex flex-wrap items-center gap-2">
        <div className="grid grow basis-full sm:basis-64 grid-cols-1 gap-1">
          <div className="flex flex-wrap items-center gap-2">
            <h2 className="font-semibold"><bdi>{name}</bdi></h2>
            <Code>{plugin.version}</Code>
            <Tag tone={tone}>{standing}</Tag>
            {isKnown && <Tier of={plugin} />}
          </div>
          {plugin.description && <p className="text-soft"><bdi>{plugin.description}</bdi></p>}
        </div>
        {update && <Button onClick={() => enable(plugin, update)}><Trans>Update to {version}</Trans></Button>}
        {plugin.hasSettings && <Button onClick={() => configure(plugin).catch(complain)}><Trans>Settings</Trans></Button>}
        <Button look={isOn(plugin) ? "plain" : "primary"} onClick={() => (isOn(plugin) ? disable(plugin) : enable(plugin, plugin))}>{isOn(plugin) ? t`Disable` : t`Enable`}</Button>
        <ActionMenu
          name={name}
          actions={[isKnown && { label: t`What it may do`, run: () => show(name, <Terms offer={plugin} />) }, status !== "available" && { label: t`Uninstall`, danger: true, run: () => uninstall(plugin) }]}
        />
      </div>
      <Trouble plugin={plugin} />
    </li>
  );
}

export function Plugins() {
  const listing = useListing(["plugins"], () => api(`GET ${route}`));
  return (
    <>
      <Bar about={<Trans>A plugin runs in this site once you enable it. You see first what it may do.</Trans>} />
      <Listed listing={listing} empty={<Trans>This server has no plugins yet. Its owners can install them.</Trans>}>
        {(rows) => <ul aria-label={t`Plugins`}>{rows.map((plugin) => <Row key={plugin.id} plugin={plugin} />)}</ul>}
      </Listed>
    </>
  );
}
