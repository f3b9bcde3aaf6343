import { Button as BaseButton } from "@base-ui/react/button";
import type { LucideIcon } from "lucide-react";
import type { ComponentProps } from "react";

const looks = {
  primary: "bg-accent text-on-accent hover:opacity-90",
  plain: "border border-line bg-raised shadow-xs hover:bg-tint",
  quiet: "text-soft hover:bg-tint hover:text-ink aria-pressed:bg-accent-tint aria-pressed:text-accent",
  danger: "bg-bad text-on-accent hover:opacity-90",
};
const shape = "inline-flex shrink-0 items-center justify-center gap-2 rounded-md font-medium transition-colors data-disabled:cursor-default data-disabled:opacity-50";

type Look = keyof typeof looks;
type Props = ComponentProps<"button"> & { look?: Look };

/** For a link that looks like a button. */
export const buttonClass = (look: Look = "plain"): string => `${shape} min-h-9 px-3 ${looks[look]}`;

export function Button({ look, busy, disabled, className = "", ...props }: Props & { busy?: boolean }) {
  return <BaseButton disabled={disabled || busy} focusableWhenDisabled={busy} className={`${buttonClass(look)} ${className}`} {...props} />;
}

export function IconButton({ icon: Icon, label, look = "quiet", className = "", ...props }: Props & { icon: LucideIcon; label: string }) {
  return (
    <BaseButton aria-label={label} title={label} focusableWhenDisabled className={`${shape} size-8 ${looks[look]} ${className}`} {...props}>
      <Icon />
    </BaseButton>
  );
}
