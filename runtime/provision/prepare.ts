// From linking to provision: checks what is new in the graph, compiles it, and builds what is eager.
import { InjectionError, fail, invalidRule } from '../errors.js';
import { type CheckedNode, type Dependency, type Layer, Node, askerOf } from '../graph/model.js';
import { valuePlan } from '../graph/plans.js';
import { Singleton, Transient } from '../graph/scope.js';
import { INJECTION_POINT } from '../keys/built-in.js';
import type { Key } from '../keys/key.js';
import { nameOf } from '../keys/print.js';
import { link } from '../linking/link.js';
import { provisionState } from '../process.js';
import { given } from '../rules/key-of.js';
import { Producer, producerOf, stateOf } from './producer.js';
import { run } from './requests.js';
import { compile, servedTo } from './suppliers.js';

function linkOrThrow(layer: Layer, wanted: Dependency | undefined): readonly CheckedNode[] {
  const { fresh, problems } = link(layer, wanted);
  if (problems.length) throw new InjectionError(problems, fresh.find((node) => 'cause' in node.plan)?.plan);
  return fresh;
}

const newProducer = (node: CheckedNode): Producer => new Producer(node, stateOf(node.home), linkLate);

/** Makes checked nodes ready to provide, and builds the eager singletons among them. */
function activate(fresh: readonly CheckedNode[], { options: { stage } }: Layer, atCreation: boolean): void {
  const eager: CheckedNode[] = [];
  const allSingletons = atCreation && stage === 'production';
  fresh.forEach((node) => {
    const producer = compile(newProducer(node));
    provisionState.set(node, producer);
    const { scope } = node;
    const isEager =
      node.eager === 'first' ||
      (stage !== 'lazy' && scope !== Transient && (node.eager || (allSingletons && scope === Singleton)));
    if (!isEager || node.placeholder) return;
    producer.home.eager.push(node);
    if (scope.opens) producer.home.root.hasEagerScopes = true;
    else if (!node.async) eager.push(node);
  });
  fresh.forEach((node) => {
    if (!node.placeholder) node.layer.extensions.forEach((extension) => extension.linked?.(node as Node));
  });
  for (const node of [...eager.filter((each) => each.eager === 'first'), ...eager]) {
    const { home, supply } = producerOf(node);
    run(node, home.store, supply);
  }
}

/** Checks a key that the code of `asker` has passed to `inject`, as if its plan had listed it. */
function linkLate(asker: CheckedNode, key: Key): Producer {
  const { layer, scope, site } = asker;
  if (given(key, 'inject').head === INJECTION_POINT) {
    const summary = `${nameOf(asker.key)} calls inject<InjectionPoint>() in a factory or a helper function, where who asked is not known`;
    fail(invalidRule(site, summary, 'Take it as a parameter.'), key);
  }
  // A node like the asker, with that one dependency. It is checked, and never built.
  const dependency = { key, role: 'inject' };
  const probe = new Node(asker.key, layer, valuePlan(undefined), { scope, site });
  probe.plan = { ...probe.plan, dependencies: [dependency] };
  probe.asker = askerOf(asker, dependency);
  probe.unlisted = true;
  const needed = linkOrThrow(layer, { key: asker.key, node: probe }).filter((node) => node !== probe);
  activate(needed, layer, false);
  return servedTo(newProducer(probe), 0);
}

/** Checks the rules of an injector that is being created, and builds its eager singletons. */
export const prepareInjector = (layer: Layer): void => activate(linkOrThrow(layer, undefined), layer, true);

/** The producer of `node`, which serves `key` in `layer`. What is new in its graph is checked first. */
export function prepare(layer: Layer, key: Key, node: Node | undefined): Producer {
  if (!node?.checked) activate(linkOrThrow(layer, { key, node }), layer, false);
  return producerOf(node!);
}
