/**
 * The strongly connected components that `roots` reach, each after those that it reaches (Tarjan's algorithm).
 * It keeps its own stack, since a chain of imports can be thousands long.
 */
export function components<T>(roots: Iterable<T>, successorsOf: (vertex: T) => Iterable<T>): T[][] {
  const found: T[][] = [];
  const lowest = new Map<T, number>();
  const open: T[] = [];
  const walk: { vertex: T; position: number; rest: Iterator<T> }[] = [];
  const enter = (vertex: T): void => {
    lowest.set(vertex, open.length);
    walk.push({ vertex, position: open.push(vertex) - 1, rest: successorsOf(vertex)[Symbol.iterator]() });
  };
  const lower = (vertex: T, other: T): unknown => lowest.set(vertex, Math.min(lowest.get(vertex)!, lowest.get(other)!));

  for (const root of roots) {
    if (!lowest.has(root)) enter(root);
    for (let top; (top = walk.at(-1));) {
      const next = top.rest.next();
      if (!next.done) {
        if (lowest.has(next.value)) lower(top.vertex, next.value);
        else enter(next.value);
        continue;
      }
      walk.pop();
      if (lowest.get(top.vertex) === top.position) {
        const component = open.splice(top.position);
        for (const member of component) lowest.set(member, Infinity);
        found.push(component);
      }
      if (walk.length) lower(walk.at(-1)!.vertex, top.vertex);
    }
  }
  return found;
}
