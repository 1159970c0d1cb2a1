// `typekey graph`
import * as fs from 'node:fs';
import { infoOf } from '../../../runtime/extensions/inspect.js';
import { type Graph, toDot, toMermaid } from '../../../runtime/index.js';
import { BuildError } from '../../diagnostics.js';
import type { Wiring } from '../../graph/wirings.js';
import { type Selection, selectWirings } from '../programs.js';
import { toHtml } from './html.js';
import { toTree } from './tree.js';
import { viewOf } from './view.js';

/** All the injectors in one diagram, as `inspect` would give them. */
function merged(wirings: readonly Wiring[]): Graph {
  const nodes = wirings.flatMap(({ injector }) => [...(injector?.nodes ?? [])]);
  return {
    bindings: nodes.filter(({ key, origin }) => !key.open && origin !== 'built-in').map(infoOf),
    problems: wirings.flatMap(({ problems }) => problems),
  };
}

export const FORMATS: Record<string, (wirings: readonly Wiring[]) => string> = {
  tree: (wirings) => wirings.map(viewOf).map(toTree).join('\n'),
  mermaid: (wirings) => toMermaid(merged(wirings)),
  dot: (wirings) => toDot(merged(wirings)),
  json: (wirings) => `${JSON.stringify({ injectors: wirings.map(viewOf) }, null, 2)}\n`,
  html: (wirings) => toHtml(wirings.map(viewOf)),
};

export function graph(options: Selection & { format: string; output?: string }): boolean {
  const text = FORMATS[options.format]!(selectWirings(options));
  try {
    if (options.output) fs.writeFileSync(options.output, text);
    else process.stdout.write(text);
  } catch (error) {
    throw new BuildError(`typekey: could not write the graph. ${(error as Error).message}`);
  }
  return true;
}
