import { Trans, useLingui } from "@lingui/react/macro";
import { useQuery } from "@tanstack/react-query";
import { Ellipsis, Folder, FolderPlus, Pencil, Trash2 } from "lucide-react";
import { useState } from "react";
import { api } from "~/api/client";
import { useWorkspace } from "~/api/workspace";
import { Button, IconButton } from "~/ui/Button";
import { FormDialog } from "~/ui/Dialog";
import { TextField } from "~/ui/Field";
import { Menu, MenuItem } from "~/ui/Menu";
import { foldersQuery, refreshMedia } from "./files";

export function Folders({ current = "", onChoose, manage }: { current?: string; onChoose: (folder: string) => void; manage: boolean }) {
  const { t } = useLingui();
  const mayManage = useWorkspace().permissions.includes("media:edit_any") && manage;
  const folders = useQuery(foldersQuery).data ?? [];
  const [task, setTask] = useState<"create" | "rename" | "delete">();
  const open = folders.find(({ id }) => id === current);
  const path = { folder: current };
  const close = () => setTask(undefined);

  async function save(name: string) {
    const { item } = await (task === "create" ? api("POST /api/media/folders", { body: { name } }) : api("PUT /api/media/folders/{folder}", { path, body: { name } }));
    await refreshMedia();
    onChoose(item.id);
  }
  async function remove() {
    await api("DELETE /api/media/folders/{folder}", { path });
    onChoose("");
    await refreshMedia();
  }

  if (folders.length === 0 && !mayManage) return null;
  return (
    <div role="group" aria-label={t`Folders`} className="flex flex-wrap items-center gap-1">
      <Button look="quiet" aria-pressed={current === ""} onClick={() => onChoose("")}><Trans>All files</Trans></Button>
      {folders.length > 0 && <Button look="quiet" aria-pressed={current === "unfiled"} onClick={() => onChoose("unfiled")}><Trans>In no folder</Trans></Button>}
      {folders.map(({ id, name }) => <Button key={id} look="quiet" className="max-w-56" aria-pressed={id === current} onClick={() => onChoose(id)}><Folder /><bdi className="truncate">{name}</bdi></Button>)}
      {mayManage && <Button look="quiet" className="ms-auto" onClick={() => setTask("create")}><FolderPlus /><Trans>New folder</Trans></Button>}
      {mayManage && open && (
        <Menu trigger={<IconButton icon={Ellipsis} label={t`Folder actions`} />}>
          <MenuItem icon={Pencil} onClick={() => setTask("rename")}><Trans>Rename the folder</Trans></MenuItem>
          <MenuItem icon={Trash2} danger onClick={() => setTask("delete")}><Trans>Delete the folder</Trans></MenuItem>
        </Menu>
      )}
      {task && task !== "delete" && (
        <FormDialog title={task === "create" ? t`New folder` : t`Rename the folder`} submitLabel={t`Save`} onSubmit={(typed) => save(typed("name"))} onClose={close}>
          <TextField label={t`Name`} name="name" dir="auto" defaultValue={task === "rename" ? open?.name : ""} required />
        </FormDialog>
      )}
      {task === "delete" && (
        <FormDialog title={t`Delete the folder`} submitLabel={t`Delete`} danger onSubmit={remove} onClose={close}><p><Trans>Its files stay in the library.</Trans></p></FormDialog>
      )}
    </div>
  );
}
