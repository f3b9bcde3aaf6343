// Base UI's floating parts are a quarter of the first screen's script, so they load apart from it.
import { Dialog } from "@base-ui/react/dialog";
import { Menu } from "@base-ui/react/menu";
import { Popover } from "@base-ui/react/popover";
import { useLingui } from "@lingui/react/macro";
import { Check, type LucideIcon, X } from "lucide-react";
import type { ReactNode } from "react";
import { IconButton } from "./Button";

const places = {
  small: "inset-x-3 top-[12vh] mx-auto max-h-[80dvh] max-w-md rounded-xl",
  medium: "inset-x-3 top-[12vh] mx-auto max-h-[80dvh] max-w-xl rounded-xl",
  large: "inset-x-3 top-[5vh] mx-auto max-h-[90dvh] max-w-5xl rounded-xl",
  drawer: "inset-y-0 inset-s-0 w-72",
};

export interface DialogProps {
  title: string;
  size?: keyof typeof places;
  onClose: () => void;
  children: ReactNode;
}

export function DialogPopup({ title, size = "small", onClose, children }: DialogProps) {
  const { t } = useLingui();
  return (
    <Dialog.Root open onOpenChange={() => onClose()}>
      <Dialog.Portal>
        <Dialog.Backdrop forceRender className="fixed inset-0 bg-shade" />
        <Dialog.Popup className={`fixed flex flex-col bg-raised shadow-float outline-none ${places[size]}`}>
          <Dialog.Title className="shrink-0 truncate ps-5 pe-14 pt-4 pb-2 text-lead font-semibold"><bdi>{title}</bdi></Dialog.Title>
          <div className="grid min-h-0 grow grid-cols-1 gap-4 overflow-y-auto px-5 pt-1 pb-5">{children}</div>
          <Dialog.Close render={<IconButton icon={X} label={t`Close`} className="absolute inset-e-3 top-3" />} />
        </Dialog.Popup>
      </Dialog.Portal>
    </Dialog.Root>
  );
}

export interface AnchoredProps {
  anchor: HTMLElement;
  align?: "start" | "end";
  onClose: () => void;
  children: ReactNode;
}

const nameOf = (anchor: HTMLElement) => anchor.ariaLabel ?? anchor.innerText;

export function MenuPopup({ anchor, align = "end", onClose, children }: AnchoredProps) {
  return (
    <Menu.Root open onOpenChange={() => onClose()}>
      <Menu.Portal>
        <Menu.Positioner anchor={anchor} sideOffset={6} align={align}>
          <Menu.Popup aria-label={nameOf(anchor)} className="popup max-h-(--available-height) max-w-xs min-w-52">{children}</Menu.Popup>
        </Menu.Positioner>
      </Menu.Portal>
    </Menu.Root>
  );
}

export function PopoverPopup({ anchor, align = "end", onClose, children }: AnchoredProps) {
  return (
    <Popover.Root open modal onOpenChange={() => onClose()}>
      <Popover.Portal>
        <Popover.Positioner anchor={anchor} sideOffset={6} align={align}>
          <Popover.Popup aria-label={nameOf(anchor)} className="popup grid max-h-(--available-height) w-88 max-w-[94vw] grid-cols-1 gap-3 p-4">{children}</Popover.Popup>
        </Popover.Positioner>
      </Popover.Portal>
    </Popover.Root>
  );
}

export function MenuItem({ icon: Icon, danger, onClick, children }: { icon?: LucideIcon; danger?: boolean; onClick: () => void; children: ReactNode }) {
  return (
    <Menu.Item className={`option ${danger ? "text-bad" : ""}`} onClick={onClick}>
      {Icon && <Icon className={danger ? "" : "text-soft"} />}
      {children}
    </Menu.Item>
  );
}

const tick = (shown: boolean) => <Check className={`text-accent ${shown ? "" : "invisible"}`} />;

export function MenuToggle({ checked, onChange, children }: { checked: boolean; onChange: (checked: boolean) => void; children: ReactNode }) {
  return <Menu.CheckboxItem className="option" checked={checked} onCheckedChange={onChange}>{tick(checked)}{children}</Menu.CheckboxItem>;
}

export function MenuChoice({ label, value, choices, onChange }: { label: string; value: string; choices: [string, ReactNode][]; onChange: (value: string) => void }) {
  return (
    <Menu.RadioGroup aria-label={label} value={value} onValueChange={onChange} className="mb-1 border-b pb-1 last:m-0 last:border-0 last:p-0">
      <div aria-hidden className="px-2 pt-1.5 pb-0.5 text-small text-soft">{label}</div>
      {choices.map(([choice, name]) => <Menu.RadioItem key={choice} value={choice} closeOnClick className="option">{tick(choice === value)}{name}</Menu.RadioItem>)}
    </Menu.RadioGroup>
  );
}
