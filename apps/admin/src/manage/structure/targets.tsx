import { Trans } from "@lingui/react/macro";
import { useQueries, useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { api } from "~/api/client";
import { termsQuery } from "~/api/queries";
import { titleOf, useWorkspace } from "~/api/workspace";
import { Group } from "~/fields/Group";
import { EntryPicker } from "~/fields/reference/ReferenceControl";
import type { ControlProps } from "~/fields/types";
import { asText } from "~/lib/json";
import { Button } from "~/ui/Button";
import { Select } from "~/ui/Field";
import { Title } from "~/ui/Status";

/** The id of an entry of the field's `targetCollection`. */
export function EntryTarget({ field, tie, value, onChange }: ControlProps) {
  const [picking, setPicking] = useState(false);
  const collection = useWorkspace().collections.find(({ slug }) => slug === field.validation?.targetCollection);
  const path = { collection: collection?.slug ?? "", entry: asText(value) };
  const { data } = useQuery({ queryKey: ["entries", "target", path], queryFn: () => api("GET /api/content/{collection}/{entry}", { path }), enabled: path.entry !== "" && collection !== undefined });
  if (!collection) return <Group tie={tie} className="text-soft"><Trans>Something that is not listed here</Trans></Group>;
  return (
    <Group tie={tie} className="flex flex-wrap items-center gap-3">
      {data && <Title>{titleOf(collection, data.item)}</Title>}
      <Button onClick={() => setPicking(true)}><Trans>Choose an entry</Trans></Button>
      {picking && <EntryPicker collection={collection} taken={[]} onPick={({ id }) => onChange(id)} onClose={() => setPicking(false)} />}
    </Group>
  );
}

/** A term of any taxonomy, by its translation group. */
export function TermTarget({ tie, value, onChange, locale }: ControlProps) {
  const taxonomies = [...new Map(useWorkspace().taxonomies.toReversed().map(({ name, label }) => [name, label]))].toReversed();
  const terms = useQueries({ queries: taxonomies.map(([name]) => termsQuery(name, locale)) });
  return (
    <Select {...tie} value={asText(value)} onChange={(event) => onChange(event.target.value || null)}>
      <option value="" />
      {taxonomies.map(([name, label], index) => (
        <optgroup key={name} label={label}>{terms[index]?.data?.map((term) => <option key={term.id} value={term.translationGroup}>{term.label}</option>)}</optgroup>
      ))}
    </Select>
  );
}
