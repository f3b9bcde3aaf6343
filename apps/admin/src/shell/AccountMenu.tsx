import { Trans, useLingui } from "@lingui/react/macro";
import { useNavigate } from "@tanstack/react-router";
import { LogOut, MonitorSmartphone, UserCog } from "lucide-react";
import { useState } from "react";
import { signOut, useWorkspace } from "~/api/workspace";
import { applyTheme, currentTheme } from "~/lib/theme";
import { Menu, MenuChoice, MenuItem } from "~/ui/Menu";
import { complain } from "~/ui/toasts";
import { LanguageChoice } from "./LanguageChoice";

export function AccountMenu() {
  const { t } = useLingui();
  const navigate = useNavigate();
  const { me } = useWorkspace();
  const [theme, setTheme] = useState(currentTheme);
  const name = me.name ?? me.email;
  function changeTheme(next: string) {
    applyTheme(next);
    setTheme(next);
  }
  const trigger = (
    <button type="button" title={t`Your account`} className="flex min-h-10 items-center gap-2.5 rounded-md px-1.5 text-start font-medium hover:bg-tint">
      <span aria-hidden className="grid size-7 shrink-0 place-items-center rounded-full bg-accent-tint text-small text-accent uppercase">{Array.from(name)[0]}</span>
      <bdi className="truncate">{name}</bdi>
    </button>
  );
  return (
    <Menu align="start" trigger={trigger}>
      <MenuChoice label={t`Appearance`} value={theme} onChange={changeTheme} choices={[["system", t`As the system`], ["light", t`Light`], ["dark", t`Dark`]]} />
      <LanguageChoice />
      <MenuItem icon={UserCog} onClick={() => navigate({ to: "/manage/$screen", params: { screen: "account" } })}><Trans>Your account</Trans></MenuItem>
      <MenuItem icon={MonitorSmartphone} onClick={() => navigate({ to: "/device" })}><Trans>Connect a device</Trans></MenuItem>
      <MenuItem icon={LogOut} onClick={() => signOut().catch(complain)}><Trans>Sign out</Trans></MenuItem>
    </Menu>
  );
}
