import { ChevronDown, Search } from "lucide-react";
import { type ComponentProps, type ReactNode, useId } from "react";

/** A label with its control, which gets the attributes that tie the two. */
export function Labelled({ label, hint, children }: { label: string; hint?: ReactNode; children: (tie: { id: string; "aria-describedby"?: string }) => ReactNode }) {
  const id = useId();
  return (
    <div className="grid gap-1">
      <label htmlFor={id} className="text-small font-medium">{label}</label>
      {children({ id, "aria-describedby": hint ? `${id}-hint` : undefined })}
      {hint && <p id={`${id}-hint`} className="text-small text-soft">{hint}</p>}
    </div>
  );
}

export function TextField({ label, hint, ...props }: ComponentProps<"input"> & { label: string; hint?: ReactNode }) {
  return <Labelled label={label} hint={hint}>{(tie) => <input className="control" {...tie} {...props} />}</Labelled>;
}

/** The browser's own, which is the best one on a phone. */
export function Select({ className = "", ...props }: ComponentProps<"select">) {
  return (
    <span className={`relative block ${className}`}>
      <select className="control appearance-none truncate pe-8" {...props} />
      <ChevronDown className="pointer-events-none absolute inset-y-0 inset-e-2.5 my-auto text-soft" />
    </span>
  );
}

export function Checkbox({ children, ...props }: ComponentProps<"input">) {
  return (
    <label className="flex min-h-7 items-start gap-2 py-0.5">
      <input type="checkbox" className="mt-0.75 size-4 shrink-0" {...props} />
      <span>{children}</span>
    </label>
  );
}

export function SearchBox({ label, className = "", ...props }: ComponentProps<"input"> & { label: string }) {
  return (
    <span className={`relative block ${className}`}>
      <Search className="pointer-events-none absolute inset-y-0 inset-s-2.5 my-auto text-soft" />
      <input type="search" aria-label={label} placeholder={label} maxLength={200} className="control ps-8" {...props} />
    </span>
  );
}
