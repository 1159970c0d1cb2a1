import type { Edge, Vertex } from './view.js';

/** A folder, or a stretch of one's entries, that is drawn as one box. */
export interface Fold extends Vertex {
  /** The path that opens it. */
  readonly opens: readonly number[];
}

/** A key, by its position in the whole graph. */
export interface Unfolded extends Vertex {
  readonly position: number;
}

/**
 * The graph with its folders folded, but for those along `path`, which picks one entry at each depth. Its source goes into the
 * page, so it uses nothing around it.
 */
export function fold(nodes: readonly Vertex[], path: readonly number[]): (Fold | Unfolded)[] {
  const MOST_ENTRIES = 16;
  const MOST_ARROWS = 2;
  const partsOf = (position: number): string[] => (nodes[position]!.file ?? '(no file)').split('/');
  const collator = new Intl.Collator('en', { numeric: true });

  /** The entries of the deepest folder that holds all these keys, each with its name and its keys. */
  function entriesOf(members: readonly number[]): [name: string, members: number[]][] {
    const first = partsOf(members[0]!);
    const depth = first.findIndex((part, index) => members.some((each) => partsOf(each)[index] !== part));
    const groups = new Map<string, number[]>();
    for (const each of members) {
      const parts = partsOf(each);
      const name =
        depth < 0 ? `${nodes[each]!.key}\0${each}` : parts.slice(0, depth + 1).join('/') + (parts.length > depth + 1 ? '/' : '');
      groups.set(name, [...(groups.get(name) ?? []), each]);
    }
    const sorted = [...groups].sort(([a], [b]) => collator.compare(a, b));
    const size = Math.ceil(sorted.length / Math.min(MOST_ENTRIES, Math.ceil(sorted.length / MOST_ENTRIES)));
    if (sorted.length <= MOST_ENTRIES) return sorted;
    const shown = (name: string): string => name.split('\0')[0]!;
    return Array.from({ length: Math.ceil(sorted.length / size) }, (_, index) =>
      sorted.slice(index * size, (index + 1) * size),
    ).map((stretch) => [
      `${shown(stretch[0]![0])} … ${/[^/]*\/?$/.exec(shown(stretch.at(-1)![0]))![0]}`,
      stretch.flatMap(([, own]) => own),
    ]);
  }

  const boxes: { name: string; members: number[]; opens: number[] }[] = [];
  for (let depth = 0, open: number[] | undefined = [...nodes.keys()]; open; depth++) {
    const entries = entriesOf(open);
    open = entries[path[depth] ?? -1]?.[1];
    entries.forEach(
      ([name, members], index) => members !== open && boxes.push({ name, members, opens: [...path.slice(0, depth), index] }),
    );
  }
  const boxOf = new Map(boxes.flatMap(({ members }, index) => members.map((each) => [each, index] as const)));

  return boxes.map(({ name, members, opens }, index) => {
    const counts = new Map<number, number>();
    for (const { to } of members.flatMap((each) => nodes[each]!.dependencies))
      counts.set(boxOf.get(to)!, (counts.get(boxOf.get(to)!) ?? 0) + 1);
    counts.delete(index);
    // Between folders, nearly every arrow that could be there is. The most used ones show the shape.
    const used = [...counts].sort((a, b) => b[1] - a[1]).slice(0, members.length > 1 ? MOST_ARROWS : undefined);
    const dependencies = used.map(([to]): Edge => ({ to, name: undefined, lazy: false }));
    if (members.length === 1) return { ...nodes[members[0]!]!, dependencies, position: members[0]! };
    const problems = members.flatMap((each) => nodes[each]!.problems);
    return {
      key: name,
      id: name,
      scope: undefined,
      origin: 'explicit',
      source: `${members.length} keys`,
      file: undefined,
      dependencies,
      problems,
      opens,
    };
  });
}
