import { Toolbar as Base } from "@base-ui/react/toolbar";
import { Trans, useLingui } from "@lingui/react/macro";
import type { ChainedCommands, Editor } from "@tiptap/core";
import { useEditorState } from "@tiptap/react";
import { Bold, ChevronDown, Code, Heading2, Italic, Link, List, ListIndentDecrease, ListIndentIncrease, ListOrdered, type LucideIcon, Plus, Quote, Sparkles, Strikethrough, Underline } from "lucide-react";
import { useAI } from "~/ai/controls";
import { asText } from "~/lib/json";
import { Button, IconButton } from "~/ui/Button";
import { Menu, MenuItem } from "~/ui/Menu";
import type { Command, Question } from "./commands";

type Step = (chain: ChainedCommands) => ChainedCommands;

const watched = ["bold", "italic", "underline", "strike", "code", "link", "heading", "quote", "bulletList", "orderedList", "table", "codeBlock"];

/** One tab stop. It wraps rather than hides anything. */
export function Toolbar({ editor, commands, ask }: { editor: Editor; commands: Command[]; ask: (question: Question) => void }) {
  const { t } = useLingui();
  const { active, language } = useEditorState({
    editor,
    selector: () => ({ active: watched.filter((name) => editor.isActive(name)), language: asText(editor.state.selection.$from.parent.attrs.language) }),
  });
  const hasAI = useAI();
  const apply = (step: Step) => () => step(editor.chain().focus()).run();
  const tool = (name: string, icon: LucideIcon, label: string, onClick: () => void) => (
    <Base.Button render={<IconButton icon={icon} label={label} aria-pressed={watched.includes(name) ? active.includes(name) : undefined} onClick={onClick} />} />
  );
  const tableSteps: [string, Step][] = [
    [t`Add a row above`, (chain) => chain.addRowBefore()],
    [t`Add a row below`, (chain) => chain.addRowAfter()],
    [t`Add a column before`, (chain) => chain.addColumnBefore()],
    [t`Add a column after`, (chain) => chain.addColumnAfter()],
    [t`Header row on or off`, (chain) => chain.toggleHeaderRow()],
    [t`Merge or split cells`, (chain) => chain.mergeOrSplit()],
    [t`Delete the row`, (chain) => chain.deleteRow()],
    [t`Delete the column`, (chain) => chain.deleteColumn()],
    [t`Delete the table`, (chain) => chain.deleteTable()],
  ];
  const gap = <Base.Separator className="mx-1 h-4 w-px bg-line max-sm:hidden" />;
  return (
    <Base.Root aria-label={t`Formatting`} className="sticky top-(--bar,3.5rem) z-5 flex flex-wrap items-center border-b bg-page py-1 in-[[role=dialog]]:bg-raised sm:gap-0.5">
      <Menu align="start" trigger={<Base.Button render={<IconButton icon={Plus} label={t`Insert a block`} />} disabled={active.includes("table")} />}>
        {commands.map(({ id, icon, label, run }) => <MenuItem key={id} icon={icon} onClick={run}>{label}</MenuItem>)}
      </Menu>
      {gap}
      {tool("bold", Bold, t`Bold`, apply((chain) => chain.toggleBold()))}
      {tool("italic", Italic, t`Italic`, apply((chain) => chain.toggleItalic()))}
      {tool("underline", Underline, t`Underline`, apply((chain) => chain.toggleUnderline()))}
      {tool("strike", Strikethrough, t`Strike through`, apply((chain) => chain.toggleStrike()))}
      {tool("code", Code, t`Inline code`, apply((chain) => chain.toggleCode()))}
      {tool("link", Link, t`Link`, () => ask("link"))}
      {gap}
      {tool("heading", Heading2, t`Heading`, apply((chain) => chain.toggleHeading({ level: 2 })))}
      {tool("quote", Quote, t`Quotation`, apply((chain) => chain.toggleNode("quote", "paragraph")))}
      {tool("bulletList", List, t`Bulleted list`, apply((chain) => chain.toggleBulletList()))}
      {tool("orderedList", ListOrdered, t`Numbered list`, apply((chain) => chain.toggleOrderedList()))}
      {active.some((name) => name.endsWith("List")) && (
        <span className="flex rtl:*:-scale-x-100">
          {tool("", ListIndentIncrease, t`Indent`, apply((chain) => chain.sinkListItem("listItem")))}
          {tool("", ListIndentDecrease, t`Outdent`, apply((chain) => chain.liftListItem("listItem")))}
        </span>
      )}
      {active.includes("table") && (
        <Menu trigger={<Base.Button render={<Button look="quiet" className="min-h-8!" />}><Trans>Table</Trans><ChevronDown /></Base.Button>}>
          {tableSteps.map(([label, step]) => <MenuItem key={label} onClick={apply(step)}>{label}</MenuItem>)}
        </Menu>
      )}
      {active.includes("codeBlock") && (
        <Base.Input aria-label={t`Programming language`} placeholder={t`Language`} className="control ms-2 min-h-8 w-32 py-0" value={language} onChange={(event) => editor.commands.updateAttributes("codeBlock", { language: event.target.value })} />
      )}
      {hasAI && <>{gap}{tool("", Sparkles, t`Rewrite with AI`, () => ask("rewrite"))}</>}
    </Base.Root>
  );
}
