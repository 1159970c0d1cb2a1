// An `inject` that the transformer did not record, such as one in a helper function, is checked when it is met.
import { invalidRule } from '../errors.js';
import { type Layer, Node, askerOf } from '../graph/model.js';
import { faultPlan, plan, valuePlan } from '../graph/plans.js';
import { INJECTION_POINT } from '../keys/built-in.js';
import type { Key } from '../keys/key.js';
import { nameOf } from '../keys/print.js';

/** @internal A node like `asker`, with `key` as its one dependency, and with no extension's changes. It is checked, and never built. */
export function probeFor(asker: Node, key: Key, layer: Layer = asker.layer): Node {
  const { site } = asker;
  const dependency = { key, role: 'inject' };
  const summary = `${nameOf(asker.key)} calls inject<InjectionPoint>() in a factory or a helper function, where who asked is not known`;
  const probe = new Node(asker.key, layer, valuePlan(undefined), { scope: asker.linkage!.scope, site });
  probe.plan =
    key.head === INJECTION_POINT
      ? faultPlan(invalidRule(site, summary, 'Take it as a parameter.'))
      : plan([dependency], () => {});
  probe.asker = askerOf(asker, dependency);
  probe.unlisted = true;
  return probe;
}
