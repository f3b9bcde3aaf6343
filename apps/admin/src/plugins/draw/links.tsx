import { Download as DownloadIcon, ExternalLink } from "lucide-react";
import { useState } from "react";
import { fetchFile } from "~/api/client";
import { saveFile } from "~/lib/download";
import { Button, buttonClass } from "~/ui/Button";
import { complain } from "~/ui/toasts";
import type { Download, Link } from "../kit/elements";
import { useView } from "./context";

export function LinkButton({ link: { label, url } }: { link: Link }) {
  return <a href={url} target="_blank" rel="noopener noreferrer" className={`${buttonClass()} max-w-full justify-self-start`}><bdi>{label}</bdi><ExternalLink /></a>;
}

export function DownloadButton({ download: { label, route, query } }: { download: Download }) {
  const { place } = useView();
  const [busy, setBusy] = useState(false);
  function save() {
    setBusy(true);
    void fetchFile(`/api/plugins/${place.pluginId}/${route}?${new URLSearchParams(query)}`).then(saveFile, complain).finally(() => setBusy(false));
  }
  return <Button busy={busy} className="max-w-full justify-self-start" onClick={save}><DownloadIcon /><bdi>{label}</bdi></Button>;
}
