import type { Vertex } from './view.js';

export interface Box {
  readonly position: number;
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export interface Arrow {
  readonly from: number;
  readonly to: number;
  readonly lazy: boolean;
  /** As SVG writes one. */
  readonly path: string;
}

export interface Layout {
  readonly boxes: readonly Box[];
  readonly arrows: readonly Arrow[];
}

interface Graph {
  setGraph(options: object): Graph;
  setNode(name: string, size: object): void;
  setEdge(from: string, to: string, label: object): void;
  hasNode(name: string): boolean;
  node(name: string): Box;
  edge(from: string, to: string): { points: { x: number; y: number }[] };
}

/** What is used of dagre, whose own declarations do not resolve under Node's rules. */
interface Dagre {
  readonly graphlib: { Graph: new () => Graph };
  layout(graph: Graph): unknown;
}

/** Places the nodes at these positions, from left to right. Its source goes into the page too, so it uses nothing around it. */
export function layOut(dagre: Dagre, nodes: readonly Vertex[], positions: readonly number[]): Layout {
  const graph = new dagre.graphlib.Graph().setGraph({
    rankdir: 'LR',
    ranker: 'tight-tree',
    nodesep: 12,
    edgesep: 6,
    ranksep: 44,
  });
  for (const position of positions) {
    const { key, source = '' } = nodes[position]!;
    graph.setNode(String(position), { width: 20 + Math.max(Math.min(key.length, 48) * 7.9, source.length * 6.1), height: 40 });
  }
  for (const position of positions) {
    for (const { to } of nodes[position]!.dependencies)
      if (graph.hasNode(String(to))) graph.setEdge(String(position), String(to), {});
  }
  dagre.layout(graph);
  const boxes = positions.map((position) => {
    const { x, y, width, height } = graph.node(String(position));
    return { position, x: Math.round(x - width / 2), y: Math.round(y - height / 2), width: Math.round(width), height };
  });
  const pathOf = (from: number, to: number): string => {
    const points = graph.edge(String(from), String(to)).points;
    const at = (a: number, b = a): string =>
      (['x', 'y'] as const).map((axis) => Math.round((points[a]![axis] + points[b]![axis]) / 2)).join(' ');
    // A curve from the middle of each stretch to the middle of the next.
    return `M${at(0)}${points
      .slice(1, -1)
      .map((_, index) => `Q${at(index + 1)} ${at(index + 1, index + 2)}`)
      .join('')}L${at(points.length - 1)}`;
  };
  const arrows = positions.flatMap((from) =>
    nodes[from]!.dependencies.filter(({ to }) => graph.hasNode(String(to))).map(({ to, lazy }) => ({
      from,
      to,
      lazy,
      path: pathOf(from, to),
    })),
  );
  return { boxes, arrows };
}
