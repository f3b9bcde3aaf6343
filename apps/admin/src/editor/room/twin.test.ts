import { getSchema } from "@tiptap/core";
import { joinBackward, setBlockType, splitBlock } from "@tiptap/pm/commands";
import { liftListItem, sinkListItem, splitListItem, wrapInList } from "@tiptap/pm/schema-list";
import { EditorState, NodeSelection, Selection, TextSelection } from "@tiptap/pm/state";
import { addColumnAfter, addRowAfter, deleteRow } from "@tiptap/pm/tables";
import fc from "fast-check";
import { expect, test } from "vitest";
import * as Y from "yjs";
import { toDocument } from "~/richtext/read";
import { schemaExtensions } from "~/richtext/schema";
import { toPortableText } from "~/richtext/write";
import { documentIn, fill } from "./portable";
import { Twin } from "./twin";

const schema = getSchema(schemaExtensions());
const { heading, codeBlock, paragraph, bulletList, listItem, object, hardBreak } = schema.nodes;
const spans = (text) => [{ _type: "span", _key: "s", text, marks: [] }];
const block = (text, more = {}) => ({ _type: "block", _key: text, style: "normal", children: spans(text), markDefs: [], ...more });
const bullet = (text, level = 1) => block(text, { listItem: "bullet", level });
const table = (...rows) => ({ _type: "table", _key: "t", rows: rows.map((cells) => ({ _key: cells.join(), cells: cells.map((text) => ({ _key: text, content: spans(text) })) })) });

/** An editor without a screen, on its own copy of a room. */
class Writer {
  doc = new Y.Doc();
  shape = this.doc.get("text", Y.XmlText);
  twin = new Twin(this.shape, schema);
  state = EditorState.create({ schema });

  constructor(id, seed) {
    Y.applyUpdate(this.doc, seed);
    this.doc.clientID = id;
    this.state = this.state.apply(this.twin.read(this.state));
    this.shape.observeDeep((events, { origin }) => {
      if (origin !== this) this.state = this.state.apply(this.twin.read(this.state, events.find(({ target }) => target === this.shape)?.delta ?? []));
    });
  }

  run(command) {
    command(this.state, (tr) => {
      this.state = this.state.apply(tr);
      this.twin.write(this.state, this);
    });
    return this;
  }

  /** Puts the caret in a text, at its end unless told. */
  at(text, offset = text.length) {
    let place = 0;
    this.state.doc.descendants((node, at) => void (node.text?.includes(text) && (place = at + node.text.indexOf(text) + offset)));
    return this.run((state, dispatch) => dispatch(state.tr.setSelection(TextSelection.create(state.doc, place))));
  }

  type = (text) => this.run((state, dispatch) => dispatch(state.tr.insertText(text)));
  erase = (count) => this.run(({ tr, selection }, dispatch) => dispatch(tr.delete(selection.head - count, selection.head)));
  hear = ({ doc }) => Y.applyUpdate(this.doc, Y.encodeStateAsUpdate(doc));
}

function pair(value, ids = [1, 2]) {
  const seed = new Y.Doc();
  seed.clientID = 0;
  fill(seed.get("text", Y.XmlText), value);
  return ids.map((id) => new Writer(id, Y.encodeStateAsUpdate(seed)));
}

function meet(a, b) {
  for (let round = 0; round < 2; round++) {
    a.hear(b);
    b.hear(a);
  }
  expect(a.state.doc.toJSON()).toEqual(b.state.doc.toJSON());
  return toPortableText(a.state.doc).map(({ style, listItem: listed, children }) => `${listed ? "- " : ""}${style === "h2" ? "# " : ""}${children?.map(({ text }) => text).join("")}`).join("|");
}

const three = ["First.", "Second.", "Third."].map((text) => block(text));

test.each([
  ["a heading", 0, setBlockType(heading, { level: 2 }), "First.|# Second. one two|Third."],
  ["a list", 0, wrapInList(bulletList), "First.|- Second. one two|Third."],
  ["a join", 0, joinBackward, "First.Second. one two|Third."],
  ["a split", 3, splitBlock, "First.|Sec|ond. one two|Third."],
])("%s keeps what a peer types meanwhile, and their caret", (_, offset, command, wanted) => {
  for (const ids of [[1, 2], [2, 1]]) {
    const [a, b] = pair(three, ids);
    b.at("Second.").type(" one");
    a.at("Second.", offset).run(command);
    meet(a, b);
    b.type(" two");
    expect(meet(a, b)).toBe(wanted);
  }
});

test("a caret before a block's text stays with it when a peer presses Enter there", () => {
  const [a, b] = pair(three);
  b.at("Second.", 0);
  a.at("Second.", 0).run(splitBlock);
  meet(a, b);
  b.type("The ");
  expect(meet(a, b)).toBe("First.||The Second.|Third.");
});

test("an item that leaves its list takes nothing from the others", () => {
  const [a, b] = pair(["1.", "2.", "3.", "4.", "5."].map((text) => bullet(text)));
  a.at("3.").run(liftListItem(listItem));
  b.at("1.").type(" B1").at("5.").type(" B5");
  expect(meet(a, b)).toBe("- 1. B1|- 2.|3.|- 4.|- 5. B5");
});

test("a split does not bring back what a peer deleted", () => {
  const [a, b] = pair([block("Keep this. Wrong claim.")]);
  a.at("Keep this.").run(splitBlock);
  b.at("Wrong claim.").erase(13);
  expect(meet(a, b)).toBe("Keep this.|");
});

