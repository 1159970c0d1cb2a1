import { TraceMap, originalPositionFor } from '@jridgewell/trace-mapping';
import type { SourceMap } from 'magic-string';

interface Position {
  readonly line: number;
  readonly column: number;
}

interface Located {
  readonly type?: string;
  leadingComments?: readonly object[];
  loc?: { readonly start: Position; readonly end: Position } | null;
}

const COUNTED = /^(ExpressionStatement|(Function|Variable)Declaration|StaticBlock)$/;
/** A comment that has Istanbul pass over a node, and that Babel does not print. */
const UNCOUNTED = { type: 'CommentBlock', value: ' istanbul ignore next ', ignore: true };

/** Points each node of the edited text's tree at its place in the user's text. An added node gets the place of the one round it. */
export function restoreLocations<T extends object>(tree: T, map: SourceMap): T {
  const trace = new TraceMap(map.toString());
  const original = (position: Position): Position | undefined => {
    const { line, column } = originalPositionFor(trace, position);
    return line === null ? undefined : { line, column };
  };
  const outerStarts = new Map<Located, Position>([[tree, { line: 1, column: 0 }]]);
  for (const [node, outer] of outerStarts) {
    const { loc, type = '' } = node;
    // The whole file may start with added code.
    if (loc && node !== tree && type !== 'Program') {
      const first = original(loc.start);
      const last = first && original({ line: loc.end.line, column: Math.max(0, loc.end.column - 1) });
      node.loc = { ...loc, start: first ?? outer, end: last ? { ...last, column: last.column + 1 } : (first ?? outer) };
      if (!first && COUNTED.test(type)) node.leadingComments = [...(node.leadingComments ?? []), { ...UNCOUNTED, loc: node.loc }];
    }
    for (const [name, child] of Object.entries(node) as [string, unknown][])
      if (name !== 'loc' && child && typeof child === 'object' && !outerStarts.has(child) && !('ignore' in child))
        outerStarts.set(child, node.loc?.start ?? outer);
  }
  return tree;
}
