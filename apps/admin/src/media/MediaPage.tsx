import { useLingui } from "@lingui/react/macro";
import { getRouteApi } from "@tanstack/react-router";
import { queries } from "~/api/queries";
import type { MediaItem } from "~/api/types";
import { Page } from "~/ui/Page";
import { FileDetails } from "./FileDetails";
import { fileQuery, type Shelf } from "./files";
import { Library } from "./Library";

const route = getRouteApi("/member/shell/media");

export function MediaPage() {
  const { t } = useLingui();
  const { file, ...shelf } = route.useSearch();
  const navigate = route.useNavigate();
  const change = (next: Shelf & { file?: string }) => void navigate({ search: (now) => ({ ...now, ...next }), replace: "q" in next, resetScroll: false });
  function open(item: MediaItem) {
    queries.setQueryData(fileQuery(item.id).queryKey, item);
    change({ file: item.id });
  }
  return (
    <Page title={t`Media`}>
      <Library shelf={shelf} onShelf={change} onOpen={open} />
      {file && <FileDetails key={file} id={file} onClose={() => change({ file: undefined })} />}
    </Page>
  );
}
