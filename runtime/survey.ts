import type { Problem } from './errors.js';
import { catalog } from './graph/catalog.js';
import type { Layer, Node } from './graph/model.js';
import type { Injector } from './injector.js';
import { rootLayer } from './linking/layer.js';
import { link } from './linking/link.js';
import { type Module, flatten } from './rules/rule.js';

/** A graph, and what is wrong with it. */
export interface Survey {
  readonly nodes: readonly Node[];
  readonly problems: readonly Problem[];
}

/** The nodes that an injector has met so far, or those that a module would start with. Builds nothing. */
export function survey(subject: Module | Injector, site?: string): Survey {
  const { layer } = Object(subject) as { layer?: Layer };
  if (layer) return { nodes: layer.chain.flatMap((each) => each.nodes), problems: [] };
  const { fresh, problems } = link(rootLayer(flatten(subject as Module, site), catalog));
  return { nodes: fresh.filter((node) => node.origin !== 'built-in' && !node.placeholder) as Node[], problems };
}