test("what is typed in a block that a peer deletes is kept, even after a block that holds no text", () => {
  const [a, b] = pair([{ _type: "break", _key: "b" }, block("Gone."), block("Last.")]);
  a.at("Gone.").run(({ tr, selection: { $head } }, dispatch) => dispatch(tr.delete($head.before(), $head.after())));
  b.at("Gone.").type("Mine");
  meet(a, b);
  expect(a.state.doc.children.map(({ textContent }) => textContent)).toEqual(["", "Mine", "Last."]);
});

test("an image stays selected while a peer writes before it and in its caption, and two captions at once are both kept", () => {
  const [a, b] = pair([block("One."), { _type: "image", _key: "i" }]);
  const caption = (text) => ({ tr, doc }, dispatch) => dispatch(tr.setNodeAttribute(doc.content.size - 1, "block", { _type: "image", _key: "i", caption: text }));
  b.run(({ tr, doc }, dispatch) => dispatch(tr.setSelection(NodeSelection.create(doc, doc.content.size - 1))));
  a.at("One.").type(" Two.").run(caption("Boats"));
  meet(a, b);
  expect(b.state.selection.node.attrs.block.caption).toBe("Boats");
  a.run(caption("Boats at dawn"));
  b.run(caption("Two boats"));
  meet(a, b);
  expect(toPortableText(a.state.doc).slice(1).map((image) => image.caption)).toEqual(["Boats at dawn", "Two boats"]);
});

test("a row that is added to a table left ragged by a merge does not make the room unreadable", () => {
  const [a, b] = pair([table(["aa", "bb"])]);
  a.at("aa").run(addRowAfter).run((state, dispatch) => dispatch(state.tr.insertText("cc", state.doc.content.size - 8)));
  b.at("bb").run(addColumnAfter);
  meet(a, b);
  a.at("cc").run(addRowAfter);
  b.hear(a);
  expect([b.state.doc.childCount, b.state.doc.textContent]).toEqual([1, "aabbcc"]);
});

const mixed = [block("ab"), bullet("cd"), bullet("ef", 2), bullet("gh"), { _type: "break", _key: "b" }, table(["ij", "kl"], ["mn", "op"]), { _type: "code", _key: "c", code: "qr" }, block("st")];

test("a shape reads as the value that it was filled with, whatever it held before", () => {
  const shape = new Y.Doc().get("text", Y.XmlText);
  fc.assert(fc.property(fc.shuffledSubarray([...mixed, block("😀"), block("😁")]), (value) => {
    fill(shape, value);
    expect(documentIn(shape).toJSON()).toEqual(toDocument(schema, value).toJSON());
  }), { seed: 20261224, numRuns: 100 });
});

const insert = (node) => (state, dispatch) => dispatch(state.tr.replaceSelectionWith(node));
const commands = {
  splitBlock, joinBackward, addRowAfter, addColumnAfter, deleteRow,
  heading: setBlockType(heading, { level: 2 }), code: setBlockType(codeBlock), paragraph: setBlockType(paragraph),
  list: wrapInList(bulletList), lift: liftListItem(listItem), sink: sinkListItem(listItem), item: splitListItem(listItem),
  divider: insert(object.create({ block: { _type: "break" } })), lineBreak: insert(hardBreak.create()),
  bold: ({ tr, selection: { $head } }, dispatch) => dispatch(tr.addMark($head.start(), $head.pos, schema.mark("bold"))),
  erase: ({ tr, selection: { head } }, dispatch) => dispatch(tr.deleteRange(Math.max(0, head - 4), head)),
};
/** A table command can make an invalid document of a ragged table, which has a test of its own. */
const ifValid = (command) => (state, dispatch) => command(state, (tr) => {
  let valid = true;
  tr.doc.descendants((node) => void (valid &&= node.type.validContent(node.content)));
  if (valid) dispatch(tr);
});
const typedIn = ({ state }) => state.doc.textContent.match(/\p{Script=Han}/gu) ?? [];

test("whatever two do, they end alike, with each letter once that neither of them deleted", () => {
  const move = fc.record({ who: fc.nat(1), place: fc.nat(99), act: fc.constantFrom(...Object.keys(commands), ...Array(8).fill("type"), "hear", "hear") });
  fc.assert(fc.property(fc.array(move, { maxLength: 30, size: "max" }), (moves) => {
    const writers = pair(mixed);
    const wanted = new Set();
    moves.forEach(({ who, place, act }, number) => {
      const writer = writers[who];
      if (act === "hear") return writer.hear(writers[1 - who]);
      const $place = writer.state.doc.resolve(Math.floor((place * writer.state.doc.content.size) / 100));
      const caret = Selection.findFrom($place, 1, true);
      if (!caret) return;
      writer.state = writer.state.apply(writer.state.tr.setSelection(caret));
      const [before, letter] = [typedIn(writer), String.fromCodePoint(0x4e00 + number)];
      if (act === "type") {
        writer.type(letter);
        wanted.add(letter);
      } else writer.run(ifValid(commands[act]));
      for (const seen of before) if (!typedIn(writer).includes(seen)) wanted.delete(seen);
    });
    meet(...writers);
    expect(typedIn(writers[0]).toSorted()).toEqual([...wanted].toSorted());
  }), { seed: 20261224, numRuns: 100 });
}, 60_000);
