import type { Vertex } from './view.js';

export interface Box {
  readonly position: number;
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

interface Graph {
  setGraph(options: object): Graph;
  setNode(name: string, size: object): void;
  setEdge(from: string, to: string, label: object): void;
  hasNode(name: string): boolean;
  node(name: string): Box;
}

/** What is used of dagre, whose own declarations do not resolve under Node's rules. */
interface Dagre {
  readonly graphlib: { Graph: new () => Graph };
  layout(graph: Graph): unknown;
}

/** Places the nodes at these positions, from left to right. Its source goes into the page too, so it uses nothing around it. */
export function layOut(dagre: Dagre, nodes: readonly Vertex[], positions: readonly number[]): Box[] {
  const graph = new dagre.graphlib.Graph().setGraph({
    rankdir: 'LR',
    ranker: 'tight-tree',
    nodesep: 12,
    edgesep: 2,
    ranksep: 70,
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
  return positions.map((position) => {
    const { x, y, width, height } = graph.node(String(position));
    return { position, x: Math.round(x - width / 2), y: Math.round(y - height / 2), width: Math.round(width), height };
  });
}
