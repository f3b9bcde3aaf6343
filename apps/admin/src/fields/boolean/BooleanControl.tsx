import { Switch } from "@base-ui/react/switch";
import type { ControlProps } from "../types";

export function BooleanControl({ tie, value, onChange, readOnly }: ControlProps) {
  return (
    <Switch.Root {...tie} checked={value === true} onCheckedChange={(checked) => onChange(checked)} readOnly={readOnly} className="flex h-6 w-10 cursor-pointer rounded-full bg-edge p-0.5 transition-colors data-checked:bg-accent data-readonly:cursor-default">
      <Switch.Thumb className="size-5 rounded-full bg-page transition-[margin] data-checked:ms-4" />
    </Switch.Root>
  );
}
