import { type Edge, type Vertex, type View, titleOf } from './view.js';

function labelOf(vertex: Vertex, edge: Edge | undefined): string {
  const { scope, origin, source, problems } = vertex;
  const notes = [scope === 'Transient' ? undefined : scope, origin === 'unknown' ? 'not followed' : source];
  const codes = problems.map((message) => `✗ ${message.split(':')[0]}`);
  return [`${edge?.name ? `${edge.name}: ` : ''}${titleOf(vertex)}${edge?.lazy ? ' (lazy)' : ''}`, ...notes, ...codes]
    .filter(Boolean)
    .join('  ');
}

/** Each key that nothing needs, with what it needs beneath it. A node's dependencies are listed the first time only. */
export function toTree({ site, complete, nodes, problems }: View): string {
  const lines = [`Injector at ${site}${complete ? '' : ' (in part: see typekey check)'}`];
  const needed = new Set(nodes.flatMap(({ dependencies }) => dependencies.map(({ to }) => to)));
  const listed = new Set<number>();
  const positions = [...nodes.keys()];
  // The second round is for cycles, of which every member is needed.
  for (const root of [...positions.filter((each) => !needed.has(each)), ...positions]) {
    const stack: [position: number, branch: string, indent: string, edge?: Edge][] = listed.has(root) ? [] : [[root, '', '']];
    for (let next; (next = stack.pop());) {
      const [position, branch, indent, edge] = next;
      const { dependencies } = nodes[position]!;
      const repeated = listed.has(position) && dependencies.length > 0;
      listed.add(position);
      lines.push(`${branch}${labelOf(nodes[position]!, edge)}${repeated ? '  (see above)' : ''}`);
      if (repeated) continue;
      [...dependencies]
        .reverse()
        .forEach((each, fromEnd) =>
          stack.push([each.to, indent + (fromEnd ? '├ ' : '└ '), indent + (fromEnd ? '│ ' : '  '), each]),
        );
    }
  }
  return `${[lines.join('\n'), ...problems].join('\n\n')}\n`;
}
