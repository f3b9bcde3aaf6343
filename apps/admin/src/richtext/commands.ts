import { useLingui } from "@lingui/react/macro";
import type { Editor } from "@tiptap/core";
import { Globe, Heading2, Heading3, Heading4, Image, LayoutTemplate, List, ListOrdered, type LucideIcon, Minus, Pilcrow, Quote, SquareCode, Table } from "lucide-react";
import { useCapability } from "~/api/capabilities";
import { insertObjects } from "./images";

/** What a command must first ask for in a dialog. */
export type Question = "rewrite" | "link" | "image" | "embed" | "section";

export interface Command {
  /** Also what the slash menu finds it by, in any language. */
  id: string;
  label: string;
  icon: LucideIcon;
  /** The Markdown that does the same. */
  shortcut?: string;
  run: () => void;
}

/** The kinds of block, for the slash menu and the toolbar. */
export function useBlockCommands(editor: Editor, ask: (question: Question) => void): Command[] {
  const { t } = useLingui();
  const hasMedia = useCapability("media");
  const chain = () => editor.chain().focus();
  return [
    { id: "text paragraph", label: t`Text`, icon: Pilcrow, run: () => chain().setParagraph().run() },
    { id: "h2 heading", label: t`Heading`, icon: Heading2, shortcut: "##", run: () => chain().setHeading({ level: 2 }).run() },
    { id: "h3 subheading", label: t`Subheading`, icon: Heading3, shortcut: "###", run: () => chain().setHeading({ level: 3 }).run() },
    { id: "h4", label: t`Small heading`, icon: Heading4, shortcut: "####", run: () => chain().setHeading({ level: 4 }).run() },
    { id: "ul bullet", label: t`Bulleted list`, icon: List, shortcut: "-", run: () => chain().toggleBulletList().run() },
    { id: "ol number", label: t`Numbered list`, icon: ListOrdered, shortcut: "1.", run: () => chain().toggleOrderedList().run() },
    { id: "quote", label: t`Quotation`, icon: Quote, shortcut: ">", run: () => chain().toggleNode("quote", "paragraph").run() },
    ...(hasMedia ? [{ id: "image picture", label: t`Image`, icon: Image, run: () => ask("image") }] : []),
    { id: "table", label: t`Table`, icon: Table, run: () => chain().insertTable({ rows: 3, cols: 3, withHeaderRow: true }).run() },
    { id: "code", label: t`Code block`, icon: SquareCode, shortcut: "```", run: () => chain().toggleCodeBlock().run() },
    { id: "embed video", label: t`Embed`, icon: Globe, run: () => ask("embed") },
    { id: "section", label: t`Section`, icon: LayoutTemplate, run: () => ask("section") },
    { id: "divider hr", label: t`Divider`, icon: Minus, shortcut: "---", run: () => insertObjects(editor, [{ _type: "break" }]) },
  ];
}
