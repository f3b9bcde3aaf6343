import { t } from "@lingui/core/macro";
import { useQuery } from "@tanstack/react-query";
import { api } from "~/api/client";
import { useWorkspace } from "~/api/workspace";
import type { Choice } from "~/forms/question";
import { useCan } from "../parts/bits";
import { useListing } from "../parts/listing";

export const adminRole = 50;

export const builtInRoles = (): [number, string][] => [[10, t`Subscriber`], [20, t`Contributor`], [30, t`Author`], [40, t`Editor`], [adminRole, t`Admin`]];
export const rolesBelowAdmin = (): Choice[] => builtInRoles().filter(([role]) => role < adminRole);
export const roleName = (wanted: number): string => builtInRoles().find(([role]) => role === wanted)?.[1] ?? t`No access`;

export const useCustomRoles = () => useListing(["roles"], () => api("GET /api/roles"));

const mostOffered = 1000;

async function readMembers() {
  const members = [];
  for (let cursor: string | undefined = ""; cursor !== undefined && members.length < mostOffered; ) {
    const page: Awaited<ReturnType<typeof api<"GET /api/users">>> = await api("GET /api/users", { query: { cursor, limit: 100 } });
    members.push(...page.items);
    cursor = page.nextCursor;
  }
  return members;
}

/** The members, for choosing one. Somebody who may not list them is offered themselves. */
export function useMemberChoices(): Choice[] {
  const { me } = useWorkspace();
  const { data } = useQuery({ queryKey: ["members", "all"], queryFn: readMembers, enabled: useCan("members:manage") });
  return (data ?? [me]).map(({ id, name, email }) => [id, name ?? email]);
}
