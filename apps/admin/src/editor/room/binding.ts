import type * as Y from "yjs";
import type { Company, SharedField } from "../session/company";
import type { Store } from "~/lib/store";
import type { Shape } from "./replica";

/** Where a field shows the others' carets, and tells of its own. */
export interface Stage {
  key: string;
  company: Store<Company>;
  point: (anchor: Y.RelativePosition, head: Y.RelativePosition) => void;
}

/** One field's tie to its shape in the room. */
export interface Binding extends SharedField {
  readonly shape: Shape;
  /** The same object for as long as the shape has not changed. */
  read(): unknown;
  write(value: unknown): void;
  /** Lets go of its control. */
  release(): void;
}

/** A way of sharing values. */
export interface Kind {
  seed(shapes: Y.Map<Shape>, slug: string, value: unknown): void;
  /** Answers undefined for a shape of another kind. */
  bind(shape: Shape, stage: Stage): Binding | undefined;
  /** Whether a value from the room says the same as another, though each peer gives new blocks keys of its own. */
  agrees(shared: unknown, other: unknown): boolean;
}
