import { Trans, useLingui } from "@lingui/react/macro";
import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { Link } from "@tanstack/react-router";
import { Link2 } from "lucide-react";
import { useState } from "react";
import { api } from "~/api/client";
import type { Collection, Schemas } from "~/api/types";
import { titleOf, useWorkspace } from "~/api/workspace";
import { asList } from "~/lib/json";
import { useSearchWords } from "~/lib/useDebounced";
import { EntryNote } from "~/shell/EntryNote";
import { Button } from "~/ui/Button";
import { Dialog } from "~/ui/Dialog";
import { Finder } from "~/ui/Finder";
import { Problem } from "~/ui/Notice";
import { Status, Title } from "~/ui/Status";
import { Group } from "../Group";
import { RowTools } from "../RowTools";
import type { ControlProps } from "../types";

type Linked = Omit<Schemas["RelatedEntry"], "sortOrder">;

export function ReferenceControl({ field, tie, value, onChange, readOnly }: ControlProps) {
  const { t } = useLingui();
  const [picking, setPicking] = useState(false);
  const { targetCollection, multiple, maxItems = Infinity } = field.validation ?? {};
  const target = useWorkspace().collections.find(({ slug }) => slug === targetCollection);
  const linked = asList(value) as Linked[];
  return (
    <Group tie={tie}>
      <ul className="w-full divide-y rounded-lg border empty:hidden">
        {linked.map((entry, index) => (
          <li key={entry.id} className="flex min-h-10 items-center gap-2 ps-3 pe-1">
            <Link to="/content/$collection/$entry" params={{ collection: entry.collection, entry: entry.id }} className="truncate font-medium hover:text-accent"><Title>{entry.title ?? entry.slug}</Title></Link>
            {entry.status !== "published" && <Status status={entry.status} />}
            {!readOnly && <RowTools rows={linked} index={index} name={entry.title ?? t`Untitled`} onChange={onChange} />}
          </li>
        ))}
      </ul>
      {!readOnly && target && linked.length < (multiple ? maxItems : 2) && <Button onClick={() => setPicking(true)}><Link2 /><Trans>Choose an entry</Trans></Button>}
      {readOnly && linked.length === 0 && <p className="text-soft"><Trans>None</Trans></p>}
      {picking && target && <EntryPicker collection={target} taken={linked} onPick={(entry) => onChange(multiple ? [...linked, entry] : [entry])} onClose={() => setPicking(false)} />}
    </Group>
  );
}

export function EntryPicker({ collection, taken, onPick, onClose }: { collection: Collection; taken: Linked[]; onPick: (entry: Linked) => void; onClose: () => void }) {
  const { t } = useLingui();
  const { asked: q, finder } = useSearchWords();
  const found = useQuery({
    queryKey: ["entries", collection.slug, "picker", q],
    queryFn: ({ signal }) => api("GET /api/content/{collection}", { path: { collection: collection.slug }, query: { q, orderBy: "updatedAt", limit: 20 }, signal }),
    placeholderData: keepPreviousData,
  });
  // A link joins all the translations of an entry.
  const free = found.data?.items.filter((entry) => !taken.some(({ translationGroup }) => translationGroup === entry.translationGroup)) ?? [];
  const findings = free.map((entry) => {
    const { id, locale, slug, status, translationGroup } = entry;
    const link = { id, locale, slug, status, translationGroup, collection: collection.slug, title: titleOf(collection, entry) || slug };
    return { key: id, label: <Title>{link.title}</Title>, note: <EntryNote entry={link} />, choose: () => (onClose(), onPick(link)) };
  });
  return (
    <Dialog title={t`Choose an entry`} size="medium" onClose={onClose}>
      <Finder label={t`Search by title`} findings={findings} {...finder(found.isFetching)} />
      <Problem error={found.error} />
    </Dialog>
  );
}
