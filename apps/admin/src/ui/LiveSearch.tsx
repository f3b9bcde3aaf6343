import { useEffect, useEffectEvent, useState } from "react";
import { useDebounced } from "~/lib/useDebounced";
import { SearchBox } from "./Field";

interface Props {
  label: string;
  /** What is being searched for, which the Back button may change. */
  words?: string;
  onSearch: (words: string) => void;
  className?: string;
}

/** Searches when the typing pauses. */
export function LiveSearch({ words = "", onSearch, ...props }: Props) {
  const [typed, setTyped] = useState(words);
  const [followed, setFollowed] = useState(words);
  const settled = useDebounced(typed);
  if (words !== followed) {
    setFollowed(words);
    if (words !== settled) setTyped(words);
  }
  const search = useEffectEvent((wanted: string) => wanted !== words && onSearch(wanted));
  useEffect(() => void search(settled), [settled]);
  return <SearchBox {...props} value={typed} onChange={(event) => setTyped(event.target.value)} />;
}
