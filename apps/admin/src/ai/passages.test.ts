import { getSchema } from "@tiptap/core";
import { EditorState, TextSelection } from "@tiptap/pm/state";
import { expect, test } from "vitest";
import { toDocument } from "~/richtext/read";
import { schemaExtensions } from "~/richtext/schema";
import { passagesOf, rewritten, runsOf } from "./passages";

const schema = getSchema(schemaExtensions());
const block = (...spans) => ({ _type: "block", children: spans.map(([text, ...marks]) => ({ _type: "span", text, marks })) });

function stateOf(blocks, from = 1, to = from) {
  const doc = toDocument(schema, blocks);
  return EditorState.create({ doc, selection: TextSelection.create(doc, from, to) });
}
const shout = (passages) => passages.map((passage) => runsOf(passage).map(({ text }, run) => ({ run, text: `${text.toUpperCase()}!` })));

test("a rewrite keeps marks and code, and reaches no further than the selection", () => {
  const state = stateOf([block(["one "], ["two", "strong"], ["f()", "code"]), { _type: "code", code: "let" }, block(["three four"])], 2, 23);
  const passages = passagesOf(state);
  expect(String(rewritten(state, passages, shout(passages)).doc)).toBe('doc(paragraph("oNE !", bold("TWO!"), code("f()")), codeBlock("let"), paragraph("THREE! four"))');
});

test("it follows its paragraph past other edits, and gives way to an edit of that one", () => {
  const [same, other] = [block(["same"]), block(["other"])];
  const passages = passagesOf(stateOf([same, same], 7, 11));
  const applied = (...blocks) => rewritten(stateOf(blocks), passages, shout(passages))?.doc.textContent;
  expect(applied(other, same, other, same)).toBe("othersameotherSAME!");
  expect(applied(same, other)).toBeUndefined();
  expect(applied(other, same)).toBeUndefined();
  expect(applied(same, block(["same", "em"]))).toBeUndefined();
});
