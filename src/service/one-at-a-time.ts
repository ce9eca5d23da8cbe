/**
 * Wraps a refresh so that runs never overlap. A call is answered by a run that began after it, and all the calls that
 * arrive during one run share the next.
 */
export function oneAtATime(refresh: () => Promise<void>): () => Promise<void> {
  let last = Promise.resolve();
  let next: Promise<void> | undefined;
  const run = (): Promise<void> => {
    next = undefined;
    return refresh();
  };
  return () => {
    next ??= last = last.then(run, run);
    return next;
  };
}
