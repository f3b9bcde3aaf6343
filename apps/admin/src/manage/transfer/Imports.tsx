import { t } from "@lingui/core/macro";
import { Trans } from "@lingui/react/macro";
import { useMutation } from "@tanstack/react-query";
import { Upload } from "lucide-react";
import { useState } from "react";
import { api, send } from "~/api/client";
import { useWorkspace } from "~/api/workspace";
import { warn } from "~/forms/dialogs";
import { FileButton } from "~/media/ChooseFiles";
import { Problem } from "~/ui/Notice";
import { When } from "~/ui/Status";
import { useWhere } from "../parts/address";
import { Bar, ItemLink } from "../parts/bits";
import { useListing } from "../parts/listing";
import { Table } from "../parts/Table";
import { formatNames, type Import, isBusy, isRows, Standing } from "./vocabulary";
import { Wizard } from "./Wizard";

export function Imports() {
  const [{ item }] = useWhere();
  return item ? <Wizard key={item} id={item} /> : <History />;
}

function History() {
  const [, change] = useWhere();
  const { collections } = useWorkspace();
  const listing = useListing(["imports"], () => api("GET /api/imports"), (rows) => rows.some(isBusy));
  const [share, setShare] = useState(0);
  const upload = useMutation({
    async mutationFn(file: File) {
      const form = new FormData();
      form.set("file", file);
      const { item } = await send("POST /api/imports", undefined, form, setShare);
      const collection = isRows(item) ? collections.find(({ slug }) => file.name.toLowerCase().startsWith(slug))?.slug : undefined;
      if (collection || !isRows(item)) await api("POST /api/imports/{import}/preview", { path: { import: item.id }, body: { collection } });
      return item.id;
    },
  });
  function remove({ id, filename: name }: Import) {
    warn({ title: t`Delete ${name}?`, loss: t`Its file and its report will be gone. What it imported stays.`, run: () => api("DELETE /api/imports/{import}", { path: { import: id } }) });
  }
  return (
    <>
      <Bar about={<Trans>Bring in a WordPress or Ghost export, a spreadsheet, an EmDash seed or the archive of a site. You see a preview first, and no entry is overwritten.</Trans>}>
        <FileButton look="primary" busy={upload.isPending} onFiles={([file]) => file && upload.mutate(file, { onSuccess: (id) => change({ item: id }) })}><Upload /><Trans>Choose a file</Trans></FileButton>
      </Bar>
      {upload.isPending && <progress aria-label={upload.variables.name} value={share} className="h-2 w-full accent-accent" />}
      <Problem error={upload.error} />
      <Table
        label={t`Imports`}
        listing={listing}
        empty={<Trans>Nothing has been imported yet.</Trans>}
        nameOf={({ filename }) => filename}
        columns={[
          [t`File`, ({ id, filename }) => <ItemLink where={{ item: id }}>{filename}</ItemLink>],
          [t`Format`, ({ format }) => formatNames()[format]],
          [t`Status`, (row) => <Standing of={row} />],
          [t`Entries`, ({ report }) => !report.dryRun && report.entries.created],
          [t`Time`, ({ updatedAt }) => <When instant={updatedAt} />],
        ]}
        actions={(row) => [{ label: t`Delete`, danger: true, run: () => remove(row) }]}
      />
    </>
  );
}
