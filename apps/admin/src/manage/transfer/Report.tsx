import { t } from "@lingui/core/macro";
import { Trans } from "@lingui/react/macro";
import type { Schemas } from "~/api/types";
import { useRegion } from "~/i18n/useRegion";
import { Status, Title } from "~/ui/Status";
import { Tag } from "~/ui/Tag";
import { Code } from "../parts/bits";
import { Table } from "../parts/Table";

const heading = "pt-3 font-semibold";

export function Report({ report }: { report: Schemas["Report"] }) {
  const region = useRegion();
  const tallies: [string, Schemas["Tally"]][] = [
    [t`Entries`, report.entries], [t`Files`, report.media], [t`Comments`, report.comments], [t`Collections`, report.collections], [t`Fields`, report.fields],
    [t`Block types`, report.blockTypes], [t`Relations`, report.relations], [t`Taxonomies`, report.taxonomies], [t`Terms`, report.terms], [t`Bylines`, report.bylines],
    [t`Menus`, report.menus], [t`Redirects`, report.redirects], [t`Sections`, report.sections], [t`Widgets`, report.widgetAreas], [t`Members`, report.members], [t`Settings`, report.settings],
  ];
  return (
    <>
      <h3 className={heading}>{report.dryRun ? t`What will be imported` : t`What was imported`}</h3>
      <dl className="grid grid-cols-[repeat(auto-fill,minmax(8rem,1fr))] gap-3 rounded-lg bg-side p-3">
        {tallies.filter(([, tally], index) => index === 0 || tally.created + tally.existing > 0).map(([label, { created, existing }]) => {
          const count = existing.toLocaleString(region);
          return (
            <div key={label}>
              <dt className="text-small text-soft">{label}</dt>
              <dd><b className="text-lead font-semibold">{created.toLocaleString(region)}</b> {existing > 0 && <span className="block text-small text-soft">{t`Already here: ${count}`}</span>}</dd>
            </div>
          );
        })}
      </dl>
      {report.notImported.length > 0 && <h3 className={heading}><Trans>Left out, or changed</Trans></h3>}
      <ul lang="en" dir="ltr" className="empty:hidden">
        {report.notImported.map((omission) => <Line key={omission.what + omission.reason} {...omission} />)}
      </ul>
      {report.dryRun && report.samples && (
        <>
          <h3 className={heading}><Trans>The first entries</Trans></h3>
          <Table
            label={t`The first entries`}
            listing={{ rows: report.samples.map((sample, id) => ({ ...sample, id })) }}
            empty=""
            nameOf={({ title }) => title}
            columns={[[t`Title`, ({ title }) => <Title>{title}</Title>], [t`Slug`, ({ collection, slug }) => <Code>{collection}/{slug || "…"}</Code>], [t`Status`, ({ status }) => <Status status={status} />]]}
          />
        </>
      )}
    </>
  );
}

function Line({ what, count, reason, names }: Schemas["Omission"]) {
  const said = <><span className="font-medium">{what}</span> <Tag>{count}</Tag> <span className="text-soft">{reason}</span></>;
  return (
    <li className="border-b py-2 wrap-anywhere">
      {names ? (
        <details>
          <summary className="cursor-pointer">{said}</summary>
          <ul className="grid gap-0.5 ps-4 pt-1 text-small text-soft">{names.map((name) => <li key={name}><bdi>{name}</bdi></li>)}</ul>
        </details>
      ) : said}
    </li>
  );
}
