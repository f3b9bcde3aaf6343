import { useLingui } from "@lingui/react/macro";
import { useState } from "react";
import { queries } from "~/api/queries";
import type { MediaItem } from "~/api/types";
import { Dialog } from "~/ui/Dialog";
import { fileQuery, type Shelf } from "./files";
import { Library } from "./Library";

export function MediaPicker({ types, onPick, onClose }: { types: string[]; onPick: (item: MediaItem) => void; onClose: () => void }) {
  const { t } = useLingui();
  const [shelf, setShelf] = useState<Shelf>({});
  function pick(item: MediaItem) {
    queries.setQueryData(fileQuery(item.id).queryKey, item);
    onClose();
    onPick(item);
  }
  return (
    <Dialog title={t`Choose from the library`} size="large" onClose={onClose}>
      <Library shelf={shelf} onShelf={(change) => setShelf({ ...shelf, ...change })} onOpen={pick} picks={types} />
    </Dialog>
  );
}
