import { useLingui } from "@lingui/react/macro";
import { X } from "lucide-react";
import { useState } from "react";
import type { MediaItem } from "~/api/types";
import { newKey } from "~/lib/json";
import { IconButton } from "~/ui/Button";
import { Explanation } from "~/ui/Notice";
import { upload, uploading } from "./files";

interface Transfer {
  key: string;
  file: File;
  share: number;
  error?: unknown;
}

const atOnce = 3;

/** Uploads files a few at a time. `progress` shows each until it has arrived, or its failure is dismissed. */
export function useUploads() {
  const [transfers, setTransfers] = useState<Transfer[]>([]);
  const update = (key: string, change: Partial<Transfer>) => setTransfers((all) => all.map((transfer) => (transfer.key === key ? { ...transfer, ...change } : transfer)));
  const drop = (key: string) => setTransfers((all) => all.filter((transfer) => transfer.key !== key));

  /** Answers with those that arrived, in the order given. */
  async function start(files: File[], folderId?: string): Promise<MediaItem[]> {
    const batch = files.map((file) => ({ key: newKey(), file, share: 0 }));
    const waiting = batch.values();
    const arrived = new Map<string, MediaItem>();
    setTransfers((all) => [...all, ...batch]);
    async function takeTurns() {
      for (const { key, file } of waiting) {
        await upload(file, folderId, (share) => update(key, { share })).then(
          (item) => arrived.set(key, item) && drop(key),
          (error: unknown) => update(key, { error }),
        );
      }
    }
    uploading.set(uploading.get() + 1);
    await Promise.all(Array.from({ length: atOnce }, takeTurns));
    uploading.set(uploading.get() - 1);
    return batch.flatMap(({ key }) => arrived.get(key) ?? []);
  }
  return { start, progress: <Progress transfers={transfers} onDismiss={drop} /> };
}

function Progress({ transfers, onDismiss }: { transfers: Transfer[]; onDismiss: (key: string) => void }) {
  const { t } = useLingui();
  if (transfers.length === 0) return null;
  return (
    <ul aria-label={t`Uploads`} className="grid grid-cols-1 gap-1">
      {transfers.map(({ key, file, share, error }) => (
        <li key={key} className={`flex min-h-9 items-center gap-3 rounded-md px-3 ${error ? "bg-bad-tint text-bad" : "bg-tint"}`}>
          <bdi className="w-1/3 shrink-0 truncate font-medium">{file.name}</bdi>
          {error ? (
            <>
              <span role="alert" className="grow py-1"><Explanation error={error} /></span>
              <IconButton icon={X} label={t`Dismiss`} onClick={() => onDismiss(key)} />
            </>
          ) : (
            <progress aria-label={file.name} value={share} className="h-2 grow accent-accent" />
          )}
        </li>
      ))}
    </ul>
  );
}
