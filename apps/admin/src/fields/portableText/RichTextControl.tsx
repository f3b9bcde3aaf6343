import { t } from "@lingui/core/macro";
import { type Editor, getSchema } from "@tiptap/core";
import { Placeholder } from "@tiptap/extensions";
import { EditorState, Plugin, PluginKey, TextSelection } from "@tiptap/pm/state";
import { EditorContent, ReactNodeViewRenderer, useEditor } from "@tiptap/react";
import { useEffect, useEffectEvent, useLayoutEffect, useRef, useState } from "react";
import { useCapability } from "~/api/capabilities";
import { directionOf } from "~/lib/format";
import { useUploads } from "~/media/uploads";
import { type Question, useBlockCommands } from "~/richtext/commands";
import { clipboardProps } from "~/richtext/images";
import { ObjectView } from "~/richtext/ObjectView";
import { Questions } from "~/richtext/Questions";
import { toDocument } from "~/richtext/read";
import { BlockObject, ruleOptions, schemaExtensions } from "~/richtext/schema";
import { SlashMenu } from "~/richtext/SlashMenu";
import { Toolbar } from "~/richtext/Toolbar";
import { WordCount } from "~/richtext/WordCount";
import { toPortableText } from "~/richtext/write";
import type { ControlProps } from "../types";

function optionsFor({ value, tie, locale, readOnly }: ControlProps) {
  const extensions = [
    ...schemaExtensions(BlockObject.extend({ addNodeView: () => ReactNodeViewRenderer(ObjectView) })),
    Placeholder.configure({ placeholder: ({ node }) => (node.type.name === "paragraph" ? t`Write, or type / for blocks` : "") }),
  ];
  const { id, "aria-labelledby": label, "aria-describedby": notes } = tie;
  const attributes = { id, class: "prose min-h-40 py-3", role: "textbox", "aria-multiline": "true", "aria-labelledby": label, "aria-describedby": notes, lang: locale, dir: directionOf(locale) };
  return {
    ...ruleOptions,
    extensions,
    content: toDocument(getSchema(extensions), value).toJSON(),
    editable: !readOnly,
    // The policy takes no inline styles, so ours are in prose.css.
    injectCSS: false,
    editorProps: { attributes, scrollMargin: { top: 120, bottom: 60, left: 0, right: 0 }, scrollThreshold: { top: 120, bottom: 40, left: 0, right: 0 } },
  };
}

export function RichTextControl(props: ControlProps) {
  const { value, onChange, readOnly, shared } = props;
  const [options] = useState(() => optionsFor(props));
  const editor = useEditor(options);
  const shown = useRef(value);

  const report = useEffectEvent((next: unknown, own: boolean) => {
    shown.current = next;
    if (own) onChange(next);
  });
  // No key press may fall between a field's joining the room and its editor's.
  useLayoutEffect(() => {
    if (shared) return shared.attachEditor?.(editor, (next, own) => report(next, own));
    const changed = () => report(toPortableText(editor.state.doc), true);
    editor.on("update", changed);
    return () => void editor.off("update", changed);
  }, [editor, shared]);

  // A value from outside, such as a restored revision, is no edit and cannot be undone into the text before it.
  useEffect(() => {
    if (shared || value === shown.current) return;
    shown.current = value;
    const doc = toDocument(editor.schema, value);
    const selection = TextSelection.near(doc.resolve(Math.min(editor.state.selection.head, doc.content.size)));
    editor.view.updateState(EditorState.create({ doc, selection, plugins: editor.state.plugins }));
    editor.view.dispatch(editor.state.tr);
  }, [editor, value, shared]);

  useEffect(() => {
    if (editor.isEditable !== readOnly) return;
    editor.setEditable(!readOnly, false);
    editor.view.dispatch(editor.state.tr);
  }, [editor, readOnly]);

  return (
    <div className="relative">
      {readOnly ? <div className="h-10.25 border-b" /> : <Tools editor={editor} />}
      <EditorContent editor={editor} />
      <WordCount editor={editor} />
    </div>
  );
}

const toolsKey = new PluginKey("tools");

function Tools({ editor }: { editor: Editor }) {
  const [question, ask] = useState<Question>();
  const commands = useBlockCommands(editor, ask);
  const hasMedia = Boolean(useCapability("media"));
  const uploads = useUploads();
  const upload = useEffectEvent((files: File[]) => uploads.start(files));

  useEffect(() => {
    function handleKeyDown(_: unknown, event: KeyboardEvent) {
      const wantsLink = event.key === "k" && (event.metaKey || event.ctrlKey);
      if (wantsLink) ask("link");
      return wantsLink;
    }
    const props = { ...clipboardProps(editor, hasMedia ? (files) => upload(files) : undefined), handleKeyDown };
    editor.registerPlugin(new Plugin({ key: toolsKey, props }), (plugin, others) => [plugin, ...others]);
    return () => void editor.unregisterPlugin(toolsKey);
  }, [editor, hasMedia]);

  return (
    <>
      <Toolbar editor={editor} commands={commands} ask={ask} />
      <SlashMenu editor={editor} commands={commands} />
      <div className="sticky top-25 z-5">{uploads.progress}</div>
      {question && <Questions question={question} editor={editor} onClose={() => ask(undefined)} />}
    </>
  );
}
