import { Trans, useLingui } from "@lingui/react/macro";
import { useState } from "react";
import { api } from "~/api/client";
import { Form } from "~/ui/Form";
import { Card } from "./Card";
import { EmailField } from "./inputs";

export type LinkPurpose = "magic-link" | "password-reset" | "signup";

interface Props {
  purpose: LinkPurpose;
  email: string;
  site?: string;
  redirect: string;
  onBack: () => void;
}

/** Asks for a one-time link by mail. */
export function MailLink({ purpose, email, site, redirect, onBack }: Props) {
  const { t } = useLingui();
  const [sentTo, setSentTo] = useState("");
  const titles = { "magic-link": t`Sign in by email`, "password-reset": t`Reset your password`, signup: t`Sign up` };
  async function ask(address: string) {
    await api(`POST /api/auth/${purpose}/send`, { query: { site }, body: { email: address, redirect } });
    setSentTo(address);
  }
  return (
    <Card title={sentTo ? t`Check your mail` : titles[purpose]}>
      {sentTo ? (
        <p role="status"><Trans>If <b>{sentTo}</b> may sign in here, a link is on its way to it.</Trans></p>
      ) : (
        <Form submitLabel={t`Send the link`} onSubmit={(typed) => ask(typed("email"))}><EmailField defaultValue={email} autoFocus /></Form>
      )}
      <button type="button" className="link justify-self-center" onClick={onBack}><Trans>Back to sign-in</Trans></button>
    </Card>
  );
}
