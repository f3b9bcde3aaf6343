import { t } from "@lingui/core/macro";
import { Trans } from "@lingui/react/macro";
import { Download } from "lucide-react";
import { useWorkspace } from "~/api/workspace";
import { download, downloadRows, rowFormats } from "~/lib/download";
import { Button } from "~/ui/Button";
import { Section } from "../parts/bits";
import { Table } from "../parts/Table";

export function Export() {
  const { collections } = useWorkspace();
  return (
    <>
      <Section title={t`Site archive`} action={<Button look="primary" onClick={() => download("/api/export")}><Download /><Trans>Download the archive</Trans></Button>}>
        <p className="text-soft"><Trans>The whole site, with its files, its history and who its members are, for another Pilcrow. It holds no passwords, tokens or webhooks.</Trans></p>
      </Section>
      <Section title={t`EmDash seed`} action={<Button onClick={() => download("/api/export?format=seed")}><Download /><Trans>Download the seed</Trans></Button>}>
        <p className="text-soft"><Trans>The content model and the entries, for EmDash. It has no comments, schedules or history, and EmDash knows nothing of private fields.</Trans></p>
      </Section>
      <Section title={t`Spreadsheets`}>
        <p className="text-soft"><Trans>One collection, a row for each entry. Published entries have their live values.</Trans></p>
        <Table
          label={t`Spreadsheets`}
          listing={{ rows: collections }}
          empty={<Trans>There are none yet.</Trans>}
          nameOf={({ label }) => label}
          keyOf={({ slug }) => slug}
          columns={[
            [t`Collection`, ({ label }) => <bdi>{label}</bdi>],
            [t`Download`, ({ slug }) => <span className="flex flex-wrap gap-x-4">{rowFormats.map(([format, name]) => <button key={format} type="button" className="link" onClick={() => downloadRows(slug, format)}><bdi>{name}</bdi></button>)}</span>],
          ]}
        />
      </Section>
    </>
  );
}
