import { t } from "@lingui/core/macro";
import { api } from "~/api/client";
import { ask } from "~/forms/dialogs";
import { type Release, route } from "./release";

/** Asks for the name of a release, or of a new one. */
export function describe(old?: Release, onCreated?: (id: string) => void): void {
  ask({
    title: old?.name ?? t`New release`,
    values: old,
    questions: [{ slug: "name", label: t`Name`, required: true }, { slug: "description", label: t`Description`, type: "text" }],
    async save({ name, description }: { name: string; description?: string | null }) {
      const body = { name, description: description ?? "" };
      const { item } = await (old ? api(`PUT ${route}`, { path: { release: old.id }, body }) : api("POST /api/releases", { body }));
      return () => onCreated?.(item.id);
    },
  });
}

export function schedule({ id, scheduledAt }: Release): void {
  ask({
    title: t`Publish later`, submitLabel: t`Schedule`, size: "small",
    values: { scheduledAt },
    questions: [{ slug: "scheduledAt", label: t`Date and time`, type: "datetime", required: true, hint: t`Whatever the drafts say by then is published.` }],
    save: (body: { scheduledAt: string }) => api(`POST ${route}/schedule`, { path: { release: id }, body }),
  });
}

export function undo({ id }: Release): void {
  ask({
    title: t`Undo the release`, submitLabel: t`Undo`, size: "small", danger: true,
    intro: t`Readers get back what they had before. What the release published stays as drafts.`,
    questions: [{ slug: "skipChanged", label: t`Leave out entries that have been changed since`, type: "boolean" }],
    save: ({ skipChanged }: { skipChanged?: boolean | null }) => api(`POST ${route}/undo`, { path: { release: id }, body: { skipChanged: Boolean(skipChanged) } }),
  });
}
