/** These, and all that `next` leads to from them, each once. It needs no stack, and no more time for many paths to one place. */
export function reachable<T>(starts: Iterable<T>, next: (each: T) => Iterable<T>): Set<T> {
  const found = new Set(starts);
  for (const each of found) for (const other of next(each)) found.add(other);
  return found;
}
