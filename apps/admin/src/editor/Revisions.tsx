import { Trans, useLingui } from "@lingui/react/macro";
import { useMutation, useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { api } from "~/api/client";
import type { Field } from "~/api/types";
import { asFields, type Fields } from "~/lib/json";
import { Button } from "~/ui/Button";
import { Dialog } from "~/ui/Dialog";
import { Select } from "~/ui/Field";
import { Problem } from "~/ui/Notice";
import { When } from "~/ui/Status";
import { announce } from "~/ui/toasts";
import { useEntry, useMay, useSession } from "./context";
import { Difference } from "./Difference";
import { readable } from "./readable";

/** A file is told by its name, and not by all that the library knows of it. */
function essence({ type, slug }: Field, data: Fields): unknown {
  const { filename, src, id, alt } = asFields(data[slug]);
  return type === "image" || type === "file" ? [filename ?? src ?? id, alt].filter(Boolean) : data[slug];
}

export function Revisions({ entry, onClose }: { entry: string; onClose: () => void }) {
  const { t } = useLingui();
  const session = useSession();
  const { collection } = session;
  const mayEdit = useMay("edit");
  const liveId = useEntry(({ item }) => item?.liveRevisionId);
  const history = useQuery({
    queryKey: ["revisions", entry],
    queryFn: () => session.autosave().then(() => api("GET /api/content/{collection}/{entry}/revisions", { path: { collection: collection.slug, entry }, query: { limit: 100 } })),
    gcTime: 0,
  });
  const [chosen, choose] = useState(0);
  const [against, setAgainst] = useState("previous");
  const revisions = history.data?.items ?? [];
  const revision = revisions[chosen];
  const before = revisions[against === "previous" ? chosen + 1 : 0]?.data ?? {};
  const changed = revision ? collection.fields.filter((field) => readable(essence(field, before)) !== readable(essence(field, revision.data))) : [];
  const restoration = useMutation({
    mutationFn: (id: string) => session.act(({ _rev }) => api("POST /api/revisions/{revision}/restore", { path: { revision: id }, body: { _rev } })),
    onSuccess: () => (onClose(), announce(t`That version is the draft now.`)),
  });
  return (
    <Dialog title={t`History`} size="large" onClose={onClose}>
      <Problem error={history.error ?? restoration.error} />
      {history.data && !revision && <p className="text-soft"><Trans>Earlier versions appear here once the entry has been edited.</Trans></p>}
      {revision && (
        <div className="grid min-h-[50vh] grid-cols-1 content-start items-start gap-6 md:grid-cols-[15rem_minmax(0,1fr)]">
          <ul aria-label={t`Versions`} className="max-h-44 overflow-y-auto md:max-h-[70vh]">
            {revisions.map(({ id, createdAt, author }, index) => (
              <li key={id}>
                <button type="button" aria-pressed={index === chosen} className="grid w-full rounded-md px-3 py-1.5 text-start -outline-offset-2 hover:bg-tint aria-pressed:bg-accent-tint" onClick={() => choose(index)}>
                  <span className="font-medium"><When exact instant={createdAt} /></span>
                  <span className="flex justify-between gap-2 text-small text-soft"><bdi className="truncate">{author?.name}</bdi>{id === liveId && <span className="text-good"><Trans>Published</Trans></span>}</span>
                </button>
              </li>
            ))}
          </ul>
          <div className="grid grid-cols-1 gap-4">
            <div className="flex flex-wrap justify-between gap-2">
              <Select aria-label={t`Compare`} value={against} onChange={(event) => setAgainst(event.target.value)}>
                <option value="previous">{t`What this version changed`}</option>
                <option value="latest">{t`What restoring it would change`}</option>
              </Select>
              {mayEdit && chosen > 0 && <Button look="primary" busy={restoration.isPending} onClick={() => restoration.mutate(revision.id)}><Trans>Restore this version</Trans></Button>}
            </div>
            {changed.length === 0 && <p className="text-soft"><Trans>The fields read the same.</Trans></p>}
            {changed.map((field) => (
              <section key={field.slug}>
                <h3 className="mb-1 text-small font-medium text-soft">{field.label}</h3>
                <Difference before={essence(field, before)} after={essence(field, revision.data)} />
              </section>
            ))}
          </div>
        </div>
      )}
    </Dialog>
  );
}
