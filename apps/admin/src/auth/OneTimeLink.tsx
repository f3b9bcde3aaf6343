import { Trans, useLingui } from "@lingui/react/macro";
import { useQuery } from "@tanstack/react-query";
import { Link, useSearch } from "@tanstack/react-router";
import { useState } from "react";
import { api } from "~/api/client";
import { Checkbox } from "~/ui/Field";
import { Form } from "~/ui/Form";
import { Problem } from "~/ui/Notice";
import { Card } from "./Card";
import { enter } from "./enter";
import { EmailField, NameField, NewPasswordField } from "./inputs";
import { SecondFactor } from "./SecondFactor";

/** Set-up, an invitation, a password reset or a sign-in. Opening the link uses nothing up. */
export function OneTimeLink() {
  const { t } = useLingui();
  const { token = "" } = useSearch({ from: "/link" });
  const [challenge, setChallenge] = useState("");
  const link = useQuery({ queryKey: ["link", token], queryFn: () => api("POST /api/auth/link/inspect", { body: { token } }), staleTime: Infinity });

  async function redeem(typed: (name: string) => string) {
    const welcome = await api("POST /api/auth/link", { body: { token, email: typed("email"), name: typed("name"), password: typed("password") } });
    // The link is used up either way. Should this fail, the empty dashboard offers it again.
    if (typed("sample")) await api("POST /api/sample-content").catch(() => {});
    return welcome;
  }
  const submit = (typed: (name: string) => string) => enter(redeem(typed), setChallenge);

  if (challenge) return <SecondFactor challenge={challenge} />;
  if (link.error) {
    return (
      <Card title={t`That did not work`}>
        <Problem error={link.error} />
        <Link to="/sign-in" className="link"><Trans>Back to sign-in</Trans></Link>
      </Card>
    );
  }
  if (!link.data) return null;
  const { purpose, email, siteName, hasAccount } = link.data;
  const account = <p><Trans>You are continuing as <b>{email}</b>.</Trans></p>;
  switch (purpose) {
    case "setup":
      return (
        <Card title={t`Welcome to Pilcrow`}>
          <p className="text-soft"><Trans>Create the account that owns this server.</Trans></p>
          <Form submitLabel={t`Create the owner`} onSubmit={submit}>
            <NameField />
            <EmailField />
            <NewPasswordField label={t`Password`} required />
            <Checkbox name="sample" defaultChecked><Trans>Start with a few sample entries</Trans></Checkbox>
          </Form>
        </Card>
      );
    case "magic-link":
      return <Card title={t`Sign in`}>{account}<Form submitLabel={t`Continue`} onSubmit={submit} /></Card>;
    case "password-reset":
      return (
        <Card title={t`Choose a password`}>
          {account}
          <Form submitLabel={t`Save and sign in`} onSubmit={submit}><NewPasswordField label={t`New password`} required /></Form>
        </Card>
      );
    default:
      return (
        <Card title={t`Join ${siteName}`}>
          {account}
          <Form submitLabel={t`Join`} onSubmit={submit}>{!hasAccount && <><NameField /><NewPasswordField label={t`Password (optional)`} /></>}</Form>
        </Card>
      );
  }
}
