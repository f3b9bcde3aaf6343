import { useLingui } from "@lingui/react/macro";
import { Languages } from "lucide-react";
import type { ReactNode } from "react";
import { LanguageChoice } from "~/shell/LanguageChoice";
import { Button } from "~/ui/Button";
import { Menu } from "~/ui/Menu";
import { Logo, useDocumentTitle } from "~/ui/Page";

/** A screen with one thing to do. */
export function Card({ title, children }: { title: string; children?: ReactNode }) {
  const { t } = useLingui();
  useDocumentTitle(title);
  return (
    <main className="grid min-h-dvh grid-cols-1 content-start justify-items-center gap-4 bg-side px-4 pt-[10vh] pb-8">
      <div className="grid w-full max-w-sm grid-cols-1 gap-4 rounded-xl border bg-page p-6 wrap-anywhere sm:p-8">
        <Logo className="size-9" />
        <h1 className="text-heading font-semibold tracking-tight">{title}</h1>
        {children}
      </div>
      <Menu trigger={<Button look="quiet"><Languages />{t`Language`}</Button>}><LanguageChoice /></Menu>
    </main>
  );
}
