/** Fetches a lazy component at the first sign of a person: too late to hold up the screen, and before it is wanted. */
export function soon<Lazy extends { preload?: () => Promise<void> | undefined }>(component: Lazy): Lazy {
  for (const sign of ["pointermove", "pointerdown", "keydown"]) addEventListener(sign, () => void component.preload?.(), { once: true });
  return component;
}
