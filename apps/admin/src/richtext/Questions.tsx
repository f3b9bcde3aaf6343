import { Trans, useLingui } from "@lingui/react/macro";
import { keepPreviousData, useQuery } from "@tanstack/react-query";
import type { Editor } from "@tiptap/core";
import { useState } from "react";
import { RewriteSelection } from "~/ai/controls";
import { api } from "~/api/client";
import { overviewQuery } from "~/api/queries";
import { asText } from "~/lib/json";
import { useSearchWords } from "~/lib/useDebounced";
import { MediaPicker } from "~/media/MediaPicker";
import { EntryNote } from "~/shell/EntryNote";
import { Button } from "~/ui/Button";
import { Dialog, FormDialog } from "~/ui/Dialog";
import { TextField } from "~/ui/Field";
import { Finder } from "~/ui/Finder";
import { Problem } from "~/ui/Notice";
import { Title } from "~/ui/Status";
import type { Question } from "./commands";
import { imageBlock, insertObjects } from "./images";
import { toDocument } from "./read";

interface Props {
  editor: Editor;
  onClose: () => void;
}

/** The dialog for what a command needs to know. */
export function Questions({ question, editor, onClose }: Props & { question: Question }) {
  const { t } = useLingui();
  switch (question) {
    case "link":
      return <LinkDialog editor={editor} onClose={onClose} />;
    case "rewrite":
      return <RewriteSelection editor={editor} onClose={onClose} />;
    case "section":
      return <SectionDialog editor={editor} onClose={onClose} />;
    case "image":
      return <MediaPicker types={["image/"]} onPick={(item) => insertObjects(editor, [imageBlock(item)])} onClose={onClose} />;
    case "embed":
      return (
        <FormDialog title={t`Embed`} submitLabel={t`Insert`} onSubmit={async (typed) => insertObjects(editor, [{ _type: "embed", url: typed("url") }])} onClose={onClose}>
          <TextField label={t`Address`} hint={t`A video, a post or a map. Your site decides how to show it.`} name="url" type="url" pattern="https?://.+" dir="ltr" placeholder="https://" required />
        </FormDialog>
      );
  }
}

/** What somebody means by the text, if it is an address at all. */
function asAddress(text: string): string | undefined {
  if (/^(https?:\/\/|mailto:|tel:|\/|#)\S*$/i.test(text)) return text;
  if (/^[^\s@/:]+@[^\s@]+\.[^\s@]+$/.test(text)) return `mailto:${text}`;
  return /^[^\s./:]+(\.[^\s./:]+)+(:\d+)?([/?#]\S*)?$/.test(text) ? `https://${text}` : undefined;
}

function LinkDialog({ editor, onClose }: Props) {
  const { t } = useLingui();
  const [current] = useState(() => asText(editor.getAttributes("link").href));
  const { typed, asked, finder } = useSearchWords(current);
  const address = asAddress(typed);
  const entries = useQuery({ ...overviewQuery({ q: asked, limit: 6 }), placeholderData: keepPreviousData });
  function link(href: string, text: string) {
    onClose();
    const chain = editor.chain().focus();
    if (editor.state.selection.empty && !current) chain.insertContent({ type: "text", text, marks: [{ type: "link", attrs: { href } }] }).unsetMark("link").run();
    else chain.extendMarkRange("link").setLink({ href }).run();
  }
  function unlink() {
    onClose();
    editor.chain().focus().extendMarkRange("link").unsetLink().run();
  }
  const findings = address
    ? [{ key: "address", label: <Trans>Link to <bdi>{address}</bdi></Trans>, choose: () => link(address, typed) }]
    : (entries.data ?? []).map((entry) => ({ key: entry.id, label: <Title>{entry.title}</Title>, note: <EntryNote entry={entry} />, choose: () => link(entry.path, entry.title || entry.path) }));
  return (
    <Dialog title={t`Link`} size="medium" onClose={onClose}>
      <Finder label={t`Paste an address, or find an entry`} findings={findings} {...finder(entries.isFetching)} />
      {current && <Button className="justify-self-start" onClick={unlink}><Trans>Remove the link</Trans></Button>}
    </Dialog>
  );
}

function SectionDialog({ editor, onClose }: Props) {
  const { t } = useLingui();
  const { asked: search, finder } = useSearchWords();
  const sections = useQuery({ queryKey: ["sections", search], queryFn: () => api("GET /api/sections", { query: { search, limit: 20 } }), placeholderData: keepPreviousData });
  function insert(content: unknown) {
    onClose();
    editor.chain().focus().insertContent(toDocument(editor.schema, content).content).run();
  }
  const findings = sections.data?.items.map(({ id, title, content }) => ({ key: id, label: <bdi>{title}</bdi>, choose: () => insert(content) })) ?? [];
  return (
    <Dialog title={t`Section`} size="medium" onClose={onClose}>
      <p className="text-soft"><Trans>A section is text that your site keeps ready. You get a copy, which you can change.</Trans></p>
      <Finder label={t`Search by title`} findings={findings} {...finder(sections.isFetching)} />
      <Problem error={sections.error} />
    </Dialog>
  );
}
