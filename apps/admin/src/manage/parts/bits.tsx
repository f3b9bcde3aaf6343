import { Trans, useLingui } from "@lingui/react/macro";
import { Link } from "@tanstack/react-router";
import { Copy, Plus } from "lucide-react";
import type { ReactNode } from "react";
import { useWorkspace } from "~/api/workspace";
import type { Choice } from "~/forms/question";
import { languageName } from "~/lib/format";
import { Button, IconButton } from "~/ui/Button";
import { Select } from "~/ui/Field";
import { LiveSearch } from "~/ui/LiveSearch";
import { announce, complain } from "~/ui/toasts";
import { useWhere, type Where } from "./address";

/** Whether the member has a permission in this site. */
export const useCan = (permission: string): boolean => useWorkspace().permissions.includes(permission);

/** The row above a list: what it is for, or its filters, and at the end what can be added. */
export function Bar({ about, children }: { about?: ReactNode; children?: ReactNode }) {
  return (
    <div className="flex flex-wrap items-center gap-2">
      {about && <p className="min-w-0 grow basis-64 text-soft">{about}</p>}
      {children}
    </div>
  );
}

export function AddButton({ onClick, quiet, children }: { onClick: () => void; quiet?: boolean; children: ReactNode }) {
  return <Button look={quiet ? "plain" : "primary"} onClick={onClick}><Plus />{children}</Button>;
}

export function Section({ title, action, children }: { title: string; action?: ReactNode; children: ReactNode }) {
  return (
    <section aria-label={title} className="grid grid-cols-1 gap-3 pt-3">
      <div className="flex min-h-9 flex-wrap items-center gap-2">
        <h2 className="me-auto text-lead font-semibold wrap-anywhere"><bdi>{title}</bdi></h2>
        {action}
      </div>
      {children}
    </section>
  );
}

/** A row's name, which opens its form. Without `onClick` it is only text. */
export function Opener({ onClick, children }: { onClick?: (() => void) | false; children: ReactNode }) {
  return onClick ? <button type="button" className="text-start font-medium hover:text-accent" onClick={onClick}><bdi>{children}</bdi></button> : <bdi className="font-medium">{children}</bdi>;
}

export function ItemLink({ where, children }: { where: Where; children: ReactNode }) {
  return <Link to="." search={where} activeOptions={{ exact: true }} className="font-medium hover:text-accent"><bdi>{children}</bdi></Link>;
}

export function Code({ children }: { children: ReactNode }) {
  return <bdi dir="ltr" className="font-mono text-small text-soft wrap-anywhere">{children}</bdi>;
}

export function Copyable({ label, text }: { label: string; text: string }) {
  const { t } = useLingui();
  const copy = async () => navigator.clipboard.writeText(text);
  return (
    <div className="relative">
      <textarea readOnly aria-label={label} dir="ltr" value={text} className="control field-sizing-content max-h-96 resize-none pr-11 font-mono text-small!" />
      {/* Without https a page has no clipboard. The text is left to right, so the button's side is physical. */}
      {isSecureContext && <IconButton icon={Copy} label={t`Copy`} className="absolute top-0.5 right-1" onClick={() => copy().then(() => announce(t`Copied.`), complain)} />}
    </div>
  );
}

export function SearchFilter({ label }: { label: string }) {
  const [{ q }, change] = useWhere();
  return <LiveSearch label={label} words={q} onSearch={(words) => change({ q: words })} className="me-auto w-full sm:w-72" />;
}

/** A filter in the address. Its first choice is the one in force while there is none. */
export function ChoiceFilter({ name, label, choices }: { name: keyof Where; label: string; choices: Choice[] }) {
  const [where, change] = useWhere();
  return (
    <Select aria-label={label} value={where[name] ?? String(choices[0]?.[0] ?? "")} onChange={(event) => change({ [name]: event.target.value })} className="max-w-56 max-sm:grow">
      {choices.map(([choice, text]) => <option key={String(choice)} value={String(choice)}>{text}</option>)}
    </Select>
  );
}

/** The site's locales, the default first. */
export function useLocales(): Choice[] {
  const { i18n } = useLingui();
  const { locales, defaultLocale } = useWorkspace();
  return [...new Set([defaultLocale, ...locales])].map((code) => [code, languageName(code, i18n.locale)]);
}

export function useCollectionChoices(): Choice[] {
  return useWorkspace().collections.map(({ slug, label }) => [slug, label]);
}

/** For instance owners: this site's records, or those that belong to no site. */
export function ScopeFilter() {
  const { t } = useLingui();
  return useCan("instance:manage") && <ChoiceFilter name="instance" label={t`Scope`} choices={[["", t`This site`], ["true", t`The server`]]} />;
}

export function BackLink() {
  return <Link to="." search={{}} activeOptions={{ exact: true }} className="link justify-self-start"><Trans>Back to the list</Trans></Link>;
}
