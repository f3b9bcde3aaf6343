import { t } from "@lingui/core/macro";
import { Trans } from "@lingui/react/macro";
import { api } from "~/api/client";
import type { Schemas } from "~/api/types";
import { useWorkspace } from "~/api/workspace";
import { ask, perform, warn } from "~/forms/dialogs";
import type { Choice } from "~/forms/question";
import { When } from "~/ui/Status";
import { Tag } from "~/ui/Tag";
import { useWhere } from "../parts/address";
import { AddButton, Bar, ChoiceFilter, SearchFilter } from "../parts/bits";
import { after, useListing } from "../parts/listing";
import { Table } from "../parts/Table";
import { invite } from "./Invitations";
import { builtInRoles, roleName, useCustomRoles } from "./membership";

type Member = Schemas["Member"];

const route = "/api/users/{user}";
const nameOf = ({ name, email }: Member) => name ?? email;

export function Members() {
  const { me } = useWorkspace();
  const [{ q: search, role }] = useWhere();
  const roles = useCustomRoles();
  const customRoles = roles.rows ?? [];
  const listing = useListing(["members", search, role], (cursor) => api("GET /api/users", { query: { search, role, cursor } }));

  function edit(member: Member) {
    ask({
      title: nameOf(member),
      values: { ...member, role: member.customRoleId ?? member.role },
      questions: [
        { slug: "role", label: t`Role`, required: true, choices: [...builtInRoles(), ...customRoles.map(({ id, name }): Choice => [id, name])] },
        // An account may belong to other sites, so only an instance owner changes it.
        me.isOwner && { slug: "name", label: t`Name` },
        me.isOwner && { slug: "email", label: t`Email`, required: true },
      ],
      save: (_answers: { role: number | string; name?: string; email?: string }, { changes: { role: chosen, ...account } }) =>
        api(`PUT ${route}`, { path: { user: member.id }, body: { ...account, ...(typeof chosen === "number" ? { role: chosen, customRoleId: null } : { customRoleId: chosen }) } }),
    });
  }
  function actionsFor(member: Member) {
    const [name, path] = [nameOf(member), { user: member.id }];
    const disable = () => warn({ title: t`Shut out ${name}?`, submitLabel: t`Shut out`, loss: t`Their sessions here end, and their tokens stop working until you let them in again.`, run: () => api(`POST ${route}/disable`, { path }) });
    const remove = () => warn({ title: t`Remove ${name}?`, submitLabel: t`Remove`, loss: t`Their membership and their tokens will be gone. What they wrote stays.`, run: () => api(`DELETE ${route}`, { path }) });
    if (member.id === me.id || (member.isOwner && !me.isOwner)) return [];
    return [
      { label: t`Edit`, run: () => edit(member) },
      member.disabled ? { label: t`Let in again`, run: () => perform(api(`POST ${route}/enable`, { path })) } : { label: t`Shut out`, run: disable },
      { label: t`Remove`, danger: true, run: remove },
    ];
  }
  return (
    <>
      <Bar>
        <SearchFilter label={t`Search by name`} />
        <ChoiceFilter name="role" label={t`Role`} choices={[["", t`Any role`], ...builtInRoles()]} />
        <AddButton onClick={invite}><Trans>Invite somebody</Trans></AddButton>
      </Bar>
      <Table
        label={t`Members`}
        listing={after(roles, listing)}
        empty={<Trans>Nothing found.</Trans>}
        nameOf={nameOf}
        columns={[
          [t`Name`, (member) => <><bdi>{nameOf(member)}</bdi> {member.isOwner && <Tag><Trans>Owner</Trans></Tag>} {member.disabled && <Tag tone="bad"><Trans>No access</Trans></Tag>}</>],
          [t`Email`, ({ email }) => <bdi>{email}</bdi>],
          [t`Role`, (member) => customRoles.find(({ id }) => id === member.customRoleId)?.name ?? roleName(member.role)],
          [t`Joined`, ({ createdAt }) => <When instant={createdAt} />],
        ]}
        actions={actionsFor}
      />
    </>
  );
}
