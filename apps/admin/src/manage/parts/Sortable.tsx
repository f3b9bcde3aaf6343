import { useLingui } from "@lingui/react/macro";
import { GripVertical } from "lucide-react";
import { type KeyboardEvent, type PointerEvent, type ReactNode, useId, useRef, useState } from "react";
import { directionOf } from "~/lib/format";
import { IconButton } from "~/ui/Button";
import { type Action, ActionMenu } from "./Table";
import { childrenOf, moved, type Node, outline, type Place, type Step, stepped } from "./tree";

interface Props<T> {
  label: string;
  nodes: T[];
  nameOf: (node: T) => string;
  children: (node: T) => ReactNode;
  actions?: (node: T) => Action[];
  /** Nodes can go inside each other. */
  nests?: boolean;
  /** Stores a new order. Without it nothing moves. */
  onMove?: (nodes: T[], movedNode: T) => unknown;
}

const marks = { before: "shadow-[0_-2px_0_var(--color-accent)]", after: "shadow-[0_2px_0_var(--color-accent)]", inside: "bg-accent-tint" };

/** A list or a tree that is arranged by dragging a row's handle, or with the arrow keys on it. */
export function Sortable<T extends Node>({ label, nameOf, children, actions, nests, onMove, ...props }: Props<T>) {
  const { t, i18n } = useLingui();
  const id = useId();
  const saves = useRef<Promise<unknown>>(Promise.resolve());
  // The new order shows at once, and until the last of the moves is stored.
  const [unsaved, setUnsaved] = useState<T[]>();
  const [drop, setDrop] = useState<{ dragged: string; target: T; place: Place }>();
  const [news, setNews] = useState("");
  const nodes = unsaved ?? props.nodes;

  function commit(next: T[] | undefined, { id: movedId }: T) {
    const node = next?.find((candidate) => candidate.id === movedId);
    if (!next || !node) return;
    const siblings = childrenOf(next, node.parentId);
    const parent = next.find((candidate) => candidate.id === node.parentId);
    const [name, position, count, list] = [nameOf(node), siblings.indexOf(node) + 1, siblings.length, parent ? nameOf(parent) : label];
    setNews(t`${name} is now ${position} of ${count} in ${list}.`);
    setUnsaved(next);
    saves.current = saves.current.then(() => onMove?.(next, node)).finally(() => setUnsaved((latest) => (latest === next ? undefined : latest)));
  }
  function press(event: KeyboardEvent, node: T) {
    const [forward, back] = directionOf(i18n.locale) === "rtl" ? ["ArrowLeft", "ArrowRight"] : ["ArrowRight", "ArrowLeft"];
    const steps: Record<string, Step> = { ArrowUp: "up", ArrowDown: "down", ...(nests && { [forward]: "in", [back]: "out" }) };
    const step = steps[event.key];
    if (!step) return;
    event.preventDefault();
    commit(stepped(nodes, node, step), node);
  }
  function drag(event: PointerEvent, node: T) {
    if (!event.currentTarget.hasPointerCapture(event.pointerId)) return;
    const row = document.elementFromPoint(event.clientX, event.clientY)?.closest<HTMLElement>("[data-node]");
    const target = nodes.find((candidate) => candidate.id === row?.dataset.node);
    const { top = 0, height = 1 } = row?.getBoundingClientRect() ?? {};
    const share = (event.clientY - top) / height;
    const place = nests && Math.abs(share - 0.5) < 0.2 ? "inside" : share < 0.5 ? "before" : "after";
    setDrop(target && moved(nodes, node, place, target) && { dragged: node.id, target, place });
  }
  function release(node: T) {
    if (drop) commit(moved(nodes, node, drop.place, nodes.find((candidate) => candidate.id === drop.target.id)), node);
    setDrop(undefined);
  }

  return (
    <div className="relative">
      <ul aria-label={label} className="border-t">
        {outline(nodes).map(({ node, depth }) => {
          const name = nameOf(node);
          return (
            <li
              key={node.id}
              data-node={node.id}
              aria-level={nests ? depth + 1 : undefined}
              className={`flex min-h-12 items-center gap-2 border-b ${drop?.target.id === node.id ? marks[drop.place] : ""} ${drop?.dragged === node.id ? "opacity-50" : ""}`}
              style={{ paddingInlineStart: `${depth * 1.5}rem` }}
            >
              {onMove && (
                <IconButton
                  icon={GripVertical}
                  label={t`Move ${name}`}
                  aria-describedby={id}
                  className="cursor-grab! touch-none"
                  onKeyDown={(event) => press(event, node)}
                  onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
                  onPointerMove={(event) => drag(event, node)}
                  onPointerUp={() => release(node)}
                  onPointerCancel={() => setDrop(undefined)}
                />
              )}
              <div className="flex min-w-0 grow flex-wrap items-center gap-x-3 py-2 wrap-anywhere">{children(node)}</div>
              <ActionMenu name={name} actions={actions?.(node) ?? []} />
            </li>
          );
        })}
      </ul>
      {onMove && nodes.length > 1 && (
        <p id={id} className="mt-2 text-small text-soft">{nests ? t`Drag a handle, or press the arrow keys on it. Dropping on a row, or the sideways keys, change the nesting.` : t`Drag a handle, or press the up and down keys on it.`}</p>
      )}
      <p role="status" className="sr-only">{news}</p>
    </div>
  );
}
