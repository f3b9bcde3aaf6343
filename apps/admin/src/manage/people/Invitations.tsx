import { t } from "@lingui/core/macro";
import { Trans } from "@lingui/react/macro";
import { api } from "~/api/client";
import type { Schemas } from "~/api/types";
import { ask, perform, show, warn } from "~/forms/dialogs";
import { When } from "~/ui/Status";
import { Tag } from "~/ui/Tag";
import { announce } from "~/ui/toasts";
import { MailStatus } from "../activity/Email";
import { AddButton, Copyable, Section } from "../parts/bits";
import { useListing } from "../parts/listing";
import { Table } from "../parts/Table";
import { builtInRoles, roleName, rolesBelowAdmin } from "./membership";

export function invite(): void {
  ask({
    title: t`Invite somebody`,
    size: "small",
    submitLabel: t`Send the invitation`,
    values: { role: 30 },
    questions: [{ slug: "email", label: t`Email`, required: true }, { slug: "role", label: t`Role`, required: true, choices: builtInRoles() }],
    async save(body: Schemas["NewInvitation"]) {
      const { inviteUrl } = await api("POST /api/auth/invite", { body });
      if (!inviteUrl) return () => announce(t`The invitation is on its way.`);
      return () => show(t`The invitation is on its way.`, <><p><Trans>You can also hand them this link yourself. It works once, for seven days.</Trans></p><Copyable label={t`Link`} text={inviteUrl} /></>);
    },
  });
}

export function Invitations() {
  const listing = useListing(["invitations"], () => api("GET /api/invitations"), (rows) => rows.some(({ mailStatus }) => mailStatus === "queued"));
  return (
    <>
      <Section title={t`Not yet accepted`} action={<AddButton onClick={invite}><Trans>Invite somebody</Trans></AddButton>}>
        <Table
          label={t`Invitations`}
          listing={listing}
          empty={<Trans>Nobody is waiting to join.</Trans>}
          nameOf={({ email }) => email}
          columns={[
            [t`Email`, ({ email }) => <bdi>{email}</bdi>],
            [t`Role`, ({ role }) => roleName(role)],
            [t`Status`, ({ mailStatus }) => <MailStatus status={mailStatus} />],
            [t`Expires`, ({ expiresAt }) => <When instant={expiresAt} />],
          ]}
          actions={({ id: invitation, email, role }) => [
            { label: t`Send again`, run: () => perform(api("POST /api/auth/invite", { body: { email, role } }), t`The invitation is on its way.`) },
            { label: t`Revoke`, danger: true, run: () => warn({ title: email, submitLabel: t`Revoke`, loss: t`The link in their mail will stop working.`, run: () => api("DELETE /api/invitations/{invitation}", { path: { invitation } }) }) },
          ]}
        />
      </Section>
      <Domains />
    </>
  );
}

const domains = "/api/allowed-domains";

function editDomain(old?: Schemas["AllowedDomain"]) {
  ask({
    title: old?.domain ?? t`Allow a domain`,
    size: "small",
    values: old ?? { defaultRole: 20, enabled: true },
    questions: [!old && { slug: "domain", label: t`Domain`, required: true }, { slug: "defaultRole", label: t`Role`, required: true, choices: rolesBelowAdmin() }, { slug: "enabled", label: t`In use`, type: "boolean" }],
    save: (body: Schemas["NewDomain"], { changes }) => (old ? api(`PUT ${domains}/{domain}`, { path: { domain: old.domain }, body: changes }) : api(`POST ${domains}`, { body })),
  });
}

function removeDomain(name: string) {
  warn({ title: t`Remove ${name}?`, submitLabel: t`Remove`, loss: t`Nobody else can sign up with such an address. Those who did stay members.`, run: () => api(`DELETE ${domains}/{domain}`, { path: { domain: name } }) });
}

function Domains() {
  const listing = useListing(["domains"], () => api(`GET ${domains}`));
  return (
    <Section title={t`Open sign-up`} action={<AddButton quiet onClick={() => editDomain()}><Trans>Allow a domain</Trans></AddButton>}>
      <Table
        label={t`Open sign-up`}
        listing={listing}
        empty={<Trans>Allow a domain, and anybody with an address there can join without an invitation.</Trans>}
        nameOf={({ domain }) => domain}
        columns={[
          [t`Domain`, ({ domain, enabled }) => <><bdi>{domain}</bdi> {!enabled && <Tag tone="warn"><Trans>Off</Trans></Tag>}</>],
          [t`Role`, ({ defaultRole }) => roleName(defaultRole)],
        ]}
        actions={(row) => [{ label: t`Edit`, run: () => editDomain(row) }, { label: t`Remove`, danger: true, run: () => removeDomain(row.domain) }]}
      />
    </Section>
  );
}
