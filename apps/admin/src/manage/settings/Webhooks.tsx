import { t } from "@lingui/core/macro";
import { Trans } from "@lingui/react/macro";
import { api } from "~/api/client";
import type { Schemas } from "~/api/types";
import { ask, show, warn } from "~/forms/dialogs";
import type { Choice } from "~/forms/question";
import { Missing } from "~/shell/Failures";
import { Tag } from "~/ui/Tag";
import { describeAction, subjects } from "../activity/vocabulary";
import { useWhere } from "../parts/address";
import { AddButton, Bar, Code, Copyable, ItemLink } from "../parts/bits";
import { after, useListing } from "../parts/listing";
import { Table } from "../parts/Table";
import { Deliveries } from "./Deliveries";

type Webhook = Schemas["Webhook"];

const route = "/api/webhooks";

function labelOf(event: string): string {
  const [kind = "", verb = ""] = event.split(".");
  if (event === "*") return t`Everything`;
  return kind === "cache" ? t`A cached reply went stale` : verb === "*" ? `${subjects()[kind] ?? kind}: ${t`any change`}` : describeAction(event);
}

/** Each event of an entry, and the other kinds whole. What the API has chosen more finely is offered too. */
function eventChoices(offered: string[], chosen: string[]): Choice[] {
  const usual = offered.map((event) => (/^(content|cache)\./.test(event) ? event : event.replace(/\..*/, ".*")));
  return [...new Set(["*", ...usual, ...chosen])].map((event) => [event, labelOf(event)]);
}

function showSecret({ name, secret = "" }: Schemas["WebhookItem"]) {
  return () => show(name, <><p><Trans>The receiver checks each message with this secret. Copy it now. It is never shown again.</Trans></p><Copyable label={t`Secret`} text={secret} /></>);
}

export function Webhooks() {
  const [{ item }] = useWhere();
  const events = useListing(["webhook-events"], () => api(`GET ${route}/events`));
  const listing = after(events, useListing(["webhooks"], () => api(`GET ${route}`)));

  function edit(old?: Webhook) {
    ask({
      title: old?.name ?? t`New webhook`,
      values: old ?? { events: ["content.published", "content.unpublished", "content.trashed"], enabled: true },
      questions: [
        { slug: "url", label: t`Address`, type: "url", required: true },
        { slug: "name", label: t`Name` },
        { slug: "enabled", label: t`Send messages`, type: "boolean" },
        { slug: "events", label: t`Events to send`, type: "multiSelect", choices: eventChoices(events.rows ?? [], old?.events ?? []) },
      ],
      async save(body: Schemas["WebhookPatch"], { changes }) {
        // An emptied name or list must arrive as that, and null would leave it as it was.
        const emptied = { ...("name" in changes && { name: changes.name ?? "" }), ...("events" in changes && { events: changes.events ?? [] }) };
        return old ? api(`PUT ${route}/{webhook}`, { path: { webhook: old.id }, body: { ...changes, ...emptied } }) : showSecret((await api(`POST ${route}`, { body })).item);
      },
    });
  }
  function actionsFor(hook: Webhook) {
    const [name, path] = [hook.name, { webhook: hook.id }];
    const renew = async () => showSecret((await api(`PUT ${route}/{webhook}`, { path, body: { secret: "" } })).item);
    return [
      { label: t`Edit`, run: () => edit(hook) },
      { label: t`New secret`, run: () => warn({ title: name, submitLabel: t`New secret`, loss: t`The receiver will refuse every message until it has the new one.`, run: renew }) },
      { label: t`Delete`, danger: true, run: () => warn({ title: t`Delete ${name}?`, loss: t`Its log will be gone, and what is waiting will not be sent.`, run: () => api(`DELETE ${route}/{webhook}`, { path }) }) },
    ];
  }

  if (item && listing.rows) {
    const hook = listing.rows.find(({ id }) => id === item);
    return hook ? <Deliveries hook={hook} actions={actionsFor(hook).slice(0, 2)} /> : <Missing />;
  }
  return (
    <>
      <Bar about={<Trans>A webhook tells another system when something changes here, for example to rebuild a site.</Trans>}>
        {listing.rows && <AddButton onClick={() => edit()}><Trans>New webhook</Trans></AddButton>}
      </Bar>
      <Table
        label={t`Webhooks`}
        listing={listing}
        empty={<Trans>There are none yet.</Trans>}
        nameOf={({ name }) => name}
        columns={[
          [t`Name`, ({ id, name, enabled }) => <><ItemLink where={{ item: id }}>{name}</ItemLink> {!enabled && <Tag tone="warn"><Trans>Turned off</Trans></Tag>}</>],
          [t`Address`, ({ url }) => <Code>{URL.parse(url)?.host}</Code>],
          [t`Events to send`, (hook) => <Code>{hook.events.join(" ")}</Code>],
        ]}
        actions={actionsFor}
      />
    </>
  );
}
