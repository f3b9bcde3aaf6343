import { t } from "@lingui/core/macro";
import { Trans } from "@lingui/react/macro";
import { useCapability } from "~/api/capabilities";
import { api } from "~/api/client";
import { useWorkspace } from "~/api/workspace";
import { ask, show } from "~/forms/dialogs";
import { namedChoices } from "~/forms/question";
import { Button } from "~/ui/Button";
import { Menu, MenuItem } from "~/ui/Menu";
import { Notice } from "~/ui/Notice";
import { When } from "~/ui/Status";
import { Tag } from "~/ui/Tag";
import { complain } from "~/ui/toasts";
import { useWhere } from "../parts/address";
import { Bar, ChoiceFilter, ScopeFilter } from "../parts/bits";
import { useListing } from "../parts/listing";
import { Table } from "../parts/Table";

const statusNames = (): Record<string, string> => ({ queued: t`Waiting`, sent: t`Sent`, failed: t`Failed` });

export function MailStatus({ status }: { status: string }) {
  return status && <Tag tone={status === "sent" ? "good" : status === "failed" ? "bad" : "warn"}>{statusNames()[status]}</Tag>;
}

async function preview(template: string) {
  const { item } = await api("GET /api/email/preview", { query: { template } });
  show(item.subject, <><p className="text-soft"><bdi>{item.from}</bdi></p><p lang="en" dir="ltr" className="whitespace-pre-wrap wrap-anywhere">{item.text}</p></>);
}

export function Email() {
  const { me } = useWorkspace();
  const delivers = useCapability("email");
  const [{ status, instance }] = useWhere();
  const listing = useListing(["mail", status, instance], (cursor) => api("GET /api/email/log", { query: { status, instance: Boolean(instance), cursor } }), (rows) => rows.some((mail) => mail.status === "queued"));
  const templates = Object.entries({ invitation: t`Invitation`, "magic-link": t`Sign in by email`, "password-reset": t`Reset your password`, signup: t`Sign up` });
  const test = () =>
    ask({ title: t`Send a test`, size: "small", submitLabel: t`Send`, values: me, questions: [{ slug: "email", label: t`Email`, required: true }], save: (body: { email: string }) => api("POST /api/email/test", { body }) });
  return (
    <>
      {!delivers && <Notice tone="info"><Trans>This server has no mail service, so messages go to its log. Its operator can name one with PILCROW_EMAIL.</Trans></Notice>}
      <Bar>
        <ChoiceFilter name="status" label={t`Status`} choices={[["", t`Any status`], ...namedChoices(statusNames())]} />
        <ScopeFilter />
        <Menu trigger={<Button className="sm:ms-auto"><Trans>See a sample</Trans></Button>}>
          {templates.map(([template, label]) => <MenuItem key={template} onClick={() => preview(template).catch(complain)}>{label}</MenuItem>)}
        </Menu>
        <Button look="primary" onClick={test}><Trans>Send a test</Trans></Button>
      </Bar>
      <Table
        label={t`Email`}
        listing={listing}
        empty={<Trans>No message is here. Mail that signs somebody in is never listed for a site.</Trans>}
        nameOf={({ to }) => to}
        columns={[
          [t`To`, ({ to }) => <bdi>{to}</bdi>],
          [t`Subject`, ({ subject, lastError }) => <div><bdi>{subject}</bdi>{lastError && <p className="text-small text-bad"><bdi lang="en">{lastError}</bdi></p>}</div>],
          [t`Status`, (mail) => <MailStatus status={mail.status} />],
          [t`Tries`, ({ attempts }) => attempts],
          [t`Time`, ({ createdAt }) => <When instant={createdAt} />],
        ]}
      />
    </>
  );
}
