import { Trans, useLingui } from "@lingui/react/macro";
import { Link } from "@tanstack/react-router";
import { Compass, TriangleAlert } from "lucide-react";
import { hasCode } from "~/api/errors";
import { Button, buttonClass } from "~/ui/Button";
import { Explanation } from "~/ui/Notice";
import { Empty } from "~/ui/Page";
import { Interruption } from "./Interruption";
import { Suspended } from "./Suspended";

export function Missing() {
  const { t } = useLingui();
  return (
    <Empty icon={Compass} title={t`There is nothing here`} action={<Link to="/" className={buttonClass()}><Trans>Go to the dashboard</Trans></Link>}>
      <Trans>It may have been deleted, or belong to another site.</Trans>
    </Empty>
  );
}

export function Crashed({ error }: { error: unknown }) {
  const { t } = useLingui();
  if (hasCode(error, "NOT_FOUND", "COLLECTION_NOT_FOUND")) return <Missing />;
  if (hasCode(error, "SITE_SUSPENDED")) return <Suspended />;
  if (hasCode(error, "NOT_AUTHENTICATED", "SITE_MISMATCH")) return <Interruption />;
  return (
    <Empty icon={TriangleAlert} title={t`This screen could not be shown`} action={<Button onClick={() => location.reload()}><Trans>Reload</Trans></Button>}>
      <Explanation error={error} />
    </Empty>
  );
}
