import { t } from "@lingui/core/macro";
import { Trans } from "@lingui/react/macro";
import { api } from "~/api/client";
import type { Schemas } from "~/api/types";
import { perform, warn } from "~/forms/dialogs";
import { Button } from "~/ui/Button";
import { When } from "~/ui/Status";
import { Tag } from "~/ui/Tag";
import { Code, Section } from "../parts/bits";
import { useListing } from "../parts/listing";
import { Table } from "../parts/Table";

const route = "/api/auth/sessions";

// Each browser names those before it, so the order matters.
const browsers = [["Edg/", "Edge"], ["Firefox/", "Firefox"], ["Chrome/", "Chrome"], ["Safari/", "Safari"]];
const systems = [["Android", "Android"], ["iPhone", "iOS"], ["iPad", "iPadOS"], ["Mac", "macOS"], ["Windows", "Windows"], ["Linux", "Linux"]];

function nameOf({ userAgent, kind }: Schemas["OwnSession"]): string {
  const known = [browsers, systems].flatMap((names) => names.find(([sign = ""]) => userAgent.includes(sign))?.[1] ?? []);
  return kind === "device" ? t`A connected device` : known.join(", ") || userAgent.slice(0, 60) || t`A browser`;
}

export function Sessions() {
  const listing = useListing(["sessions"], () => api(`GET ${route}`));
  const endOthers = () => warn({ title: t`End all other sessions`, submitLabel: t`Sign out`, loss: t`Every other browser and device will have to sign in again.`, run: () => api(`DELETE ${route}`) });
  return (
    <Section title={t`Where you are signed in`} action={listing.rows?.some(({ current }) => !current) && <Button onClick={endOthers}><Trans>End all other sessions</Trans></Button>}>
      <Table
        label={t`Where you are signed in`}
        listing={listing}
        empty={<Trans>Nothing found.</Trans>}
        nameOf={nameOf}
        columns={[
          [t`Device`, (session) => <><bdi>{nameOf(session)}</bdi> {session.current && <Tag tone="good"><Trans>This one</Trans></Tag>}</>],
          [t`Address`, ({ address }) => <Code>{address}</Code>],
          [t`Last used`, ({ lastUsedAt }) => <When instant={lastUsedAt} />],
        ]}
        actions={({ id: session, current }) => [!current && { label: t`Sign out`, run: () => perform(api(`DELETE ${route}/{session}`, { path: { session } })) }]}
      />
    </Section>
  );
}
