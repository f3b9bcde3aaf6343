import type { Editor } from "@tiptap/core";
import { digest } from "./backups";

/** Where somebody is in the entry. The caret's two ends are Yjs's relative positions. */
export interface Place {
  key?: string;
  anchor?: unknown;
  head?: unknown;
}

/** Another tab in the room. */
export interface Peer {
  id: string;
  person: { id: string; name: string | null };
  place?: Place;
}

/** Who else has the entry open. `line` is "none" where this session has no room to be in. */
export interface Company {
  line: "none" | "live" | "down";
  peers: Peer[];
}

/** A field that is edited together, as its control takes it. Each attachment returns what undoes it. */
export interface SharedField {
  attachBox?(box: HTMLInputElement | HTMLTextAreaElement): () => void;
  attachEditor?(editor: Editor, onChange: (value: unknown, own: boolean) => void): () => void;
}

const colours = 6;

/** The class that gives a person their colour, which is the same on every screen. */
export const colourOf = (personId: string): string => `peer-${(digest(personId) >>> 8) % colours}`;
