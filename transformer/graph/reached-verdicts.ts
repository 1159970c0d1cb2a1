// The verdicts that a graph needs. Some of its keys are composed at run time, as `Validator<T[]>` is, and no file spells those out.
import { brokenConstraint } from '../../runtime/composition/match.js';
import type { Layer } from '../../runtime/graph/model.js';
import type { Key } from '../../runtime/keys/key.js';
import { nameOf } from '../../runtime/keys/print.js';
import type { Compiler } from '../analysis/compiler.js';
import { type Listener, listenersOf } from './constraints/judge.js';
import type { HeldInjector } from './evaluation/injectors.js';
import { topicsOf } from './evaluation/topics.js';
import { attempt } from './evaluation/values.js';
import { nodesBuiltFor } from './routes.js';

const isConstrained = (key: Key | undefined): boolean => !!key?.open && (!!key.constraint || key.parts.some(isConstrained));

export interface Verdicts {
  readonly misfits: [value: Key, bound: Key][];
  /** `Tick extends UserEvent`, for each such question that has no answer. */
  readonly unjudged: string[];
}

/** Those of the requests for `keys`; or, with none, those of the injector's creation. */
export function verdictsOn(compiler: Compiler, injector: HeldInjector, keys: readonly Key[]): Verdicts {
  const verdicts: Verdicts = { misfits: [], unjudged: [] };
  const patternsIn = (layer: Layer): Key[] =>
    layer.once(verdictsOn, () =>
      layer.chain.flatMap(({ statements }) => statements.flatMap(({ key }) => (isConstrained(key) ? key! : []))),
    );
  if (!injector.linked.scenario.leaves.some(({ statements }) => statements.some(({ key }) => isConstrained(key))))
    return verdicts;
  const nodes = attempt(injector.linked.made, () => nodesBuiltFor(injector, keys));
  const asked = [
    ...keys.map((key) => [injector.layer, key] as const),
    ...(Array.isArray(nodes) ? nodes : []).flatMap(({ layer, plan }) =>
      plan.dependencies.map(({ key }) => [layer, key] as const),
    ),
  ];
  const listener: Listener = (value, bound, verdict) => {
    if (verdict === false) verdicts.misfits.push([value, bound]);
    if (verdict === undefined) verdicts.unjudged.push(`${nameOf(value)} extends ${nameOf(bound)}`);
  };
  listenersOf(compiler).add(listener);
  try {
    for (const [layer, key] of asked)
      for (const pattern of patternsIn(layer)) for (const topic of topicsOf(key)) brokenConstraint(pattern, topic);
  } finally {
    listenersOf(compiler).delete(listener);
  }
  return verdicts;
}
