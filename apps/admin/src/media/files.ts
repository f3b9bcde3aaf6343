import { queryOptions } from "@tanstack/react-query";
import { capability } from "~/api/capabilities";
import { api, send } from "~/api/client";
import { ApiError } from "~/api/errors";
import { queries, refresh } from "~/api/queries";
import type { MediaItem } from "~/api/types";
import { Store } from "~/lib/store";

/** Which files are shown. `folder` is an id or "unfiled", and `kind` a MIME type or its prefix. */
export interface Shelf {
  q?: string;
  folder?: string;
  kind?: string;
}

export const refreshMedia = (): Promise<void> => refresh({ queryKey: ["media"] });

export const foldersQuery = queryOptions({ queryKey: ["media", "folders"], queryFn: async () => (await api("GET /api/media/folders")).items });

export const fileQuery = (media: string) =>
  queryOptions({ queryKey: ["media", "file", media], queryFn: async () => (await api("GET /api/media/{media}", { path: { media } })).item, enabled: media !== "", staleTime: 30_000 });

export const isImage = ({ mimeType }: { mimeType: string }): boolean => mimeType.startsWith("image/");

/** The server's standard widths are always available. */
export const addressOf = ({ storageKey }: MediaItem, width?: 128 | 480 | 1280): string => `/api/media/file/${storageKey}${width ? `?w=${width}` : ""}`;

export function formWith(file: File, folderId?: string): FormData {
  if (file.size > Number(capability("media")?.maxBytes ?? Infinity)) throw new ApiError("PAYLOAD_TOO_LARGE", 413);
  const form = new FormData();
  if (folderId) form.set("folderId", folderId);
  form.set("file", file);
  return form;
}

export async function upload(file: File, folderId?: string, onProgress?: (share: number) => void): Promise<MediaItem> {
  const { item } = await send("POST /api/media", undefined, formWith(file, folderId), onProgress);
  queries.setQueryData(fileQuery(item.id).queryKey, item);
  void refreshMedia();
  return item;
}

/** How many batches of uploads are under way. */
export const uploading = new Store(0);

/** Waits until they have all ended, and been put where they were meant for. */
export async function uploadsEnded(): Promise<void> {
  while (uploading.get() > 0) await new Promise((resolve) => setTimeout(resolve, 100));
}
