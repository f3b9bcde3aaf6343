import { Trans, useLingui } from "@lingui/react/macro";
import { api } from "~/api/client";
import { TextField } from "~/ui/Field";
import { Form } from "~/ui/Form";
import { Card } from "./Card";
import { enter } from "./enter";

export function SecondFactor({ challenge, site }: { challenge: string; site?: string }) {
  const { t } = useLingui();
  const verify = (code: string) => enter(api("POST /api/auth/second-factor", { query: { site }, body: { challenge, code } }), () => {});
  return (
    <Card title={t`One more step`}>
      <Form submitLabel={t`Sign in`} onSubmit={(typed) => verify(typed("code"))}>
        <TextField label={t`Code`} hint={t`From your authenticator app, or a recovery code.`} name="code" dir="ltr" autoComplete="one-time-code" autoCapitalize="none" required autoFocus />
      </Form>
      <a href={`${import.meta.env.BASE_URL}sign-in`} className="link justify-self-center"><Trans>Back to sign-in</Trans></a>
    </Card>
  );
}
