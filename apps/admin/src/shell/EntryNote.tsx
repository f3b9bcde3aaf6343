import { useWorkspace } from "~/api/workspace";
import { Status } from "~/ui/Status";

/** What tells an entry from others of the same title. */
export function EntryNote({ entry }: { entry: { collection: string; locale: string; status: string; hasDraft?: boolean } }) {
  const { collections, defaultLocale } = useWorkspace();
  return (
    <>
      <bdi className="max-sm:hidden">{collections.find(({ slug }) => slug === entry.collection)?.labelSingular}</bdi>
      {entry.locale !== defaultLocale && <span className="uppercase">{entry.locale}</span>}
      <Status status={entry.status} edited={entry.hasDraft} />
    </>
  );
}
