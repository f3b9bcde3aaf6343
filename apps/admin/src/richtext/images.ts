import { plural, t } from "@lingui/core/macro";
import type { Editor } from "@tiptap/core";
import type { Transaction } from "@tiptap/pm/state";
import type { EditorProps } from "@tiptap/pm/view";
import type { MediaItem } from "~/api/types";
import { asFields, asText, type Fields, newKey } from "~/lib/json";
import { addressOf } from "~/media/files";
import { announce } from "~/ui/toasts";
import { cleanPaste } from "./paste";

type Upload = (files: File[]) => Promise<MediaItem[]>;

const assetOf = (item: MediaItem) => ({ _ref: item.id, url: addressOf(item) });

export function imageBlock(item: MediaItem): Fields {
  return { _type: "image", asset: assetOf(item), alt: item.alt ?? undefined, caption: item.caption ?? undefined, width: item.width ?? undefined, height: item.height ?? undefined };
}

/** Where a block goes: before a line that the caret begins, else after it, and never inside a list or a table. */
function placeNear({ state }: Editor, position: number): number {
  const $at = state.doc.resolve(position);
  return $at.depth === 0 ? position : $at.depth === 1 && $at.parentOffset === 0 ? $at.before(1) : $at.after(1);
}

/** Inserts blocks, with a line after them if there is none, and says where that begins. The caret is left alone. */
function insertAt({ state, view, schema }: Editor, place: number, blocks: Fields[]): number {
  const nodes = blocks.map((block) => schema.node("object", { block: { ...block, _key: newKey() } }));
  view.dispatch(state.tr.insert(place, state.doc.nodeAt(place)?.isTextblock ? nodes : [...nodes, schema.node("paragraph")]));
  return place + nodes.length + 1;
}

export function insertObjects(editor: Editor, blocks: Fields[]): void {
  // Reading `editor.commands` starts a transaction, so it must come after the insertion.
  const after = insertAt(editor, placeNear(editor, editor.state.selection.to), blocks);
  editor.commands.focus(after);
}

/** Follows a place through an edit. A peer's edit replaces the whole document, so there the two documents are compared. */
function moved(place: number, { before, doc, mapping }: Transaction): number {
  const { pos, deletedAcross } = mapping.mapResult(place, -1);
  if (!deletedAcross) return pos;
  const start = before.content.findDiffStart(doc.content) ?? place;
  return place <= start ? place : Math.max(start, place + doc.content.size - before.content.size);
}

/** The writing goes on during an upload, so the place is followed through the edits. */
async function uploadInto(editor: Editor, upload: Upload, files: File[], start: number) {
  let place = placeNear(editor, start);
  const follow = ({ transaction }: { transaction: Transaction }) => (place = moved(place, transaction));
  editor.on("transaction", follow);
  const items = await upload(files);
  editor.off("transaction", follow);
  if (items.length > 0 && !editor.isDestroyed) insertAt(editor, placeNear(editor, Math.min(place, editor.state.doc.content.size)), items.map(imageBlock));
}

/** Moves a picture that was pasted as data into the library. */
async function adopt(editor: Editor, upload: Upload, address: string) {
  const [, type = "", data = ""] = /^data:(image\/[\w+]+);base64,([\w+/=]+)$/.exec(address) ?? [];
  if (!data) return;
  const [item] = await upload([new File([Uint8Array.from(atob(data), (letter) => letter.charCodeAt(0))], `pasted.${type.slice("image/".length)}`, { type })]);
  if (!item || editor.isDestroyed) return;
  const { tr } = editor.state;
  tr.doc.descendants(({ attrs: { block } }, position) => {
    if (asFields(asFields(block).asset).url === address) tr.setNodeAttribute(position, "block", { ...asFields(block), asset: assetOf(item) });
  });
  editor.view.dispatch(tr.setMeta("addToHistory", false));
}

/** Handles what is pasted and dropped. Without `upload`, files are left alone. */
export function clipboardProps(editor: Editor, upload?: Upload): EditorProps {
  function take(transfer: DataTransfer | null, place: number): boolean {
    const images = [...(transfer?.files ?? [])].filter(({ type }) => type.startsWith("image/"));
    if (!upload || images.length === 0) return false;
    void uploadInto(editor, upload, images, place);
    return true;
  }
  return {
    transformPastedHTML(pasted) {
      const { html, lostImages } = cleanPaste(pasted);
      if (lostImages > 0) announce(t`${plural(lostImages, { one: "# picture", other: "# pictures" })} could not be pasted with the text. Drop the files in instead.`);
      return html;
    },
    handlePaste(view, { clipboardData }, slice) {
      // Word adds a picture of the text that was copied.
      const hasText = Boolean(clipboardData?.getData("text/html") && clipboardData.getData("text/plain").trim());
      if (!hasText && take(clipboardData, view.state.selection.from)) return true;
      slice.content.descendants(({ attrs: { block } }) => void (upload && adopt(editor, upload, asText(asFields(asFields(block).asset).url))));
      return false;
    },
    handleDrop: (view, event, _slice, moved) => !moved && take(event.dataTransfer, view.posAtCoords({ left: event.clientX, top: event.clientY })?.pos ?? view.state.selection.from),
  };
}
