import { Trans, useLingui } from "@lingui/react/macro";
import { keepPreviousData, useMutation, useQuery } from "@tanstack/react-query";
import { UserPlus } from "lucide-react";
import { useState } from "react";
import { api } from "~/api/client";
import type { Schemas } from "~/api/types";
import { useWorkspace } from "~/api/workspace";
import { Group } from "~/fields/Group";
import { RowTools } from "~/fields/RowTools";
import type { ControlProps } from "~/fields/types";
import { asList } from "~/lib/json";
import { useSearchWords } from "~/lib/useDebounced";
import { Button } from "~/ui/Button";
import { Dialog } from "~/ui/Dialog";
import { Finder } from "~/ui/Finder";
import { Problem } from "~/ui/Notice";

type Credit = Pick<Schemas["Credit"], "byline" | "roleLabel">;

export function BylinesControl({ tie, value, onChange, readOnly }: ControlProps) {
  const { t } = useLingui();
  const [picking, setPicking] = useState(false);
  const credits = asList(value) as Credit[];
  return (
    <Group tie={tie}>
      {credits.map(({ byline, roleLabel }, index) => {
        const name = byline.displayName;
        return (
          <div key={byline.id} className="w-full rounded-lg border bg-page ps-3 pe-1 pb-1.5">
            <div className="flex min-h-9 items-center">
              <bdi className="truncate font-medium">{name}</bdi>
              {!readOnly && <RowTools rows={credits} index={index} name={name} onChange={onChange} />}
            </div>
            <input
              aria-label={t`Role of ${name}`}
              placeholder={t`Role, such as photographs`}
              className="w-full rounded-sm text-small"
              readOnly={readOnly}
              value={roleLabel ?? ""}
              onChange={(event) => onChange(credits.with(index, { byline, roleLabel: event.target.value }))}
            />
          </div>
        );
      })}
      {!readOnly && <Button onClick={() => setPicking(true)}><UserPlus /><Trans>Add a byline</Trans></Button>}
      {picking && <BylinePicker taken={credits} onPick={(byline) => (setPicking(false), onChange([...credits, { byline, roleLabel: null }]))} onClose={() => setPicking(false)} />}
    </Group>
  );
}

function BylinePicker({ taken, onPick, onClose }: { taken: Credit[]; onPick: (byline: Schemas["Byline"]) => void; onClose: () => void }) {
  const { t } = useLingui();
  const mayCreate = useWorkspace().permissions.includes("bylines:manage");
  const { asked: name, finder } = useSearchWords();
  const found = useQuery({ queryKey: ["bylines", name], queryFn: () => api("GET /api/admin/bylines", { query: { search: name, limit: 20 } }), placeholderData: keepPreviousData });
  const creation = useMutation({ mutationFn: () => api("POST /api/admin/bylines", { body: { displayName: name, isGuest: true } }), onSuccess: (byline) => onPick(byline) });
  const bylines = found.data?.items ?? [];
  const findings = [
    ...bylines
      .filter(({ translationGroup }) => !taken.some(({ byline }) => byline.translationGroup === translationGroup))
      .map((byline) => ({ key: byline.id, label: <bdi>{byline.displayName}</bdi>, choose: () => onPick(byline) })),
    ...(mayCreate && name && !found.isPlaceholderData && !bylines.some(({ displayName }) => displayName === name) ? [{ key: "new", label: t`Create “${name}”`, choose: () => creation.mutate() }] : []),
  ];
  return (
    <Dialog title={t`Add a byline`} onClose={onClose}>
      <Finder label={t`Name`} findings={findings} {...finder(found.isFetching)} />
      <Problem error={found.error ?? creation.error} />
    </Dialog>
  );
}
