import { Plural } from "@lingui/react/macro";
import type { Node } from "@tiptap/pm/model";
import { type Editor, useEditorState } from "@tiptap/react";

const segmenter = new Intl.Segmenter(undefined, { granularity: "word" });
const counted = new WeakMap<Node, number>();

function wordsIn(node: Node): number {
  const count = counted.get(node) ?? (node.isTextblock
    ? [...segmenter.segment(node.textBetween(0, node.content.size, " ", " "))].filter(({ isWordLike }) => isWordLike).length
    : node.children.reduce((sum, child) => sum + wordsIn(child), 0));
  counted.set(node, count);
  return count;
}

export function WordCount({ editor }: { editor: Editor }) {
  const words = useEditorState({ editor, selector: () => wordsIn(editor.state.doc) });
  return <p className="text-end text-small text-soft"><Plural value={words} one="# word" other="# words" /></p>;
}
