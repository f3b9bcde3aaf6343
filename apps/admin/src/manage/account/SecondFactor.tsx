import { t } from "@lingui/core/macro";
import { Trans } from "@lingui/react/macro";
import { encode } from "uqr";
import { api } from "~/api/client";
import type { Schemas } from "~/api/types";
import { ask, show, warn } from "~/forms/dialogs";
import { Button } from "~/ui/Button";
import { complain } from "~/ui/toasts";
import { Copyable, Section } from "../parts/bits";

/** Black on white in any theme, since some scanners read no other. */
function QrCode({ text }: { text: string }) {
  const { size, data } = encode(text, { border: 3 });
  const squares = data.flatMap((row, y) => row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : ""))).join("");
  return <svg role="img" aria-label={t`QR code`} viewBox={`0 0 ${size} ${size}`} shapeRendering="crispEdges" className="mx-auto size-48 rounded-md bg-[#fff]"><path d={squares} fill="#000" /></svg>;
}

const showCodes = ({ recoveryCodes }: Schemas["RecoveryCodes"]) => () =>
  show(t`Recovery codes`, <><p><Trans>Keep these somewhere safe. Each gets you in once without the app, and they are never shown again.</Trans></p><Copyable label={t`Recovery codes`} text={recoveryCodes.join("\n")} /></>, "small");

async function enrol() {
  const { secret, url } = await api("POST /api/auth/totp");
  ask({
    title: t`Authenticator app`,
    size: "small",
    submitLabel: t`Turn on`,
    intro: <><p><Trans>Scan this with the app, or type in the key. Then enter the code that it shows.</Trans></p><QrCode text={url} /><Copyable label={t`Key`} text={secret} /></>,
    questions: [{ slug: "code", label: t`Code`, required: true }],
    save: (body: Schemas["AppCode"]) => api("POST /api/auth/totp/confirm", { body }).then(showCodes),
  });
}

const renew = () => warn({ title: t`New recovery codes`, submitLabel: t`Continue`, loss: t`The old ones will stop working.`, run: () => api("POST /api/auth/totp/recovery-codes").then(showCodes) });
const turnOff = () => warn({ title: t`Authenticator app`, submitLabel: t`Turn off`, loss: t`Your password or your mail alone will sign you in, and your recovery codes will be gone.`, run: () => api("DELETE /api/auth/totp") });

export function SecondFactor({ totpEnabled, recoveryCodesLeft: count }: Schemas["Security"]) {
  const actions = totpEnabled
    ? <><Button onClick={renew}><Trans>New recovery codes</Trans></Button><Button onClick={turnOff}><Trans>Turn off</Trans></Button></>
    : <Button onClick={() => enrol().catch(complain)}><Trans>Turn on</Trans></Button>;
  return (
    <Section title={t`Authenticator app`} action={actions}>
      <p className="text-soft">{totpEnabled ? <Trans>It is on. Recovery codes left: {count}.</Trans> : <Trans>Ask for a code from your phone whenever you sign in without a passkey.</Trans>}</p>
    </Section>
  );
}
