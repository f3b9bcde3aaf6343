import { t } from "@lingui/core/macro";
import { Trans } from "@lingui/react/macro";
import { api } from "~/api/client";
import type { Schemas } from "~/api/types";
import { ask, show, warn } from "~/forms/dialogs";
import { namedChoices } from "~/forms/question";
import { When } from "~/ui/Status";
import { AddButton, Bar, Code, Copyable } from "../parts/bits";
import { useListing } from "../parts/listing";
import { Table } from "../parts/Table";
import { useMemberChoices } from "./membership";

const scopeNames = () => ({
  "delivery:read": t`Fetch what is published`, "content:read": t`Read entries`, "content:write": t`Change entries`, "media:read": t`Read the library`, "media:write": t`Change the library`,
  "schema:read": t`Read the content model`, "schema:write": t`Change the content model`, "settings:read": t`Read settings`, "settings:manage": t`Change settings`,
  "taxonomies:manage": t`Change taxonomies`, "menus:manage": t`Change menus`, admin: t`Everything you can do`,
});

function create() {
  ask({
    title: t`New token`,
    submitLabel: t`Create`,
    values: { scopes: ["content:read"] },
    questions: [
      { slug: "name", label: t`What it is for`, required: true },
      { slug: "scopes", label: t`Scopes`, type: "multiSelect", choices: namedChoices(scopeNames()) },
      { slug: "expiresAt", label: t`Expires`, type: "datetime", hint: t`Left empty, it works until it is revoked.` },
    ],
    async save(body: Schemas["NewToken"]) {
      const { token } = await api("POST /api/tokens", { body });
      return () => show(body.name, <><p><Trans>Copy it now. It is never shown again.</Trans></p><Copyable label={t`Token`} text={token} /></>);
    },
  });
}

function revoke({ id: token, name }: Schemas["Token"]) {
  warn({ title: name, submitLabel: t`Revoke`, loss: t`Whatever uses this token stops working at once. This cannot be undone.`, run: () => api("DELETE /api/tokens/{token}", { path: { token } }) });
}

export function Tokens() {
  const members = useMemberChoices();
  const listing = useListing(["tokens"], () => api("GET /api/tokens"));
  return (
    <>
      <Bar about={<Trans>A token lets a program act as you in this site. Fetching public content needs none.</Trans>}><AddButton onClick={create}><Trans>New token</Trans></AddButton></Bar>
      <Table
        label={t`API tokens`}
        listing={listing}
        empty={<Trans>There are none yet.</Trans>}
        nameOf={({ name }) => name}
        columns={[
          [t`Name`, ({ name, prefix }) => <><bdi>{name}</bdi><br /><Code>{prefix}…</Code></>],
          [t`Scopes`, ({ scopes }) => <Code>{scopes.join(" ")}</Code>],
          [t`Member`, ({ userId }) => members.find(([id]) => id === userId)?.[1]],
          [t`Last used`, ({ lastUsedAt }) => (lastUsedAt ? <When instant={lastUsedAt} /> : t`Never`)],
          [t`Expires`, ({ expiresAt }) => (expiresAt ? <When instant={expiresAt} /> : t`Never`)],
        ]}
        actions={(token) => [{ label: t`Revoke`, danger: true, run: () => revoke(token) }]}
      />
    </>
  );
}
