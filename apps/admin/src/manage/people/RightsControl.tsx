import { useLingui } from "@lingui/react/macro";
import type { Collection, Schemas } from "~/api/types";
import { useWorkspace } from "~/api/workspace";
import { Group } from "~/fields/Group";
import type { ControlProps } from "~/fields/types";
import { asFields } from "~/lib/json";
import { Select } from "~/ui/Field";
import { rolesBelowAdmin } from "./membership";

type Rights = Schemas["RoleRights"];

const row = "flex min-h-11 items-center justify-between gap-3";

export function RightsControl({ tie, value, onChange }: ControlProps) {
  const { collections } = useWorkspace();
  const all = asFields(value) as Record<string, Rights>;
  function change(slug: string, rights: Rights) {
    const differs = rights.role !== undefined || rights.hiddenFields?.length || rights.readOnlyFields?.length;
    onChange({ ...all, [slug]: differs ? rights : undefined });
  }
  return (
    <Group tie={tie} className="divide-y border-y">
      {collections.map((collection) => <InCollection key={collection.slug} collection={collection} rights={all[collection.slug] ?? {}} onChange={(rights) => change(collection.slug, rights)} />)}
    </Group>
  );
}

function InCollection({ collection, rights, onChange }: { collection: Collection; rights: Rights; onChange: (rights: Rights) => void }) {
  const { t } = useLingui();
  const { role, hiddenFields = [], readOnlyFields = [] } = rights;
  const limited = hiddenFields.length + readOnlyFields.length;
  function limit(field: string, to: string) {
    const having = (list: string[], name: string) => [...list.filter((other) => other !== field), ...(to === name ? [field] : [])];
    onChange({ role, hiddenFields: having(hiddenFields, "hidden"), readOnlyFields: having(readOnlyFields, "read") });
  }
  return (
    <div className="py-1">
      <label className={row}>
        <bdi className="font-medium">{collection.label}</bdi>
        <Select className="w-48 shrink-0" value={role ?? ""} onChange={({ target }) => onChange({ ...rights, role: target.value === "" ? undefined : Number(target.value) })}>
          <option value="">{t`As the base role`}</option>
          <option value={0}>{t`No access`}</option>
          {rolesBelowAdmin().map(([number, name]) => <option key={name} value={String(number)}>{name}</option>)}
        </Select>
      </label>
      {role !== 0 && (
        <details>
          <summary className="py-1 text-small text-soft">{t`Limited fields: ${limited}`}</summary>
          {collection.fields.map((field) => (
            <label key={field.slug} className={`${row} ps-4`}>
              <bdi>{field.label}</bdi>
              <Select className="w-48 shrink-0" value={hiddenFields.includes(field.slug) ? "hidden" : readOnlyFields.includes(field.slug) ? "read" : ""} onChange={(event) => limit(field.slug, event.target.value)}>
                <option value="">{t`Can be changed`}</option>
                <option value="read">{t`Read only`}</option>
                {field !== collection.title && <option value="hidden">{t`Hidden`}</option>}
              </Select>
            </label>
          ))}
        </details>
      )}
    </div>
  );
}
