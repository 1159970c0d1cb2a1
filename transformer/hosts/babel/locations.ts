import { TraceMap, originalPositionFor } from '@jridgewell/trace-mapping';
import type { SourceMap } from 'magic-string';

interface Position {
  readonly line: number;
  readonly column: number;
}

interface Located {
  loc?: { readonly start: Position; readonly end: Position } | null;
}

/** Points each node of the edited text's tree at its place in the user's text. An added node gets none, so coverage passes over it. */
export function restoreLocations<T extends object>(tree: T, map: SourceMap): T {
  const trace = new TraceMap(map.toString());
  const original = (position: Position): Position | undefined => {
    const { line, column } = originalPositionFor(trace, position);
    return line === null ? undefined : { line, column };
  };
  const pending = new Set<object>([tree]);
  for (const node of pending as Set<Located>) {
    for (const [name, child] of Object.entries(node))
      if (name !== 'loc' && child && typeof child === 'object') pending.add(child as object);
    if (!node.loc) continue;
    const { start, end } = node.loc;
    const first = original(start);
    const last = original({ line: end.line, column: Math.max(0, end.column - 1) });
    // The whole file may start with added code.
    const isWhole = node === tree || (node as { type?: string }).type === 'Program';
    node.loc = first
      ? { ...node.loc, start: first, end: last ? { ...last, column: last.column + 1 } : first }
      : isWhole
        ? node.loc
        : null;
  }
  return tree;
}
