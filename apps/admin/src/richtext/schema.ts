import { type Extensions, Extension, Mark, markInputRule, Node, nodeInputRule, textblockTypeInputRule } from "@tiptap/core";
import { Code } from "@tiptap/extension-code";
import { ListItem, OrderedList } from "@tiptap/extension-list";
import { Table, TableCell, TableHeader, TableRow } from "@tiptap/extension-table";
import { StarterKit } from "@tiptap/starter-kit";
import { parseJSON } from "~/lib/json";

/** An attribute that travels through the clipboard as JSON. */
function carried(name: string) {
  function parseHTML(element: HTMLElement) {
    try {
      return parseJSON(element.getAttribute(`data-${name}`) ?? "null");
    } catch {
      return null;
    }
  }
  return { default: null, parseHTML, renderHTML: (attributes: Record<string, unknown>) => (attributes[name] ? { [`data-${name}`]: JSON.stringify(attributes[name]) } : {}) };
}

const unseen = { default: null, rendered: false, keepOnSplit: false, parseHTML: () => null };

/** Each node remembers the Portable Text that it was read from, so that what the editor does not know is written back. */
const Origins = Extension.create({
  name: "origins",
  addGlobalAttributes: () => [
    { types: ["paragraph", "heading", "quote", "codeBlock", "table", "tableRow", "tableCell", "tableHeader"], attributes: { source: unseen } },
    { types: ["paragraph", "heading", "quote"], attributes: { depth: unseen } },
    { types: ["link"], attributes: { definition: { ...unseen, keepOnSplit: true } } },
  ],
});

/** In Portable Text a quotation is a style of paragraph, not a container. */
const Quote = Node.create({
  name: "quote",
  group: "block",
  content: "inline*",
  defining: true,
  parseHTML: () => [{ tag: "blockquote p", priority: 60 }, { tag: "blockquote", getAttrs: (element) => (element.querySelector("p") ? false : null) }],
  renderHTML: () => ["blockquote", 0],
  addInputRules() {
    return [textblockTypeInputRule({ find: /^>\s$/, type: this.type })];
  },
});

/** Any block without text of ours: an image, an embed, a divider, or a type that only a site knows. It holds the block whole. */
export const BlockObject = Node.create({
  name: "object",
  group: "block",
  atom: true,
  draggable: true,
  addAttributes: () => ({ block: carried("block") }),
  parseHTML: () => [
    { tag: "div[data-block]" },
    { tag: "hr", getAttrs: () => ({ block: { _type: "break" } }) },
    { tag: "img[src]", getAttrs: (image) => ({ block: { _type: "image", asset: { url: image.getAttribute("src") }, alt: image.getAttribute("alt") || undefined } }) },
  ],
  renderHTML: ({ HTMLAttributes }) => ["div", HTMLAttributes],
  addInputRules() {
    return [nodeInputRule({ find: /^(?:---|\*\*\*\s)$/, type: this.type, getAttributes: { block: { _type: "break" } } })];
  },
});

const InlineObject = Node.create({
  name: "inlineObject",
  group: "inline",
  inline: true,
  atom: true,
  addAttributes: () => ({ block: carried("block") }),
  parseHTML: () => [{ tag: "span[data-block]" }],
  renderHTML: ({ node, HTMLAttributes }) => ["span", { ...HTMLAttributes, class: "rounded-sm bg-tint px-1.5 font-sans text-small" }, String(node.attrs.block?._type ?? "…")],
});

/** A decorator or an annotation that the editor does not know. */
const ForeignMark = Mark.create({
  name: "foreign",
  excludes: "",
  addAttributes: () => ({
    name: { default: "", parseHTML: (element) => element.dataset.mark, renderHTML: ({ name }) => ({ "data-mark": name }) },
    definition: carried("definition"),
  }),
  parseHTML: () => [{ tag: "span[data-mark]" }],
  renderHTML: ({ HTMLAttributes }) => ["span", HTMLAttributes, 0],
});

/** As in Markdown, a sign beside a space is only a sign, so 5 * 3 * 2 stays as it is. */
const Emphasis = Extension.create({
  name: "emphasis",
  addInputRules() {
    const rule = (sign: string, name: string) => {
      const type = this.editor.schema.marks[name];
      const find = new RegExp(`(?:^|\\s)(${sign}([^\\s*_~](?:[^*_~]*[^\\s*_~])?)${sign})$`);
      return type ? [markInputRule({ find, type })] : [];
    };
    return [...rule("\\*\\*", "bold"), ...rule("\\*", "italic"), ...rule("_", "italic"), ...rule("~~", "strike")];
  },
});

/** Markdown's signs act as they are typed. Pasted text is taken as it stands. */
export const ruleOptions = { enableInputRules: ["emphasis", "code", "heading", "quote", "bulletList", "orderedList", "codeBlock", "object"], enablePasteRules: ["link"] };

/** Just what Portable Text can hold. The editor gives `object` a view. */
export function schemaExtensions(object: Node = BlockObject): Extensions {
  return [
    // A trailing paragraph would be an edit that nobody made.
    StarterKit.configure({
      blockquote: false, code: false, horizontalRule: false, listItem: false, orderedList: false, trailingNode: false,
      link: { openOnClick: false, defaultProtocol: "https", shouldAutoLink: (text) => /^(https?:\/\/|www\.)/i.test(text), HTMLAttributes: { target: null } },
    }),
    Code.extend({ excludes: "code" }),
    ListItem.extend({ content: "(paragraph | heading | quote) block*" }),
    OrderedList.extend({ addAttributes: () => ({}), renderHTML: () => ["ol", 0] }),
    Table,
    TableRow,
    TableCell.extend({ content: "paragraph+" }),
    TableHeader.extend({ content: "paragraph+" }),
    Quote,
    object,
    InlineObject,
    ForeignMark,
    Origins,
    Emphasis,
  ];
}
