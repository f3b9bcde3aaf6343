import { Trans, useLingui } from "@lingui/react/macro";
import { useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { useMay, useSession } from "~/editor/context";
import { PanelSection } from "~/editor/panel/PanelField";
import { useCan } from "~/manage/parts/bits";
import { Button } from "~/ui/Button";
import { When } from "~/ui/Status";
import { AddToRelease } from "./AddToRelease";
import { ReleaseLink, waitingQuery } from "./release";

/** The releases that would take the open entry's draft along. */
export function ReleasesPanel({ id }: { id: string }) {
  const { t } = useLingui();
  const { collection } = useSession();
  const releases = useQuery(waitingQuery(id)).data ?? [];
  const [mayManage, mayPublish] = [useCan("releases:manage"), useMay("publish")];
  const [adding, setAdding] = useState(false);
  if (releases.length === 0 && !(mayManage && mayPublish)) return null;
  return (
    <PanelSection title={t`Releases`}>
      {releases.length > 0 && (
        <ul className="grid grid-cols-1 gap-1">
          {releases.map((release) => <li key={release.id} className="flex flex-wrap justify-between gap-x-3 wrap-anywhere"><ReleaseLink release={release} className="link" /><span className="text-soft"><When exact instant={release.scheduledAt} /></span></li>)}
        </ul>
      )}
      {mayManage && mayPublish && <Button className="justify-self-start" onClick={() => setAdding(true)}><Trans>Add to a release</Trans></Button>}
      {adding && <AddToRelease collection={collection.slug} ids={[id]} onClose={() => setAdding(false)} />}
    </PanelSection>
  );
}
