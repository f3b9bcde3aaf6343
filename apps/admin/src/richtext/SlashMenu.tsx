import { useLingui } from "@lingui/react/macro";
import type { Editor } from "@tiptap/core";
import { type EditorState, PluginKey } from "@tiptap/pm/state";
import { Suggestion, type SuggestionProps } from "@tiptap/suggestion";
import { type CSSProperties, useEffect, useEffectEvent, useId, useState } from "react";
import type { Command } from "./commands";

const pluginKey = new PluginKey("slash");

const menu = { width: 256, height: 320 };

/** Under the slash, or over it where the window ends, within the field. Screen positions are physical. */
function placeAt({ view }: Editor, position: number): CSSProperties {
  const slash = view.coordsAtPos(position);
  const field = (view.dom.offsetParent ?? view.dom).getBoundingClientRect();
  const left = Math.max(0, Math.min(slash.left - field.left, field.width - menu.width));
  return slash.bottom + menu.height > innerHeight && slash.top > menu.height ? { left, bottom: field.bottom - slash.top + 6 } : { left, top: slash.bottom - field.top + 6 };
}

/** Opens at a slash that begins a line. The focus stays in the text, which passes on the arrow keys. */
export function SlashMenu({ editor, commands }: { editor: Editor; commands: Command[] }) {
  const { t } = useLingui();
  const id = useId();
  const [typed, setTyped] = useState<Pick<SuggestionProps, "query" | "range"> & { place: CSSProperties }>();
  const [active, setActive] = useState(0);
  const found = typed ? commands.filter((command) => `${command.label} ${command.id}`.toLowerCase().includes(typed.query.toLowerCase())) : [];
  const activeId = found.length > 0 ? `${id}-${active}` : undefined;

  function run(command?: Command) {
    if (typed) editor.commands.deleteRange(typed.range);
    command?.run();
  }
  const press = useEffectEvent((key: string): boolean => {
    if (found.length === 0) return false;
    if (key === "Enter" || key === "Tab") run(found[active]);
    else if (key === "ArrowDown" || key === "ArrowUp") setActive((active + (key === "ArrowUp" ? found.length - 1 : 1)) % found.length);
    else return false;
    return true;
  });

  useEffect(() => {
    function follow({ query, range }: SuggestionProps) {
      setTyped({ query, range, place: placeAt(editor, range.from) });
      setActive(0);
    }
    const render = () => ({ onStart: follow, onUpdate: follow, onExit: () => setTyped(undefined), onKeyDown: ({ event }: { event: KeyboardEvent }) => press(event.key) });
    const allow = ({ state, range }: { state: EditorState; range: { from: number } }) => state.doc.resolve(range.from).parentOffset === 0 && !editor.isActive("codeBlock") && !editor.isActive("table") && !editor.isActive("code");
    // First, so that it sees Enter before the lists do.
    editor.registerPlugin(Suggestion({ editor, pluginKey, char: "/", startOfLine: true, allow, render }), (plugin, others) => [plugin, ...others]);
    const close = () => setTyped(undefined);
    editor.on("blur", close);
    return () => void editor.off("blur", close).unregisterPlugin(pluginKey);
  }, [editor]);

  useEffect(() => {
    if (!activeId) return;
    const { dom } = editor.view;
    dom.setAttribute("aria-controls", id);
    dom.setAttribute("aria-activedescendant", activeId);
    document.getElementById(activeId)?.scrollIntoView({ block: "nearest" });
    return () => ["aria-controls", "aria-activedescendant"].forEach((name) => dom.removeAttribute(name));
  }, [editor, id, activeId]);

  if (!typed || found.length === 0) return null;
  return (
    // A press on it must not take the focus from the text.
    <div id={id} role="listbox" aria-label={t`Blocks`} tabIndex={0} className="popup absolute z-9 max-h-80 w-64" style={typed.place} onMouseDown={(event) => event.preventDefault()}>
      {found.map((command, index) => (
        <div key={command.id} id={`${id}-${index}`} role="option" aria-selected={index === active} className="option aria-selected:bg-accent-tint" onClick={() => run(command)}>
          <command.icon className="text-soft" />
          <span className="grow">{command.label}</span>
          <kbd aria-hidden dir="ltr" className="text-small text-soft">{command.shortcut}</kbd>
        </div>
      ))}
    </div>
  );
}
