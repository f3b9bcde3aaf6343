import { useEffect, useState } from "react";

export function useDebounced<T>(value: T, milliseconds = 180): T {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), milliseconds);
    return () => clearTimeout(timer);
  }, [value, milliseconds]);
  return settled;
}

/** What is typed into a Finder, and what of that has been asked of the server. */
export function useSearchWords(initial = "") {
  const [words, onWords] = useState(initial);
  const typed = words.trim().slice(0, 200);
  const asked = useDebounced(typed, 120);
  return { typed, asked, finder: (fetching: boolean) => ({ words, onWords, searching: fetching || asked !== typed }) };
}
