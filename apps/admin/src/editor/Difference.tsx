import { diffArrays } from "diff";
import { readable } from "./readable";

const segmenter = new Intl.Segmenter(undefined, { granularity: "word" });
const wordsOf = (value: unknown) => Array.from(segmenter.segment(readable(value)), ({ segment }) => segment);
const context = 40;

/** The words that differ between two values, with some of those around them. `side` shows only one of the two. */
export function Difference({ before, after, side }: { before: unknown; after: unknown; side?: "before" | "after" }) {
  const [old, now] = [wordsOf(before), wordsOf(after)];
  // Texts with little in common take too long, and read better whole.
  const parts = diffArrays(old, now, { maxEditLength: 2000 }) ?? [{ value: old, removed: true, added: false }, { value: now, added: true, removed: false }];
  return (
    <p dir="auto" className="font-serif text-lead whitespace-pre-wrap wrap-anywhere">
      {parts.map(({ value, added, removed }, index) => {
        const key = `${index}:${value.length}`;
        const text = value.join("");
        if (side && (added || removed)) return added === (side === "after") && <mark key={key} className="rounded-xs bg-warn-tint text-ink underline decoration-warn">{text}</mark>;
        if (added) return <ins key={key} className="rounded-xs bg-good-tint text-good">{text}</ins>;
        if (removed) return <del key={key} className="rounded-xs bg-bad-tint text-bad">{text}</del>;
        if (value.length <= 3 * context) return text;
        return `${index > 0 ? value.slice(0, context).join("") : ""} […] ${index < parts.length - 1 ? value.slice(-context).join("") : ""}`;
      })}
    </p>
  );
}
