import { Trans, useLingui } from "@lingui/react/macro";
import { useQuery } from "@tanstack/react-query";
import { CirclePause } from "lucide-react";
import { api } from "~/api/client";
import { enterSite, signOut } from "~/api/workspace";
import { Button } from "~/ui/Button";
import { Empty } from "~/ui/Page";
import { complain } from "~/ui/toasts";

/** The way out, for a member whose site is closed. */
export function Suspended() {
  const { t } = useLingui();
  const sites = useQuery({ queryKey: ["sites"], queryFn: () => api("GET /api/auth/sites") }).data?.items.filter(({ suspended }) => !suspended) ?? [];
  const actions = (
    <>
      {sites.map(({ id, name }) => <Button key={id} onClick={() => enterSite(id).catch(complain)}><Trans>Switch to {name}</Trans></Button>)}
      <Button onClick={() => signOut().catch(complain)}><Trans>Sign out</Trans></Button>
    </>
  );
  return <Empty icon={CirclePause} title={t`This site is suspended.`} action={actions}><Trans>Nothing was deleted. The server's owner can resume it.</Trans></Empty>;
}
