import { useLingui } from "@lingui/react/macro";
import { type ComponentType, type ReactNode, useId, useLayoutEffect } from "react";
import type { Issue } from "~/api/errors";
import { IssueText } from "./IssueText";
import type { ControlProps, FieldProps } from "./types";

interface Props extends FieldProps {
  control: ComponentType<ControlProps>;
  hint?: ReactNode;
  /** For a control that speaks for itself. */
  hideLabel?: boolean;
  /** Issues that the control shows itself. */
  passesOn?: (issue: Issue) => boolean;
}

/** A control with its label above it and its errors below. */
export function Frame({ control: Control, hint, hideLabel, passesOn, ...props }: Props) {
  const { t } = useLingui();
  const id = useId();
  const { field, value, issues, shared, visitors } = props;
  useLayoutEffect(() => {
    const box = document.getElementById(id);
    return box instanceof HTMLInputElement || box instanceof HTMLTextAreaElement ? shared?.attachBox?.(box) : undefined;
  }, [id, shared]);
  const own = issues.filter((issue) => !passesOn?.(issue));
  const tie = { id, "aria-labelledby": `${id}-label`, "aria-describedby": `${id}-notes`, "aria-invalid": own.length > 0 || undefined, "aria-required": field.required || undefined };
  return (
    <div data-invalid={tie["aria-invalid"]} className="relative grid grid-cols-1 content-start gap-1">
      <div className={hideLabel ? "sr-only" : "flex flex-wrap items-baseline gap-x-2 text-small"}>
        <label id={tie["aria-labelledby"]} htmlFor={id} className="font-medium"><bdi>{field.label}</bdi></label>
        {field.required && <span className="text-soft">{t`required`}</span>}
        {visitors}
      </div>
      <Control {...props} tie={tie} />
      <div id={tie["aria-describedby"]} className="text-small empty:hidden">
        {own.map((issue) => <p key={issue.path + issue.code} role="alert" className="text-bad"><IssueText issue={issue} field={field} value={value} /></p>)}
        {hint && <p className="text-soft">{hint}</p>}
      </div>
    </div>
  );
}
