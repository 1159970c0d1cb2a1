// The graph as one page that needs no network.
import * as fs from 'node:fs';
import * as path from 'node:path';
import { fold } from './folding.js';
import { layOut } from './layout.js';
import { showGraphs } from './page.js';
import { type View, titleOf } from './view.js';

const STYLE = `
body { margin: 0; height: 100vh; display: grid; grid-template: auto 1fr / 1fr 320px; font: 14px system-ui, sans-serif; color: #1c2330; }
header { grid-column: 1 / 3; display: flex; gap: 8px; align-items: center; padding: 8px 12px; border-bottom: 1px solid #d5dae2; }
header input { flex: 1; }
header > :not(b) { font: inherit; padding: 4px 10px; }
#canvas { width: 100%; height: 100%; min-height: 0; background: #f6f7f9; cursor: grab; user-select: none; touch-action: none; }
#details { overflow: auto; padding: 0 14px 14px; border-left: 1px solid #d5dae2; overflow-wrap: anywhere; }
#details h2, #details button, #details pre, .node { font-family: ui-monospace, monospace; }
#details h2 { font-size: 15px; }
#details h3 { font-size: 13px; margin: 16px 0 4px; }
#details button { display: block; padding: 2px 0; border: 0; background: none; color: #1551b0; text-align: left; cursor: pointer; }
#details pre { padding: 8px; overflow: auto; font-size: 11px; background: #fff0f0; border-left: 3px solid #d21f1f; }
.scope { display: inline-block; margin: 0 4px 4px 0; padding: 2px 8px; border: 1px solid #8a94a6; border-radius: 5px; }
.edge { fill: none; stroke: #9aa4b5; marker-end: url(#arrow); }
.edge.lazy, .missing rect, .unknown rect { stroke-dasharray: 5 4; }
.edge.near { stroke: #1551b0; stroke-width: 2; }
.node { cursor: pointer; }
.node rect { stroke: #8a94a6; }
.node .key { font-size: 13px; fill: #1c2330; white-space: pre; }
.node .source { font-size: 10px; fill: #566074; }
.node.focused rect { stroke: #1551b0; stroke-width: 3; }
.node.faulty rect { stroke: #d21f1f; stroke-width: 3; }
.node.folder rect { fill: #fff6d8; stroke: #b08d1c; stroke-width: 1.5; }
.node.folder .key { font-weight: bold; }
.node.folder.faulty rect { stroke: #d21f1f; stroke-width: 3; }
.node.dim { opacity: 0.2; }
`;

/** The browser build of dagre, after its licence. */
function layoutLibrary(): string {
  const file = path.join(path.dirname(require.resolve('@dagrejs/dagre')), 'dagre.min.js');
  return fs.readFileSync(`${file}.LEGAL.txt`, 'utf8') + fs.readFileSync(file, 'utf8').replace(/^\/\/# sourceMappingURL.*/m, '');
}

export function toHtml(views: readonly View[]): string {
  const titled = views.map((view) => ({ ...view, nodes: view.nodes.map((each) => ({ ...each, key: titleOf(each) })) }));
  // With no `<` in it, no name can close the script.
  const data = JSON.stringify(titled).replace(/</g, '\\u003c');
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<title>typekey graph</title>
<style>${STYLE}</style>
<header>
  <b>typekey</b>
  <select id="injector" aria-label="Injector"></select>
  <input id="search" type="search" placeholder="Search keys" aria-label="Search keys">
  <button id="out" aria-label="Zoom out">−</button>
  <button id="in" aria-label="Zoom in">+</button>
  <button id="all">Show all</button>
</header>
<svg id="canvas">
  <marker id="arrow" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="8" markerHeight="8" markerUnits="userSpaceOnUse" orient="auto">
    <path d="M0 0L8 4L0 8z" fill="#7c879b"/>
  </marker>
  <g id="scene"></g>
</svg>
<aside id="details"></aside>
<script>${layoutLibrary()}</script>
<script>(${String(showGraphs)})(${data}, (nodes, positions) => (${String(layOut)})(dagre, nodes, positions), ${String(fold)});</script>
</html>
`;
}
