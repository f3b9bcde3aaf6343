import { t } from "@lingui/core/macro";
import { Trans } from "@lingui/react/macro";
import { api } from "~/api/client";
import type { Schemas } from "~/api/types";
import { perform, show } from "~/forms/dialogs";
import { namedChoices } from "~/forms/question";
import { Button } from "~/ui/Button";
import { Notice } from "~/ui/Notice";
import { When } from "~/ui/Status";
import { Tag } from "~/ui/Tag";
import { useWhere } from "../parts/address";
import { BackLink, Bar, ChoiceFilter, Code, Copyable, Opener, Section } from "../parts/bits";
import { useListing } from "../parts/listing";
import { type Action, ActionMenu, Table } from "../parts/Table";

type Delivery = Schemas["WebhookDelivery"];

const route = "/api/webhooks/{webhook}";
const statusNames = () => ({ pending: t`Waiting`, delivered: t`Delivered`, failed: t`Failed` });
const tones = { pending: "warn", delivered: "good", failed: "bad" } as const;

function inspect({ event, messageId, payload, response }: Delivery) {
  show(event, <><Code>{messageId}</Code><Copyable label={t`Message`} text={JSON.stringify(JSON.parse(payload), null, 2)} />{response && <><h3 className="font-medium">{t`Reply`}</h3><Copyable label={t`Reply`} text={response} /></>}</>);
}

/** One webhook's log. */
export function Deliveries({ hook, actions }: { hook: Schemas["Webhook"]; actions: Action[] }) {
  const [where] = useWhere();
  const status = (["pending", "delivered", "failed"] as const).find((name) => name === where.status);
  const path = { webhook: hook.id };
  const listing = useListing(["deliveries", hook.id, status], (cursor) => api(`GET ${route}/deliveries`, { path, query: { status, cursor } }), (rows) => rows.some((row) => row.status === "pending"));
  const test = hook.enabled && <Button onClick={() => perform(api(`POST ${route}/test`, { path }))}><Trans>Send a test</Trans></Button>;
  return (
    <>
      <BackLink />
      <Section title={hook.name} action={<>{test}<ActionMenu name={hook.name} actions={actions} /></>}>
        {!hook.enabled && <Notice tone="info"><Trans>This webhook is turned off, so nothing is sent. A receiver that answers 410 turns it off too.</Trans></Notice>}
        <Bar><ChoiceFilter name="status" label={t`Status`} choices={[["", t`Any status`], ...namedChoices(statusNames())]} /></Bar>
        <Table
          label={t`Messages`}
          listing={listing}
          empty={<Trans>No message is here. The log goes back 30 days.</Trans>}
          nameOf={({ event }) => event}
          columns={[
            [t`Message`, (delivery) => <Opener onClick={() => inspect(delivery)}>{delivery.event}</Opener>],
            [t`Status`, (delivery) => <Tag tone={tones[delivery.status]}>{statusNames()[delivery.status]}</Tag>],
            [t`Reply`, ({ responseStatus, error }) => responseStatus ?? (error && <bdi lang="en">{error}</bdi>)],
            [t`Tries`, ({ attempts }) => attempts],
            [t`Next try`, ({ nextAttemptAt }) => nextAttemptAt && <When instant={nextAttemptAt} />],
            [t`Time`, ({ createdAt }) => <When instant={createdAt} />],
          ]}
          actions={({ id }) => [hook.enabled && { label: t`Send again`, run: () => perform(api(`POST ${route}/deliveries/{delivery}/redeliver`, { path: { ...path, delivery: id } })) }]}
        />
      </Section>
    </>
  );
}
