import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { asText } from "~/lib/json";
import { Button } from "./Button";
import { Problem } from "./Notice";

interface Props {
  submitLabel: string;
  /** Gets a reader of the form's values. What it throws is shown, and the form keeps its input. */
  onSubmit: (typed: (name: string) => string) => Promise<unknown>;
  danger?: boolean;
  children?: ReactNode;
}

export function Form({ submitLabel, onSubmit, danger, children }: Props) {
  const submission = useMutation({ mutationFn: (values: FormData) => onSubmit((name) => asText(values.get(name))) });
  return (
    <form
      className="grid gap-4"
      onSubmit={(event) => {
        event.preventDefault();
        if (!submission.isPending) submission.mutate(new FormData(event.currentTarget));
      }}
    >
      {children}
      <Problem error={submission.error} />
      <Button type="submit" look={danger ? "danger" : "primary"} busy={submission.isPending}>{submitLabel}</Button>
    </form>
  );
}
