import type { ComponentType, ReactNode } from "react";
import { Frame } from "~/fields/Frame";
import type { ControlProps } from "~/fields/types";
import { useSession, useValue } from "../context";

interface Props {
  /** The key of the value. */
  name: string;
  label: string;
  type?: string;
  control: ComponentType<ControlProps>;
  hint?: ReactNode;
}

export function PanelField({ name, label, type = "string", ...frame }: Props) {
  const { locale } = useSession();
  return <Frame {...frame} {...useValue(name)} field={{ slug: name, label, type }} locale={locale} />;
}

export function PanelSection({ title, children }: { title?: string; children: ReactNode }) {
  return (
    <section className="grid grid-cols-1 gap-4 border-b p-5 last:border-b-0">
      {title && <h2 className="-mb-1 font-semibold">{title}</h2>}
      {children}
    </section>
  );
}
