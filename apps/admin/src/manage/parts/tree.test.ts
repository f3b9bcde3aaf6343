import fc from "fast-check";
import { expect, test } from "vitest";
import { moved, outline, stepped } from "./tree";

const start = ["a", "b", "c", "d", "e"].map((id) => ({ id, parentId: null }));
const drawn = (nodes) => outline(nodes).map(({ node, depth }) => ">".repeat(depth) + node.id).join(" ");

test("the keys move a node, and what is under it goes along", () => {
  let nodes = start;
  const press = (id, step) => drawn((nodes = stepped(nodes, nodes.find((node) => node.id === id), step) ?? nodes));
  expect([press("b", "in"), press("c", "in"), press("c", "up"), press("a", "down"), press("c", "out"), press("d", "up")]).toEqual([
    "a >b c d e", "a >b >c d e", "a >c >b d e", "d a >c >b e", "d a >b c e", "d a >b c e",
  ]);
});

test("no moves lose a node or make a loop", () => {
  const move = fc.tuple(fc.nat(4), fc.constantFrom("before", "after", "inside"), fc.nat(4));
  fc.assert(fc.property(fc.array(move, { maxLength: 30 }), (moves) => {
    const end = moves.reduce((nodes, [from, place, to]) => moved(nodes, nodes[from], place, nodes[to]) ?? nodes, start);
    expect(outline(end)).toHaveLength(start.length);
  }), { seed: 7 });
});
