/** Fetches a lazy component at the first sign of a person: too late to hold up the screen, and before it is wanted. */
export function soon<Lazy extends { preload?: () => Promise<void> | undefined }>(component: Lazy): Lazy {
  const asked = new AbortController();
  function preload() {
    // A browser remembers a failed import, and the page would have to be loaded again to use the component.
    if (!navigator.onLine) return;
    asked.abort();
    void component.preload?.();
  }
  for (const sign of ["pointermove", "pointerdown", "keydown"]) addEventListener(sign, preload, { signal: asked.signal });
  return component;
}
