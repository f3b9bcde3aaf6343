import { Trans, useLingui } from "@lingui/react/macro";
import { useMutation, useQuery } from "@tanstack/react-query";
import { Download, Replace, Trash2 } from "lucide-react";
import { useState } from "react";
import { SuggestAltText } from "~/ai/controls";
import { api, send } from "~/api/client";
import type { MediaItem } from "~/api/types";
import { useWorkspace } from "~/api/workspace";
import { useRegion } from "~/i18n/useRegion";
import { formatSize } from "~/lib/format";
import { Button, buttonClass } from "~/ui/Button";
import { Dialog, FormDialog } from "~/ui/Dialog";
import { Labelled, Select, TextField } from "~/ui/Field";
import { Form } from "~/ui/Form";
import { Problem } from "~/ui/Notice";
import { FileButton } from "./ChooseFiles";
import { addressOf, fileQuery, foldersQuery, formWith, isImage, refreshMedia } from "./files";
import { FocalPoint, type Point } from "./FocalPoint";
import { Thumbnail } from "./Thumbnail";
import { Usage } from "./Usage";

export function FileDetails({ id, onClose }: { id: string; onClose: () => void }) {
  const { t } = useLingui();
  const { data: item, error } = useQuery(fileQuery(id));
  return <Dialog title={item?.filename ?? t`File`} size="large" onClose={onClose}>{item ? <Details item={item} onClose={onClose} /> : <Problem error={error} />}</Dialog>;
}

function Details({ item, onClose }: { item: MediaItem; onClose: () => void }) {
  const { t } = useLingui();
  const region = useRegion();
  const { me, permissions } = useWorkspace();
  const folders = useQuery(foldersQuery).data ?? [];
  const [moved, setMoved] = useState<Point>();
  const [folderId, setFolderId] = useState(item.folderId ?? "");
  const [alt, setAlt] = useState(item.alt ?? "");
  const [deleting, setDeleting] = useState(false);
  const path = { media: item.id };
  const mayEdit = permissions.includes("media:edit_any") || (permissions.includes("media:edit_own") && item.authorId === me.id);
  const replacement = useMutation({ mutationFn: async (file: File) => send("PUT /api/media/{media}/replace", path, formWith(file)), onSuccess: refreshMedia });

  async function finish(change: Promise<unknown>) {
    await change;
    onClose();
    void refreshMedia();
  }
  function save(typed: (name: string) => string) {
    const labels = { filename: typed("filename"), caption: typed("caption") || null, folderId: folderId || null };
    return finish(api("PUT /api/media/{media}", { path, body: { ...labels, ...(isImage(item) && { alt: typed("alt") || null }), ...(moved && { focalX: moved.x, focalY: moved.y }) } }));
  }

  const inputs = (
    <fieldset disabled={!mayEdit} className="grid grid-cols-1 gap-4">
      {isImage(item) && (
        <Labelled label={t`Alternative text`} hint={t`Describe it for somebody who cannot see it.`}>
          {(tie) => (
            <div className="flex items-center gap-1">
              <input {...tie} className="control" name="alt" dir="auto" value={alt} onChange={(event) => setAlt(event.target.value)} />
              {mayEdit && <SuggestAltText item={item} value={alt} onChange={setAlt} />}
            </div>
          )}
        </Labelled>
      )}
      <TextField label={t`Caption`} name="caption" dir="auto" defaultValue={item.caption ?? ""} />
      <TextField label={t`File name`} name="filename" dir="auto" defaultValue={item.filename} required />
      <Labelled label={t`Folder`}>
        {(tie) => (
          <Select {...tie} value={folderId} onChange={(event) => setFolderId(event.target.value)}>
            <option value="">{t`In no folder`}</option>
            {folders.map(({ id, name }) => <option key={id} value={id}>{name}</option>)}
          </Select>
        )}
      </Labelled>
    </fieldset>
  );
  return (
    <div className="grid grid-cols-1 items-start gap-8 md:grid-cols-[minmax(0,1fr)_20rem]">
      <div className="grid grid-cols-1 gap-5">
        {isImage(item) ? (
          <FocalPoint address={addressOf(item, 1280)} point={moved ?? { x: item.focalX ?? 0.5, y: item.focalY ?? 0.5 }} onChange={mayEdit ? setMoved : undefined} />
        ) : <Thumbnail item={item} width={480} className="h-48" />}
        <Usage media={item.id} />
      </div>
      <div className="grid grid-cols-1 gap-4">
        {mayEdit ? <Form submitLabel={t`Save`} onSubmit={save}>{inputs}</Form> : inputs}
        <p className="flex flex-wrap gap-x-3 border-t pt-4 text-small text-soft">
          <bdi>{item.mimeType}</bdi>
          <bdi>{formatSize(item.size, region)}</bdi>
          {item.width && <bdi dir="ltr">{item.width} × {item.height}</bdi>}
        </p>
        <Problem error={replacement.error} />
        <div className="-mx-3 flex flex-wrap">
          <a href={addressOf(item)} download={item.filename} className={buttonClass("quiet")}><Download /><Trans>Download</Trans></a>
          {mayEdit && <FileButton look="quiet" busy={replacement.isPending} onFiles={([file]) => file && replacement.mutate(file)}><Replace /><Trans>Replace</Trans></FileButton>}
          {mayEdit && <Button look="quiet" onClick={() => setDeleting(true)}><Trash2 /><Trans>Delete</Trans></Button>}
        </div>
      </div>
      {deleting && (
        <FormDialog title={t`Delete for good?`} submitLabel={t`Delete for good`} danger onSubmit={() => finish(api("DELETE /api/media/{media}", { path }))} onClose={() => setDeleting(false)}>
          <p><Trans>The file disappears from every entry that shows it. This cannot be undone.</Trans></p>
          <Usage media={item.id} />
        </FormDialog>
      )}
    </div>
  );
}
