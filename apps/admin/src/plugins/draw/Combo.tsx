import { Combobox } from "@base-ui/react/combobox";
import { Trans } from "@lingui/react/macro";
import { ChevronDown } from "lucide-react";
import { Labelled } from "~/ui/Field";
import type { Option } from "../kit/elements";
import type { InputProps } from "./inputs";

/** A choice of one, found by typing. */
export function Combo({ input: { label, description, placeholder, options }, value, onChange }: InputProps) {
  return (
    <Combobox.Root items={options} autoHighlight value={options.find((option) => option.value === value) ?? null} onValueChange={(option: Option | null) => onChange(option?.value ?? "")}>
      <Labelled label={label} hint={description}>
        {(tie) => (
          <span className="relative block">
            <Combobox.Input {...tie} placeholder={placeholder} className="control pe-8" />
            <ChevronDown className="pointer-events-none absolute inset-y-0 inset-e-2.5 my-auto text-soft" />
          </span>
        )}
      </Labelled>
      <Combobox.Portal>
        <Combobox.Positioner sideOffset={4}>
          <Combobox.Popup className="popup w-(--anchor-width)">
            <Combobox.Empty className="px-2 py-1 text-soft empty:hidden"><Trans>Nothing found.</Trans></Combobox.Empty>
            <Combobox.List aria-label={label}>{(option: Option, index: number) => <Combobox.Item key={index} value={option} className="option"><bdi>{option.label}</bdi></Combobox.Item>}</Combobox.List>
          </Combobox.Popup>
        </Combobox.Positioner>
      </Combobox.Portal>
    </Combobox.Root>
  );
}
