// `typekey graph`
import * as fs from 'node:fs';
import { intern } from '../../../runtime/composition/intern.js';
import { infoOf } from '../../../runtime/extensions/inspect.js';
import { decoratorName, wrapped } from '../../../runtime/extensions/wrappers.js';
import type { Node } from '../../../runtime/graph/model.js';
import { type Graph, type Key, toDot, toMermaid } from '../../../runtime/index.js';
import { nameOf } from '../../../runtime/keys/print.js';
import { BuildError } from '../../build-error.js';
import type { InjectorSite } from '../../explanations/injector-sites.js';
import { type Selection, selectInjectors } from '../programs.js';
import { toHtml } from './html.js';
import { toTree } from './tree.js';
import { titleOf, viewOf } from './view.js';

/** A diagram has one box for each key, so a decorator gets a key of its own. */
function decoratorKey(node: Node | undefined): Key | undefined {
  if (!node || !wrapped.has(node)) return undefined;
  const title = titleOf({ key: nameOf(node.key), decorator: decoratorName(node.plan) });
  return intern('type', `${node.key.id} ${title} ${node.site}`, title);
}

/** All the injectors in one diagram, as `inspect` would give them. */
function merged(injectors: readonly InjectorSite[]): Graph {
  const nodes = injectors.flatMap(({ injector }) => [...(injector?.nodes ?? [])]);
  return {
    bindings: nodes
      .filter(({ key, origin }) => !key.open && origin !== 'built-in')
      .map((node) => ({
        ...infoOf(node),
        key: decoratorKey(node) ?? node.key,
        dependencies: node.plan.dependencies.map(({ key }, index) => decoratorKey(node.targets[index]) ?? key),
      })),
    problems: injectors.flatMap(({ problems }) => problems),
  };
}

export const FORMATS: Record<string, (injectors: readonly InjectorSite[]) => string> = {
  tree: (injectors) => injectors.map(viewOf).map(toTree).join('\n'),
  mermaid: (injectors) => toMermaid(merged(injectors)),
  dot: (injectors) => toDot(merged(injectors)),
  json: (injectors) => `${JSON.stringify({ injectors: injectors.map(viewOf) }, null, 2)}\n`,
  html: (injectors) => toHtml(injectors.map(viewOf)),
};

export function graph(options: Selection & { format: string; output?: string }): boolean {
  const text = FORMATS[options.format]!(selectInjectors(options));
  try {
    if (options.output) fs.writeFileSync(options.output, text);
    else process.stdout.write(text);
  } catch (error) {
    throw new BuildError(`typekey: could not write the graph. ${(error as Error).message}`);
  }
  return true;
}
