import { Autocomplete } from "@base-ui/react/autocomplete";
import { Trans } from "@lingui/react/macro";
import { type KeyboardEvent, type ReactNode, useEffect, useRef } from "react";

export interface Finding {
  key: string;
  label: ReactNode;
  note?: ReactNode;
  choose: () => void;
}

interface Props {
  label: string;
  words: string;
  onWords: (words: string) => void;
  findings: Finding[];
  /** More findings are on their way. */
  searching?: boolean;
}

/** A search box over a list that the arrow keys walk. */
export function Finder({ label, words, onWords, findings, searching }: Props) {
  // Enter means the first of what is still to come, and not of what is still on screen.
  const eager = useRef(false);
  useEffect(() => {
    if (!eager.current || searching) return;
    eager.current = false;
    findings[0]?.choose();
  }, [searching, findings]);
  function press(event: KeyboardEvent) {
    eager.current = event.key === "Enter" && Boolean(searching) && !event.nativeEvent.isComposing;
    if (!eager.current) return;
    event.preventDefault();
    event.stopPropagation();
  }
  return (
    <Autocomplete.Root
      open
      inline
      mode="none"
      autoHighlight="always"
      keepHighlight
      items={findings}
      value={words}
      onValueChange={(typed, { reason }) => reason !== "item-press" && onWords(typed)}
      itemToStringValue={(finding: Finding) => finding.key}
    >
      <div className="grid grid-cols-1 gap-2" onKeyDownCapture={press}>
        <Autocomplete.Input aria-label={label} placeholder={label} maxLength={200} className="control" />
        <Autocomplete.List aria-label={label} aria-busy={searching} className="-mx-2 empty:hidden">
          {(finding: Finding) => (
            <Autocomplete.Item key={finding.key} value={finding} onClick={finding.choose} className="option min-h-9">
              <span className="min-w-0 grow truncate">{finding.label}</span>
              <span className="flex shrink-0 items-center gap-2 text-small text-soft">{finding.note}</span>
            </Autocomplete.Item>
          )}
        </Autocomplete.List>
        <p role="status" className="py-3 text-center text-soft empty:hidden">{findings.length === 0 && !searching && <Trans>Nothing found.</Trans>}</p>
      </div>
    </Autocomplete.Root>
  );
}
