import { Trans, useLingui } from "@lingui/react/macro";
import { keepPreviousData, useInfiniteQuery } from "@tanstack/react-query";
import { ImagePlus, SearchX, Upload } from "lucide-react";
import { api } from "~/api/client";
import type { MediaItem } from "~/api/types";
import { useWorkspace } from "~/api/workspace";
import { Button } from "~/ui/Button";
import { Select } from "~/ui/Field";
import { LiveSearch } from "~/ui/LiveSearch";
import { Problem } from "~/ui/Notice";
import { Empty } from "~/ui/Page";
import { DropArea, FileButton } from "./ChooseFiles";
import type { Shelf } from "./files";
import { Folders } from "./Folders";
import { Thumbnail } from "./Thumbnail";
import { useUploads } from "./uploads";

interface Props {
  shelf: Shelf;
  onShelf: (change: Shelf) => void;
  onOpen: (item: MediaItem) => void;
  /** Makes it a picker of these types, or of any with none. A single upload is picked at once. */
  picks?: string[];
}

export function Library({ shelf, onShelf, onOpen, picks }: Props) {
  const { t } = useLingui();
  const mayUpload = useWorkspace().permissions.includes("media:upload");
  const uploads = useUploads();
  const query = { q: shelf.q, folderId: shelf.folder, mimeType: picks?.join(",") ?? shelf.kind, limit: 60 };
  const pages = useInfiniteQuery({
    queryKey: ["media", "list", query],
    queryFn: ({ pageParam: cursor, signal }) => api("GET /api/media", { query: { ...query, cursor }, signal }),
    initialPageParam: "",
    getNextPageParam: ({ nextCursor }) => nextCursor,
    placeholderData: keepPreviousData,
  });
  const items = pages.data?.pages.flatMap((page) => page.items);
  async function add(files: File[]) {
    const [first] = await uploads.start(files, shelf.folder === "unfiled" ? undefined : shelf.folder);
    if (picks && first && files.length === 1 && (picks.length === 0 || picks.some((type) => first.mimeType.startsWith(type)))) onOpen(first);
  }
  const kinds = { "": t`Any kind`, "image/": t`Images`, "video/": t`Video`, "audio/": t`Audio`, "application/pdf": t`Documents` };
  return (
    <DropArea onFiles={mayUpload ? add : undefined} className="grid min-h-[60vh] grid-cols-1 content-start gap-4">
      <div className="flex flex-wrap gap-2">
        <LiveSearch label={t`Search files`} words={shelf.q} onSearch={(q) => onShelf({ q })} className="me-auto w-full sm:w-72" />
        {!picks && (
          <Select aria-label={t`Kind`} value={shelf.kind ?? ""} onChange={(event) => onShelf({ kind: event.target.value })} className="max-sm:grow">
            {Object.entries(kinds).map(([kind, name]) => <option key={kind} value={kind}>{name}</option>)}
          </Select>
        )}
        {mayUpload && <FileButton look="primary" multiple accept={picks?.map((type) => type.replace(/\/$/, "/*")).join()} onFiles={add}><Upload /><Trans>Upload</Trans></FileButton>}
      </div>
      <Folders current={shelf.folder} onChoose={(folder) => onShelf({ folder })} manage={!picks} />
      {uploads.progress}
      <Problem error={pages.error} />
      {items?.length === 0 && (shelf.q || shelf.kind ? <Empty icon={SearchX} title={t`No file matches`} /> : (
        <Empty icon={ImagePlus} title={t`No files here yet`}><Trans>Drop images, video, audio or PDFs here, or choose Upload.</Trans></Empty>
      ))}
      <ul className="grid grid-cols-[repeat(auto-fill,minmax(9rem,1fr))] gap-4 empty:hidden">
        {items?.map((item) => (
          <li key={item.id}>
            <button type="button" className="group grid w-full grid-cols-1 gap-1.5 rounded-md text-start" onClick={() => onOpen(item)}>
              <Thumbnail item={item} width={480} className="aspect-4/3 w-full group-hover:opacity-85" />
              <span className="truncate text-small"><bdi>{item.filename}</bdi></span>
            </button>
          </li>
        ))}
      </ul>
      {pages.hasNextPage && <Button className="justify-self-center" busy={pages.isFetchingNextPage} onClick={() => pages.fetchNextPage()}><Trans>Show more</Trans></Button>}
    </DropArea>
  );
}
