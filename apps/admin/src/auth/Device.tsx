import { Trans, useLingui } from "@lingui/react/macro";
import { useMutation } from "@tanstack/react-query";
import { Link, useSearch } from "@tanstack/react-router";
import { useState } from "react";
import { api } from "~/api/client";
import type { Schemas } from "~/api/types";
import { useWorkspace } from "~/api/workspace";
import { Button } from "~/ui/Button";
import { TextField } from "~/ui/Field";
import { Form } from "~/ui/Form";
import { Problem } from "~/ui/Notice";
import { Card } from "./Card";

export function Device() {
  const { t } = useLingui();
  const { code } = useSearch({ from: "/member/device" });
  const [device, setDevice] = useState<Schemas["WaitingDevice"]>();
  if (device) return <Question device={device} />;
  return (
    <Card title={t`Connect a device`}>
      <Form submitLabel={t`Continue`} onSubmit={(typed) => api("GET /api/oauth/device/authorize", { query: { user_code: typed("code") } }).then(setDevice)}>
        <TextField label={t`Code`} hint={t`As your terminal or device shows it.`} name="code" defaultValue={code} dir="ltr" autoComplete="off" autoCapitalize="characters" required autoFocus />
      </Form>
    </Card>
  );
}

function Question({ device }: { device: Schemas["WaitingDevice"] }) {
  const { t } = useLingui();
  const { me: { email }, site: { name: siteName } } = useWorkspace();
  const decision = useMutation({ mutationFn: (action: "approve" | "deny") => api("POST /api/oauth/device/authorize", { body: { user_code: device.user_code, action } }) });
  if (decision.data) {
    return (
      <Card title={decision.data.authorized ? t`The device is connected` : t`The device was turned away`}>
        <p role="status"><Trans>You can close this page.</Trans></p>
        <Link to="/" className="link"><Trans>Go to the dashboard</Trans></Link>
      </Card>
    );
  }
  return (
    <Card title={t`Let this device act as you?`}>
      <p><Trans>It will act as <b>{email}</b> in <b>{siteName}</b>. Allow it only if you started this yourself.</Trans></p>
      <dl className="grid grid-cols-[max-content_1fr] gap-x-4 gap-y-1">
        <dt className="text-soft"><Trans>Code</Trans></dt><dd>{device.user_code}</dd>
        <dt className="text-soft"><Trans>Scopes</Trans></dt><dd>{device.scope}</dd>
        <dt className="text-soft"><Trans>Address</Trans></dt><dd>{device.address}</dd>
      </dl>
      <Problem error={decision.error} />
      <div className="grid gap-2">
        <Button look="primary" busy={decision.isPending} onClick={() => decision.mutate("approve")}><Trans>Allow</Trans></Button>
        <Button busy={decision.isPending} onClick={() => decision.mutate("deny")}><Trans>Turn it away</Trans></Button>
      </div>
    </Card>
  );
}
