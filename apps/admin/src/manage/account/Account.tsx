import { t } from "@lingui/core/macro";
import { Trans } from "@lingui/react/macro";
import { useQuery } from "@tanstack/react-query";
import { useCapability } from "~/api/capabilities";
import { api } from "~/api/client";
import type { Schemas } from "~/api/types";
import { useWorkspace } from "~/api/workspace";
import { addPasskey, usePasskeys } from "~/auth/passkeys";
import { CurrentPassword, NewPassword } from "~/forms/controls";
import { ask, warn } from "~/forms/dialogs";
import { Button } from "~/ui/Button";
import { Problem } from "~/ui/Notice";
import { When } from "~/ui/Status";
import { announce } from "~/ui/toasts";
import { AddButton, Section } from "../parts/bits";
import { useListing } from "../parts/listing";
import { Table } from "../parts/Table";
import { roleName } from "../people/membership";
import { SecondFactor } from "./SecondFactor";
import { Sessions } from "./Sessions";

function changePassword(hasPassword: boolean, minLength: number) {
  ask({
    title: t`Choose a password`,
    size: "small",
    intro: <p className="text-soft"><Trans>Your other sessions will end.</Trans></p>,
    questions: [
      hasPassword && { slug: "currentPassword", label: t`Current password`, required: true, control: CurrentPassword },
      { slug: "password", label: t`New password`, required: true, control: NewPassword, validation: { minLength } },
    ],
    save: (body: Schemas["PasswordChange"]) => api("POST /api/auth/password", { body }).then(() => announce(t`Saved`)),
  });
}

export function Account() {
  const { me } = useWorkspace();
  const minLength = Number(useCapability("passwords")?.minLength);
  const hasPasskeys = usePasskeys();
  const hasTotp = useCapability("totp");
  const { data: security, error } = useQuery({ queryKey: ["security"], queryFn: () => api("GET /api/auth/security") });
  const rename = () => ask({ title: t`Your name`, size: "small", values: me, questions: [{ slug: "name", label: t`Your name`, required: true }], save: (body: { name: string }) => api("PUT /api/auth/me", { body }) });
  const actions = (
    <>
      <Button onClick={rename}><Trans>Change your name</Trans></Button>
      {security && <Button onClick={() => changePassword(security.hasPassword, minLength)}><Trans>Choose a password</Trans></Button>}
    </>
  );
  return (
    <>
      <Problem error={error} />
      <Section title={me.name ?? me.email} action={actions}><p className="text-soft"><bdi>{me.email}</bdi> · {roleName(me.role)}</p></Section>
      {hasTotp && security && <SecondFactor {...security} />}
      {hasPasskeys && <Passkeys />}
      <Sessions />
    </>
  );
}

function Passkeys() {
  const listing = useListing(["passkeys"], () => api("GET /api/auth/passkeys"));
  const add = () => ask({ title: t`Add a passkey`, size: "small", submitLabel: t`Continue`, questions: [{ slug: "name", label: t`Name`, hint: t`To tell it from others, such as Laptop.` }], save: ({ name }: { name?: string }) => addPasskey(name) });
  const remove = ({ id: passkey, name }: Schemas["Passkey"]) =>
    warn({ title: t`Remove ${name}?`, submitLabel: t`Remove`, loss: t`It will no longer sign you in.`, run: () => api("DELETE /api/auth/passkeys/{passkey}", { path: { passkey } }) });
  return (
    <Section title={t`Passkeys`} action={<AddButton quiet onClick={add}><Trans>Add a passkey</Trans></AddButton>}>
      <Table
        label={t`Passkeys`}
        listing={listing}
        empty={<Trans>A passkey signs you in with your fingerprint, face or PIN, and cannot be phished.</Trans>}
        nameOf={({ name }) => name}
        columns={[
          [t`Name`, ({ name }) => <bdi>{name}</bdi>],
          [t`Created`, ({ createdAt }) => <When instant={createdAt} />],
          [t`Last used`, ({ lastUsedAt }) => (lastUsedAt ? <When instant={lastUsedAt} /> : t`Never`)],
        ]}
        actions={(passkey) => [{ label: t`Remove`, danger: true, run: () => remove(passkey) }]}
      />
    </Section>
  );
}
