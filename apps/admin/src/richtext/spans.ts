import { Fragment, type Mark, type Node, type Schema } from "@tiptap/pm/model";
import { asFields, asList, asText, type Fields, isFields, newKey, same } from "~/lib/json";

/** Portable Text's decorators, and our marks for them. */
const decorators = new Map([["strong", "bold"], ["em", "italic"], ["underline", "underline"], ["strike-through", "strike"], ["code", "code"]]);
const decoratorOf = new Map([...decorators].map(([decorator, mark]) => [mark, decorator]));

const isSpan = (child: Fields) => child._type === "span" && typeof child.text === "string" && (child.marks === undefined || (Array.isArray(child.marks) && child.marks.every((name) => typeof name === "string")));

export const isInline = (children: unknown): children is Fields[] => Array.isArray(children) && children.every(isFields);

function readMarks(schema: Schema, names: unknown, definitions: Fields[]): readonly Mark[] {
  let marks: readonly Mark[] = [];
  for (const name of asList(names).map(asText)) {
    const definition = definitions.find(({ _key }) => _key === name) ?? null;
    const isLink = definition?._type === "link" && typeof definition.href === "string" && !marks.some(({ type }) => type.name === "link");
    const known = definition ? undefined : decorators.get(name);
    marks = (isLink ? schema.mark("link", { href: definition.href, definition }) : known ? schema.mark(known) : schema.mark("foreign", { name, definition })).addToSet(marks);
  }
  return marks;
}

export function readSpans(schema: Schema, children: unknown, markDefs: unknown): Fragment {
  const definitions = asList(markDefs).map(asFields);
  const nodes = asList(children).map(asFields).flatMap((child) => {
    if (!isSpan(child)) return schema.node("inlineObject", { block: child });
    const marks = readMarks(schema, child.marks, definitions);
    return asText(child.text).split(/(\n)/).filter(Boolean).map((text) => (text === "\n" ? schema.node("hardBreak", null, undefined, marks) : schema.text(text, marks)));
  });
  return Fragment.fromArray(nodes);
}

/** Writes inline content. Where that is still what `original` reads as, it is written back as it was. */
export function writeSpans(schema: Schema, content: Fragment, original: { children: unknown; markDefs: unknown }): { children: unknown; markDefs: unknown } {
  if (isInline(original.children) && content.eq(readSpans(schema, original.children, original.markDefs))) return original;
  const defined = new Map<string, Fields>();
  function nameOf(mark: Mark): string {
    const { name, href, definition } = mark.attrs;
    if (mark.type.name !== "link" && !definition) return decoratorOf.get(mark.type.name) ?? asText(name);
    const meant: Fields = mark.type.name === "link" ? { ...asFields(definition ?? { _type: "link" }), href } : asFields(definition);
    const meaning = JSON.stringify(meant);
    // Pasted text may bring a key that is taken.
    const isFree = asText(meant._key) !== "" && ![...defined.values()].some(({ _key }) => _key === meant._key);
    if (!defined.has(meaning)) defined.set(meaning, isFree ? meant : { ...meant, _key: newKey() });
    return asText(defined.get(meaning)?._key);
  }

  const children: Fields[] = [];
  let span: { text: string; marks: string[] } | undefined;
  content.forEach((node: Node) => {
    if (node.type.name === "inlineObject") {
      span = undefined;
      children.push(asFields(node.attrs.block));
      return;
    }
    const [text, marks] = [node.text ?? "\n", node.marks.map(nameOf)];
    if (span && same(span.marks, marks)) span.text += text;
    else children.push((span = { _type: "span", _key: newKey(), text, marks } as Fields & { text: string; marks: string[] }));
  });
  // A definition that no span used may be an inline object's.
  const used = asList(original.children).map(asFields).filter(isSpan).flatMap(({ marks }) => asList(marks));
  const unused = asList(original.markDefs).filter((definition) => ![...used, ...defined.values().map(({ _key }) => _key)].includes(asFields(definition)._key));
  return {
    children: children.length > 0 ? children : [{ _type: "span", _key: newKey(), text: "", marks: [] }],
    markDefs: [...defined.values(), ...unused],
  };
}
