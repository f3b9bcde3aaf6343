import { Trans, useLingui } from "@lingui/react/macro";
import { useMutation, useQuery } from "@tanstack/react-query";
import { useSearch } from "@tanstack/react-router";
import { KeyRound, Mail } from "lucide-react";
import { useState } from "react";
import { useCapability } from "~/api/capabilities";
import { api } from "~/api/client";
import { ApiError } from "~/api/errors";
import { asText } from "~/lib/json";
import { Button, buttonClass } from "~/ui/Button";
import { TextField } from "~/ui/Field";
import { Form } from "~/ui/Form";
import { Problem } from "~/ui/Notice";
import { Card } from "./Card";
import { enter, localPath } from "./enter";
import { EmailField } from "./inputs";
import { type LinkPurpose, MailLink } from "./MailLink";
import { signInWithPasskey, usePasskeys } from "./passkeys";
import { SecondFactor } from "./SecondFactor";

export function SignIn() {
  const { t } = useLingui();
  const { site, refused, ...search } = useSearch({ from: "/sign-in" });
  const redirect = localPath(search.redirect);
  const [email, setEmail] = useState("");
  const [challenge, setChallenge] = useState(search.challenge);
  const [purpose, setPurpose] = useState<LinkPurpose>();
  const unclaimed = useQuery({ queryKey: ["setup"], queryFn: () => api("GET /api/auth/setup") }).data?.needed;
  const signUp = useQuery({ queryKey: ["signup", site], queryFn: () => api("GET /api/auth/signup", { query: { site } }) }).data?.open;
  const hasPasskeys = usePasskeys();
  const hasLinks = useCapability("magicLink");
  const provider = asText(useCapability("oidc")?.name);
  const passkey = useMutation({ mutationFn: () => enter(signInWithPasskey(site), setChallenge, redirect) });
  const logIn = (password: string) => enter(api("POST /api/auth/login", { query: { site }, body: { email, password, redirect } }), setChallenge);

  if (challenge) return <SecondFactor challenge={challenge} site={site} />;
  if (purpose) return <MailLink purpose={purpose} email={email} site={site} redirect={redirect} onBack={() => setPurpose(undefined)} />;
  return (
    <Card title={t`Sign in`}>
      {unclaimed && <p className="rounded-lg bg-accent-tint px-3.5 py-2.5"><Trans>This server has no owner yet. To become it, open the set-up link in the server's log.</Trans></p>}
      <Problem error={passkey.error ?? (refused && new ApiError(refused, 400))} />
      <Form submitLabel={t`Sign in`} onSubmit={(typed) => logIn(typed("password"))}>
        <EmailField value={email} onChange={(event) => setEmail(event.target.value)} autoFocus />
        <TextField label={t`Password`} name="password" type="password" autoComplete="current-password" required />
      </Form>
      <div className="grid gap-2 border-t pt-4 empty:hidden">
        {hasPasskeys && <Button busy={passkey.isPending} onClick={() => passkey.mutate()}><KeyRound /><Trans>Use a passkey</Trans></Button>}
        {hasLinks && <Button onClick={() => setPurpose("magic-link")}><Mail /><Trans>Email me a sign-in link</Trans></Button>}
        {provider && <a className={buttonClass()} href={`/api/auth/oidc/start?${new URLSearchParams({ redirect, ...(site && { site }) })}`}><Trans>Continue with {provider}</Trans></a>}
      </div>
      <p className="flex flex-wrap justify-center gap-x-5">
        <button type="button" className="link" onClick={() => setPurpose("password-reset")}><Trans>Forgot your password?</Trans></button>
        {signUp && <button type="button" className="link" onClick={() => setPurpose("signup")}><Trans>Sign up</Trans></button>}
      </p>
    </Card>
  );
}
