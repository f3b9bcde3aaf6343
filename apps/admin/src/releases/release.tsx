import { t } from "@lingui/core/macro";
import { queryOptions } from "@tanstack/react-query";
import { Link } from "@tanstack/react-router";
import type { ReactNode } from "react";
import { api } from "~/api/client";
import type { Schemas } from "~/api/types";
import { Tag } from "~/ui/Tag";

export type Release = Schemas["ReleaseItem"];

export const route = "/api/releases/{release}";

/** The releases that have yet to go out, or with `entry` those of them that have it. */
export const waitingQuery = (entry?: string) =>
  queryOptions({
    queryKey: ["entries", "releases", entry],
    queryFn: async ({ signal }) => (await api("GET /api/releases", { query: { entry, status: "open,scheduled,failed,undone", limit: 100 }, signal })).items,
  });

export const releaseStatusNames = (): Record<Release["status"], string> => ({ open: t`In preparation`, scheduled: t`Scheduled`, failed: t`Failed`, undone: t`Undone`, published: t`Published` });

export const actionNames = (): Record<string, string> => ({ publish: t`Publish`, unpublish: t`Unpublish` });

const tones = { open: "plain", scheduled: "warn", failed: "bad", undone: "plain", published: "good" } as const;

export function ReleaseStatus({ status }: Pick<Release, "status">) {
  return <Tag tone={tones[status]}>{releaseStatusNames()[status]}</Tag>;
}

export function ReleaseLink({ release, className = "font-medium hover:text-accent", children }: { release: Release; className?: string; children?: ReactNode }) {
  return <Link to="/manage/$screen" params={{ screen: "releases" }} search={{ item: release.id }} className={className}>{children}<bdi>{release.name}</bdi></Link>;
}
