import { t } from "@lingui/core/macro";
import * as Y from "yjs";
import { colourOf, type Peer } from "../session/company";
import type { Stage } from "./binding";

interface Caret {
  peer: Peer;
  from: number;
  to: number;
  head: number;
}

/** The peers' carets in a field, as offsets. A place is a peer's word, so one that makes no sense is left out. */
export function caretsOn({ key, company }: Stage, locate: (position: Y.RelativePosition) => number | null | undefined): Caret[] {
  return company.get().peers.flatMap((peer) => {
    if (peer.place?.key !== key || !peer.place.head) return [];
    try {
      const [anchor, head] = [peer.place.anchor, peer.place.head].map((position) => locate(Y.createRelativePositionFromJSON(position)));
      return typeof anchor === "number" && typeof head === "number" ? [{ peer, from: Math.min(anchor, head), to: Math.max(anchor, head), head }] : [];
    } catch {
      return [];
    }
  });
}

/** The name is drawn by the style sheet, so that it is no part of the text. */
export function caretOf({ person }: Peer): HTMLElement {
  const caret = document.createElement("span");
  caret.className = `peer-caret ${colourOf(person.id)}`;
  caret.dataset.name = person.name ?? t`Somebody`;
  caret.ariaHidden = "true";
  return caret;
}

export const selectionClass = ({ person }: Peer): string => `peer-selection ${colourOf(person.id)}`;

/** A browser tells of a moved caret a little later. An editor that is redrawn before that puts the caret back. */
export const noticeCaret = (): void => void document.dispatchEvent(new Event("selectionchange"));
