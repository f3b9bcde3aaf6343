import { t } from "@lingui/core/macro";
import { Trans } from "@lingui/react/macro";
import { api } from "~/api/client";
import type { Schemas } from "~/api/types";
import { useWorkspace } from "~/api/workspace";
import { ask, warn } from "~/forms/dialogs";
import { AddButton, Opener, Section } from "../parts/bits";
import { Table } from "../parts/Table";
import { builtInRoles, roleName, rolesBelowAdmin, useCustomRoles } from "./membership";
import { RightsControl } from "./RightsControl";

type Role = Schemas["RoleItem"];

const abilities = (): Record<number, string> => ({
  10: t`Read what is published.`,
  20: t`Also read drafts, upload files, and write drafts of their own.`,
  30: t`Also publish, schedule and trash their own entries.`,
  40: t`Also do that to anybody's, and manage structure and comments.`,
  50: t`Also change the content model and settings, manage people, read the logs, and delete for good.`,
});

function edit(old?: Role) {
  ask({
    title: old?.name ?? t`New role`,
    values: old ?? { baseRole: 20, collections: {} },
    questions: [
      { slug: "name", label: t`Name`, required: true, half: true },
      { slug: "baseRole", label: t`Based on`, required: true, half: true, choices: rolesBelowAdmin() },
      { slug: "collections", label: t`Rights in each collection`, control: RightsControl },
    ],
    save: (body: Schemas["RolePatch"], { changes }) => (old ? api("PUT /api/roles/{role}", { path: { role: old.id }, body: changes }) : api("POST /api/roles", { body })),
  });
}

function remove({ id: role, name }: Role) {
  warn({ title: t`Delete ${name}?`, loss: t`Its rights will be gone. A role that a member still has cannot be deleted.`, run: () => api("DELETE /api/roles/{role}", { path: { role } }) });
}

export function Roles() {
  const { collections } = useWorkspace();
  const listing = useCustomRoles();
  return (
    <>
      <Table
        label={t`Roles`}
        listing={{ rows: builtInRoles() }}
        empty={null}
        nameOf={([, name]) => name}
        columns={[[t`Role`, ([, name]) => name], [t`May`, ([role]) => abilities()[role]]]}
      />
      <Section title={t`This site's own roles`} action={<AddButton onClick={() => edit()}><Trans>New role</Trans></AddButton>}>
        <Table
          label={t`This site's own roles`}
          listing={listing}
          empty={<Trans>Make a role to give somebody more or less in single collections, or to hide fields from them.</Trans>}
          nameOf={({ name }) => name}
          columns={[
            [t`Name`, (role) => <Opener onClick={() => edit(role)}>{role.name}</Opener>],
            [t`Based on`, ({ baseRole }) => roleName(baseRole)],
            [t`Differs in`, (role) => collections.filter(({ slug }) => slug in role.collections).map(({ label }) => label).join(", ")],
          ]}
          actions={(role) => [{ label: t`Edit`, run: () => edit(role) }, { label: t`Delete`, danger: true, run: () => remove(role) }]}
        />
      </Section>
    </>
  );
}
