// Reads injectors, their children and their open scopes.
import type * as ts from 'typescript';
import type { Layer, Statement } from '../../../runtime/graph/model.js';
import type { Scope } from '../../../runtime/scopes/scope.js';
import { INJECTOR } from '../../../runtime/keys/built-in.js';
import { type Key, isKey } from '../../../runtime/keys/key.js';
import { childLayer, rootLayer } from '../../../runtime/linking/layer.js';
import { provides } from '../../../runtime/linking/resolve.js';
import { flatten } from '../../../runtime/linking/statements.js';
import { constructingMember } from '../../analysis/variables.js';
import { argumentAt, flagOf, moduleOf, unknownOf } from './arguments.js';
import { LinkedInjector } from './linked-injector.js';
import { isAbout, topicsOf } from './topics.js';
import { type Frame, type Invocation, Members, Native, Promised, Unknown, type Value, realOf } from './values.js';

/** A scope that has been opened. `supplied` are the keys of its values, if all are known. */
export interface Opened {
  readonly scope: Scope;
  readonly supplied: readonly Key[] | undefined;
}

/** An injector as a program holds it: with some scopes open, and perhaps as one of its private modules sees it. */
export class HeldInjector extends Members {
  /** `scopes` are innermost first. One that is not known is `undefined`. */
  constructor(
    readonly linked: LinkedInjector,
    readonly scopes: readonly (Opened | undefined)[] = [],
    readonly layer: Layer = linked.layer,
  ) {
    super((name, at) => {
      const method = Object.hasOwn(METHODS, name) ? METHODS[name] : undefined;
      return method ? new Native((call) => method(this, call)) : new Unknown(at);
    });
  }

  within(opened: Opened | undefined): HeldInjector {
    return new HeldInjector(this.linked, [opened, ...this.scopes], this.layer);
  }
}

/** An object that an injector has given. Nothing is known of it but that, and so which injector it is given in turn. */
export class Provided extends Unknown {
  constructor(
    node: ts.Node,
    readonly injector: HeldInjector,
    readonly key: Key,
  ) {
    super(node);
  }
}

const keyIn = ({ args }: Invocation): Key | undefined => [realOf(args.at(-1)?.())].find(isKey);

function provided(injector: HeldInjector, call: Invocation): Value {
  const key = keyIn(call);
  return !key ? new Unknown(call.node) : key.head === INJECTOR ? injector : new Provided(call.node, injector, key);
}

const METHODS: Readonly<Record<string, (injector: HeldInjector, call: Invocation) => Value>> = {
  child: (injector, call) => childOf(injector, call.frame, call.node, argumentAt(call, 0)),
  get: provided,
  getAsync: (injector, call) => new Promised(() => provided(injector, call)),
  has(injector, call) {
    const key = keyIn(call);
    if (!key) return new Unknown(call.node);
    const { leaves, conditions } = call.frame.scenario;
    for (const leaf of leaves) if (leaf.statements.some((each) => isAbout(each, topicsOf(key)))) conditions.note(leaf.conditions);
    return provides(injector.layer, key);
  },
  openScope(injector, { args: [first, ...values] }) {
    const scope = realOf(first?.()) as Scope | undefined;
    const keys = values.map((each) => (realOf(each()) as { key?: Key } | undefined)?.key);
    return injector.within(scope && { scope, supplied: keys.every((each) => each !== undefined) ? keys : undefined });
  },
};

const statementsOf = (frame: Frame, rules: Value, at: ts.Node): Statement[] => flatten(moduleOf(frame, rules, at), undefined);

export function createInjector(call: Invocation): HeldInjector {
  const { frame, node } = call;
  const statements = statementsOf(frame, argumentAt(call, 0), node);
  const options = flagOf(frame, argumentAt(call, 1), 'explicitBindings', node);
  return new HeldInjector(
    new LinkedInjector(frame.scenario, node, rootLayer(statements, frame.scenario.dummies.catalog, options)),
  );
}

/** A child of `parent`; or, if that is not known, of one that may provide anything. */
export function childOf(parent: Value, frame: Frame, made: ts.Node, rules: Value): HeldInjector {
  const { scenario } = frame;
  if (!(parent instanceof HeldInjector)) {
    scenario.doubt(unknownOf(parent, made), 'everything');
    return new HeldInjector(
      new LinkedInjector(scenario, made, rootLayer(statementsOf(frame, rules, made), scenario.dummies.catalog)),
      [undefined],
    );
  }
  const layer = childLayer(statementsOf(frame, rules, made), parent.layer);
  return new HeldInjector(new LinkedInjector(scenario, made, layer, parent.linked), parent.scopes);
}

/** `inject<Injector>()` in a field or a constructor. Whatever else is injected is unknown. */
export function readInject(call: Invocation): Value {
  const { node, frame } = call;
  const member = keyIn(call)?.head === INJECTOR ? constructingMember(frame.compiler, node, false) : undefined;
  return (member && frame.scenario.injectorFor?.(member.parent)) || new Unknown(node, 'it is injected');
}
