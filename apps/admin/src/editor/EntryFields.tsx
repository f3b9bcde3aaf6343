import { Trans, useLingui } from "@lingui/react/macro";
import { useQuery } from "@tanstack/react-query";
import { Link } from "@tanstack/react-router";
import { X } from "lucide-react";
import type { Field } from "~/api/types";
import { useWorkspace } from "~/api/workspace";
import { FieldView } from "~/fields/FieldView";
import { Frame } from "~/fields/Frame";
import type { ControlProps, FieldProps } from "~/fields/types";
import { directionOf, languageName } from "~/lib/format";
import { asText } from "~/lib/json";
import { FieldNotes } from "~/review/Notes";
import { buttonClass } from "~/ui/Button";
import { Problem } from "~/ui/Notice";
import { Visitors } from "./Company";
import { useEntry, useSession, useValue } from "./context";
import { keyOf, readEntry } from "./session/values";

/** The entry's fields, the title first. With `beside`, each stands next to that translation's. */
export function EntryFields({ beside }: { beside?: string }) {
  const { i18n } = useLingui();
  const workspace = useWorkspace();
  const { collection, locale } = useSession();
  const other = useQuery({ queryKey: ["entries", collection.slug, "beside", beside], queryFn: () => readEntry(workspace, collection, beside ?? ""), enabled: Boolean(beside) });
  const fields = collection.fields.toSorted((a, b) => Number(b === collection.title) - Number(a === collection.title));
  const source = beside ? other.data : undefined;
  const row = `grid grid-cols-1 gap-x-12 gap-y-3 ${beside ? "md:grid-cols-2" : ""}`;
  return (
    <>
      <Problem error={other.error} />
      {source && (
        <div className={`${row} items-center font-semibold`}>
          <div className="flex items-center justify-between">
            <h2>{languageName(source.item.locale, i18n.locale)}</h2>
            <Link to="." search={{}} activeOptions={{ exact: true }} className={buttonClass("quiet")}><X /><Trans>Close this side</Trans></Link>
          </div>
          <h2 className="max-md:hidden">{languageName(locale, i18n.locale)}</h2>
        </div>
      )}
      {fields.map((field) => (
        <div key={field.slug} className={row}>
          {beside && <div className="text-soft max-md:rounded-lg max-md:bg-side max-md:p-3">{source && <AnyField key={source.item.id} field={field} path={keyOf(field)} value={source.values[keyOf(field)]} onChange={() => {}} issues={[]} readOnly locale={source.item.locale} />}</div>}
          <OwnField field={field} />
          {collection.review && <FieldNotes field={field.slug} />}
        </div>
      ))}
    </>
  );
}

function OwnField({ field }: { field: Field }) {
  const session = useSession();
  const key = keyOf(field);
  const shared = useEntry((state) => state.shared[key]);
  return (
    // A field keeps the keyboard while its window is behind another.
    <div role="presentation" className="contents" onFocus={() => session.attend(key)} onBlur={({ target }) => target === document.activeElement || session.attend()}>
      <AnyField field={field} locale={session.locale} shared={shared} visitors={<Visitors at={key} />} {...useValue(key)} />
    </div>
  );
}

function AnyField(props: FieldProps) {
  const { collection } = useSession();
  const { locales } = useWorkspace();
  const { field } = props;
  if (field === collection.title && field.type === "string") return <Frame {...props} readOnly={props.readOnly || Boolean(field.readOnly)} control={TitleControl} hideLabel />;
  const isShared = locales.length > 1 && (field.translatable === false || field.type === "reference");
  return <FieldView {...props} hint={isShared && <Trans>The same in every language.</Trans>} />;
}

function TitleControl({ field, tie, value, onChange, readOnly, locale }: ControlProps) {
  const isNew = useEntry(({ item }) => !item);
  return (
    <textarea
      {...tie}
      rows={1}
      autoFocus={isNew}
      placeholder={field.label}
      lang={locale}
      dir={value ? "auto" : directionOf(locale)}
      readOnly={readOnly}
      className="field-sizing-content w-full resize-none bg-transparent text-title font-bold tracking-tight outline-none"
      value={asText(value)}
      onChange={(event) => onChange(event.target.value.replace(/\s*\n\s*/g, " ") || null)}
      onKeyDown={(event) => {
        if (event.key !== "Enter" || event.nativeEvent.isComposing) return;
        event.preventDefault();
        document.querySelector<HTMLElement>("main .prose[contenteditable=true]")?.focus();
      }}
    />
  );
}
