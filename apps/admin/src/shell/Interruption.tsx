import { Trans } from "@lingui/react/macro";
import { Link } from "@tanstack/react-router";
import { interruption } from "~/api/client";
import { refresh } from "~/api/queries";
import { switchSite, useWorkspace } from "~/api/workspace";
import { useStore } from "~/lib/store";
import { Button, buttonClass } from "~/ui/Button";
import { Notice } from "~/ui/Notice";
import { complain } from "~/ui/toasts";

/** Says why nothing gets through from this tab, and offers the way on. */
export function Interruption() {
  const { site } = useWorkspace();
  const reason = useStore(interruption, (value) => value);
  if (!reason) return null;
  const signIn = (
    <Link to="/sign-in" search={{ site: site.id, redirect: location.pathname + location.search }} className={buttonClass("primary")}><Trans>Sign in again</Trans></Link>
  );
  const switchBack = <Button onClick={() => switchSite(site.id).then(() => refresh(), complain)}><Trans>Switch back</Trans></Button>;
  return (
    <div className="px-4 pt-4">
      {reason === "signed-out" ? (
        <Notice actions={signIn}><Trans>You are signed out. What you have written stays on this device.</Trans></Notice>
      ) : (
        <Notice actions={switchBack}><Trans>You switched to another site in another tab.</Trans></Notice>
      )}
    </div>
  );
}
