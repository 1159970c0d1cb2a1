import type { Problem } from '../errors.js';
import type { Injector } from '../injector.js';
import { catalog } from '../rules/catalog.js';
import { type Module, flatten } from '../rules/rule.js';
import { Layer, newTree } from './layer.js';
import { link } from './link.js';
import type { Node } from './node.js';

/** A graph, and what is wrong with it. */
export interface Survey {
  readonly nodes: readonly Node[];
  readonly problems: readonly Problem[];
}

/** The nodes that an injector has met so far, or those that a module would start with. Builds nothing. */
export function survey(subject: Module | Injector, site?: string): Survey {
  const { layer } = Object(subject) as { layer?: Layer };
  if (layer) return { nodes: layer.chain.flatMap((each) => each.nodes), problems: [] };
  const { fresh, problems } = link(new Layer(newTree(catalog), flatten(subject as Module, site)).tree);
  return { nodes: fresh.filter((node) => node.origin !== 'built-in' && !node.placeholder), problems };
}
