import { Plural, useLingui } from "@lingui/react/macro";
import type { ComponentProps } from "react";
import { useCapability } from "~/api/capabilities";
import { TextField } from "~/ui/Field";

/** Not type="email", which refuses addresses that the server takes. */
export function EmailField(props: ComponentProps<"input">) {
  const { t } = useLingui();
  return <TextField label={t`Email`} name="email" inputMode="email" dir="ltr" autoComplete="username" autoCapitalize="none" spellCheck={false} required {...props} />;
}

export function NameField() {
  const { t } = useLingui();
  return <TextField label={t`Your name`} name="name" autoComplete="name" dir="auto" />;
}

export function NewPasswordField({ label, required }: { label: string; required?: boolean }) {
  const least = Number(useCapability("passwords")?.minLength ?? 8);
  const hint = <Plural value={least} one="Use at least # character." other="Use at least # characters." />;
  return <TextField label={label} hint={hint} name="password" type="password" autoComplete="new-password" minLength={least} required={required} />;
}
