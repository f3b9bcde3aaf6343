import { t } from "@lingui/core/macro";
import { Trans } from "@lingui/react/macro";
import { Link } from "@tanstack/react-router";
import { api } from "~/api/client";
import type { Schemas } from "~/api/types";
import { show } from "~/forms/dialogs";
import { namedChoices } from "~/forms/question";
import { asFields, asText } from "~/lib/json";
import { dayRange } from "~/lib/time";
import { Button } from "~/ui/Button";
import { When } from "~/ui/Status";
import { useWhere } from "../parts/address";
import { Bar, ChoiceFilter, Copyable, ScopeFilter, useCollectionChoices } from "../parts/bits";
import { useListing } from "../parts/listing";
import { Table } from "../parts/Table";
import { useMemberChoices } from "../people/membership";
import { channels, describeAction, subjects, targetLink, targetName } from "./vocabulary";

type AuditRecord = Schemas["AuditRecord"];

const describe = ({ action }: AuditRecord) => describeAction(action);

function Target({ record }: { record: AuditRecord }) {
  const link = targetLink(record);
  const name = <bdi>{targetName(record) || (link && t`Open`)}</bdi>;
  return link ? <Link {...link} className="link">{name}</Link> : name;
}

export function Audit() {
  const [where, change] = useWhere();
  const members = useMemberChoices();
  const collections = useCollectionChoices();
  const query = { targetType: where.kind, ...(where.who === "agent" ? { via: "agent" } : { actorId: where.who }), collection: where.collection, targetId: where.item, instance: Boolean(where.instance), ...dayRange(where.from, where.to) };
  const listing = useListing(["audit", query], (cursor) => api("GET /api/audit", { query: { ...query, cursor } }));
  function actorOf({ actorId, actorName, via, details }: AuditRecord) {
    const plugin = asText(asFields(details).plugin);
    if (via === "plugin") return t`The plugin ${plugin}`;
    const name = actorName ?? members.find(([id]) => id === actorId)?.[1] ?? t`Somebody`;
    return actorId ? <span><bdi>{name}</bdi> {(via === "token" || via === "agent") && `(${channels()[via]})`}</span> : channels()[via];
  }
  const day = (name: "from" | "to", label: string) => (
    <label className="flex items-center gap-2 text-soft">{label}<input type="date" className="control w-auto" defaultValue={where[name]} onChange={(event) => change({ [name]: event.target.value })} /></label>
  );
  return (
    <>
      <Bar>
        <ChoiceFilter name="kind" label={t`Kind`} choices={[["", t`Any kind`], ...namedChoices(subjects())]} />
        <ChoiceFilter name="who" label={t`Who`} choices={[["", t`Anybody`], ["agent", t`Any agent`], ...members]} />
        <ChoiceFilter name="collection" label={t`Collection`} choices={[["", t`Any collection`], ...collections]} />
        <ScopeFilter />
        <div className="flex flex-wrap gap-x-3 gap-y-2">{day("from", t`From`)}{day("to", t`Until`)}</div>
        {where.item && <Button onClick={() => change({ item: undefined })}><Trans>Show all</Trans></Button>}
      </Bar>
      <Table
        label={t`Audit log`}
        listing={listing}
        empty={<Trans>Nothing found.</Trans>}
        nameOf={describe}
        columns={[[t`What happened`, describe], [t`To what`, (record) => <Target record={record} />], [t`Who`, actorOf], [t`Time`, ({ createdAt }) => <When exact instant={createdAt} />]]}
        actions={(record) => [
          { label: t`Details`, run: () => show(describe(record), <Copyable label={t`Details`} text={JSON.stringify(record, null, 2)} />) },
          { label: t`All that happened to it`, run: () => change({ item: record.targetId }) },
        ]}
      />
    </>
  );
}
