import { useLingui } from "@lingui/react/macro";
import { useQuery } from "@tanstack/react-query";
import { ChevronsUpDown } from "lucide-react";
import { api } from "~/api/client";
import { enterSite, useWorkspace } from "~/api/workspace";
import { Menu, MenuChoice } from "~/ui/Menu";
import { Logo } from "~/ui/Page";
import { complain } from "~/ui/toasts";

export function SiteSwitcher() {
  const { t } = useLingui();
  const { site } = useWorkspace();
  const sites = useQuery({ queryKey: ["sites"], queryFn: () => api("GET /api/auth/sites") }).data?.items ?? [];
  const look = "flex min-h-10 w-full items-center gap-2.5 rounded-md px-1.5 text-start font-semibold";
  const name = <><Logo className="size-6" /><bdi className="truncate">{site.title ?? site.name}</bdi></>;
  if (sites.length < 2) return <p className={look}>{name}</p>;
  return (
    <Menu align="start" trigger={<button type="button" title={t`Switch site`} className={`${look} hover:bg-tint`}>{name}<ChevronsUpDown className="ms-auto text-soft" /></button>}>
      <MenuChoice
        label={t`Switch site`}
        value={site.id}
        choices={sites.map(({ id, name: label }) => [id, label])}
        onChange={(id) => enterSite(id).catch(complain)}
      />
    </Menu>
  );
}
