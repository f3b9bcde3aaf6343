/** Siblings stand in the order of the list. */
export interface Node {
  id: string;
  parentId?: string | null;
}

export type Place = "before" | "after" | "inside";

export const childrenOf = <T extends Node>(nodes: T[], parentId?: string | null): T[] => nodes.filter((node) => (node.parentId ?? null) === (parentId ?? null));

/** The nodes from top to bottom, as they are shown. */
export function outline<T extends Node>(nodes: T[]): { node: T; depth: number }[] {
  const byParent = Map.groupBy(nodes, ({ parentId }) => parentId ?? null);
  const under = (parentId: string | null, depth: number): { node: T; depth: number }[] => byParent.get(parentId)?.flatMap((node) => [{ node, depth }, ...under(node.id, depth + 1)]) ?? [];
  return under(null, 0);
}

/** Moves a node with all under it. There is no such move into itself. */
export function moved<T extends Node>(nodes: T[], node: T, place: Place, target: T | undefined): T[] | undefined {
  for (let above = target; above; above = nodes.find(({ id }) => id === above?.parentId)) if (above.id === node.id) return undefined;
  if (!target) return undefined;
  const others = nodes.filter(({ id }) => id !== node.id);
  if (place === "inside") return [...others, { ...node, parentId: target.id }];
  return others.toSpliced(others.indexOf(target) + Number(place === "after"), 0, { ...node, parentId: target.parentId });
}

export type Step = "up" | "down" | "in" | "out";

export function stepped<T extends Node>(nodes: T[], node: T, step: Step): T[] | undefined {
  const siblings = childrenOf(nodes, node.parentId);
  const index = siblings.indexOf(node);
  if (step === "out") return moved(nodes, node, "after", nodes.find(({ id }) => id === node.parentId));
  return step === "down" ? moved(nodes, node, "after", siblings[index + 1]) : moved(nodes, node, step === "in" ? "inside" : "before", siblings[index - 1]);
}
