import { Trans, useLingui } from "@lingui/react/macro";
import { useQuery } from "@tanstack/react-query";
import { NodeViewWrapper, type ReactNodeViewProps, useEditorState } from "@tiptap/react";
import { Globe, Puzzle } from "lucide-react";
import { SuggestAltText } from "~/ai/controls";
import { hasCode } from "~/api/errors";
import { asFields, asText, type Fields } from "~/lib/json";
import { addressOf, fileQuery } from "~/media/files";

interface Props {
  locale: string;
  block: Fields;
  /** The attributes of an input for one of the block's texts. */
  textOf: (name: string) => { readOnly: boolean; onChange: (event: { target: { value: string } }) => void };
}

const card = "flex items-center gap-3 rounded-lg border bg-side px-4 py-3";
const line = "w-full min-w-0 rounded-sm bg-transparent py-0.5";

export function ObjectView({ node, editor, updateAttributes }: ReactNodeViewProps) {
  const readOnly = useEditorState({ editor, selector: () => !editor.isEditable });
  const block = asFields(node.attrs.block);
  // The node reaches React a moment after the key, which would move the caret of a controlled input.
  const textOf = (name: string) => ({
    readOnly,
    ref: (input: HTMLInputElement | null) => void (input && input !== document.activeElement && (input.value = asText(block[name]))),
    onChange: ({ target }: { target: { value: string } }) => updateAttributes({ block: { ...block, [name]: target.value || undefined } }),
  });
  const View = block._type === "image" ? Image : block._type === "embed" ? Embed : block._type === "break" ? Divider : Foreign;
  return <NodeViewWrapper className="font-sans text-body"><View block={block} textOf={textOf} locale={editor.view.dom.lang} /></NodeViewWrapper>;
}

function Image({ block, textOf, locale }: Props) {
  const { t } = useLingui();
  const asset = asFields(block.asset);
  // The library has the file's present address, also after it was replaced.
  const { data: item, error, isLoading } = useQuery(fileQuery(asText(asset._ref) || asText(asset.id)));
  const address = item ? addressOf(item, 1280) : asText(asset.url) || asText(block.url);
  const alt = textOf("alt");
  const isGone = !address || (hasCode(error, "NOT_FOUND") && address.startsWith("/"));
  return (
    <figure className="grid grid-cols-1 gap-1">
      {isGone && !isLoading ? <p className={card}><Trans>This file was deleted from the library.</Trans></p> : (
        <img src={isLoading ? undefined : address} alt={asText(block.alt)} width={item?.width ?? undefined} height={item?.height ?? undefined} data-drag-handle className="mx-auto mb-1 min-h-12 rounded-md bg-tint" />
      )}
      <input aria-label={t`Caption`} placeholder={t`Add a caption`} dir="auto" className={`${line} text-center`} {...textOf("caption")} />
      <div className="flex items-center gap-1">
        <label className="flex grow items-center gap-2 text-small text-soft">
          <span className="shrink-0 font-medium"><Trans>Alternative text</Trans></span>
          <input placeholder={t`Describe it for somebody who cannot see it.`} dir="auto" className={line} {...alt} />
        </label>
        {!alt.readOnly && <SuggestAltText item={item} locale={locale} value={asText(block.alt)} onChange={(value) => alt.onChange({ target: { value } })} />}
      </div>
    </figure>
  );
}

function Embed({ textOf }: Props) {
  return (
    <label className={card} data-drag-handle>
      <Globe className="text-soft" />
      <span className="font-medium"><Trans>Embed</Trans></span>
      <input dir="ltr" inputMode="url" className={`${line} text-soft`} {...textOf("url")} />
    </label>
  );
}

function Divider() {
  return <div className="flow-root" data-drag-handle><hr /></div>;
}

function Foreign({ block }: Props) {
  return (
    <p className={card} data-drag-handle>
      <Puzzle className="text-soft" />
      <bdi className="font-medium">{asText(block._type)}</bdi>
      <span className="text-soft"><Trans>A block of the site's own. It is kept as it is.</Trans></span>
    </p>
  );
}
