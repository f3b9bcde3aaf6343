import { Trans, useLingui } from "@lingui/react/macro";
import { useQuery } from "@tanstack/react-query";
import { Link } from "@tanstack/react-router";
import { Download, PenLine, SearchX, Trash2 } from "lucide-react";
import { useState } from "react";
import type { Collection } from "~/api/types";
import { downloadRows, rowFormats } from "~/lib/download";
import { Button, buttonClass, IconButton } from "~/ui/Button";
import { Menu, MenuItem } from "~/ui/Menu";
import { Problem } from "~/ui/Notice";
import { Empty, Page } from "~/ui/Page";
import { useEntryActions } from "./actions";
import { BulkBar } from "./BulkBar";
import { useColumns } from "./columns";
import { Controls } from "./Controls";
import { EntryTable } from "./EntryTable";
import { NewEntryLink } from "./NewEntryLink";
import { Pager } from "./Pager";
import { listQuery, listRoute, useView } from "./view";

export function ListPage() {
  const { t } = useLingui();
  const { collection } = listRoute.useRouteContext();
  const [view] = useView();
  const inTrash = Boolean(view.trash);
  const columns = useColumns(collection, inTrash);
  const list = useQuery(listQuery(collection.slug, view, columns.shown.some(({ id }) => id === "translations")));
  const [selection, setSelection] = useState<string[]>([]);
  const actions = useEntryActions(collection, setSelection);
  const entries = list.data?.items ?? [];
  // Only what is on screen is acted on.
  const selected = entries.filter(({ id }) => selection.includes(id));
  const { label } = collection;
  const links = inTrash ? (
    <Link to="." search={{}} activeOptions={{ exact: true }} className={buttonClass()}><Trans>Back to {label}</Trans></Link>
  ) : (
    <>
      <Menu trigger={<IconButton icon={Download} label={t`Export`} />}>
        {rowFormats.map(([format, name]) => <MenuItem key={format} onClick={() => downloadRows(collection.slug, format)}><bdi>{name}</bdi></MenuItem>)}
      </Menu>
      <Link to="." search={{ trash: "1" }} className={buttonClass("quiet")}><Trash2 /><Trans>Trash</Trans></Link>
      <NewEntryLink collection={collection} locale={view.locale} />
    </>
  );
  return (
    <Page title={inTrash ? t`${label} in the trash` : label} actions={links}>
      {selected.length > 0 ? <BulkBar entries={selected} actions={actions} onClear={() => setSelection([])} /> : <Controls collection={collection} columns={columns} />}
      {actions.outcome}
      <Problem error={list.error} actions={<Button onClick={() => list.refetch()}><Trans>Try again</Trans></Button>} />
      {entries.length > 0 && (
        <EntryTable collection={collection} entries={entries} columns={columns.shown} selection={selection} onSelect={setSelection} actions={actions} stale={list.isPlaceholderData} />
      )}
      {list.data?.total === 0 && <NoEntries collection={collection} />}
      {list.data && list.data.total > 0 && <Pager total={list.data.total} />}
    </Page>
  );
}

function NoEntries({ collection }: { collection: Collection }) {
  const { t } = useLingui();
  const [{ trash, sort, page: _, ...filters }] = useView();
  if (Object.values(filters).some(Boolean)) {
    const showAll = <Link to="." search={{ trash, sort }} activeOptions={{ exact: true }} className={buttonClass()}><Trans>Show all</Trans></Link>;
    return <Empty icon={SearchX} title={t`No entry matches`} action={showAll}><Trans>This search looks at titles and slugs.</Trans></Empty>;
  }
  if (trash) return <Empty icon={Trash2} title={t`The trash is empty`}><Trans>What you delete waits here, and can be brought back.</Trans></Empty>;
  return (
    <Empty icon={PenLine} title={t`Write the first entry`} action={<NewEntryLink collection={collection} quiet />}>
      <Trans>It saves itself as you type, and nobody outside your team sees it until you publish.</Trans>
    </Empty>
  );
}
