import { useLingui } from "@lingui/react/macro";
import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { type NavigateOptions, useNavigate } from "@tanstack/react-router";
import { useCapability } from "~/api/capabilities";
import { api } from "~/api/client";
import { overviewQuery } from "~/api/queries";
import { useWorkspace } from "~/api/workspace";
import { useSearchWords } from "~/lib/useDebounced";
import { areasFor } from "~/manage/screens";
import { linkToPage, usePlaces } from "~/plugins/places";
import { Dialog } from "~/ui/Dialog";
import { Finder } from "~/ui/Finder";
import { Problem } from "~/ui/Notice";
import { Title } from "~/ui/Status";
import { EntryNote } from "./EntryNote";

/** Finds any entry by its title or slug, and by its text where that is searchable. */
function useEntriesMatching(q: string) {
  const hasSearch = Boolean(useCapability("search"));
  const titles = useQuery({ ...overviewQuery({ q, limit: 8 }), placeholderData: keepPreviousData });
  const texts = useQuery({
    queryKey: ["entries", "search", q],
    queryFn: ({ signal }) => api("GET /api/search", { query: { q, status: "all", limit: 8 }, signal }),
    enabled: hasSearch && q !== "",
  });
  const byTitle = titles.data ?? [];
  const byText = texts.data?.items.filter((hit) => !byTitle.some(({ id }) => id === hit.id)) ?? [];
  return { entries: [...byTitle, ...byText], searching: titles.isFetching || texts.isFetching, error: titles.error };
}

export function Palette({ onClose }: { onClose: () => void }) {
  const { t, i18n } = useLingui();
  const navigate = useNavigate();
  const { collections, permissions } = useWorkspace();
  const { typed, asked, finder } = useSearchWords();
  const { entries, searching, error } = useEntriesMatching(asked);
  const pages = usePlaces("page");
  const go = (place: NavigateOptions) => () => {
    onClose();
    void navigate(place);
  };
  const commands = [
    { label: t`Dashboard`, choose: go({ to: "/" }) },
    ...(permissions.includes("media:read") ? [{ label: t`Media`, choose: go({ to: "/media" }) }] : []),
    ...collections.flatMap(({ slug, label, labelSingular: kind = label }) => [
      { label, choose: go({ to: "/content/$collection", params: { collection: slug } }) },
      { label: t`New ${kind}`, choose: go({ to: "/content/$collection/$entry", params: { collection: slug, entry: "new" } }) },
    ]),
    ...areasFor(permissions).flatMap(({ screens }) => screens).map(({ name, label }) => ({ label: i18n._(label), choose: go({ to: "/manage/$screen", params: { screen: name } }) })),
    ...pages.map((page) => ({ label: page.title, note: <bdi>{page.pluginName}</bdi>, choose: go(linkToPage(page)) })),
  ];
  const findings = [
    ...commands.map((command, index) => ({ ...command, key: String(index) })).filter(({ label }) => typed && label.toLowerCase().includes(typed.toLowerCase())).slice(0, 5),
    ...entries.map((entry) => ({
      key: entry.id,
      label: <Title>{entry.title}</Title>,
      note: <EntryNote entry={entry} />,
      choose: go({ to: "/content/$collection/$entry", params: { collection: entry.collection, entry: entry.id } }),
    })),
  ];
  return (
    <Dialog title={t`Search`} size="medium" onClose={onClose}>
      <Finder label={t`Find an entry, or go somewhere`} findings={findings} {...finder(searching)} />
      <Problem error={error} />
    </Dialog>
  );
}
