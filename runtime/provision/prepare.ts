import { InjectionError } from '../errors.js';
import type { Layer } from '../linking/layer.js';
import { link } from '../linking/link.js';
import type { Dependency, Node } from '../linking/node.js';
import { Singleton, Transient } from '../rules/scope.js';
import { run } from './requests.js';
import { compile } from './suppliers.js';

/**
 * Checks what has been required of `layer`'s tree, and `wanted`; makes the new nodes ready to provide; and builds the
 * eager singletons among them. `probe` is only checked. Without `wanted`, an injector is being created.
 */
export function prepare(layer: Layer, wanted?: Dependency, probe?: Node): void {
  const { tree } = layer;
  const { stage } = tree.options;
  if (wanted) tree.roots.push([layer, wanted]);
  const linked = link(tree);
  if (linked.problems.length) throw new InjectionError(linked.problems, linked.fresh.find((node) => 'cause' in node.plan)?.plan);

  const fresh = linked.fresh.filter((node) => node !== probe);
  for (const node of fresh) compile(node);
  const real = fresh.filter((node) => !node.placeholder);
  const isEager = ({ eager, scope }: Node): boolean =>
    eager === 'first' ||
    (stage !== 'lazy' && scope !== Transient && (eager || (stage === 'production' && !wanted && scope === Singleton)));
  for (const node of real) {
    if (node.origin !== 'built-in' || node.scope !== Transient) node.home.nodes.push(node);
    if (!isEager(node)) continue;
    node.home.eager.push(node);
    if (node.scope.opens) tree.eagerWhenOpened = true;
  }
  for (const node of real) for (const extension of node.layer.extensions) extension.linked?.(node);
  const now = real.filter((node) => isEager(node) && !node.scope.opens && !node.async);
  for (const node of [...now.filter(({ eager }) => eager === 'first'), ...now]) run(node, node.home.store, node.supply);
}
