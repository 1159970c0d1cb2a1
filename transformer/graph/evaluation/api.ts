// typekey's own functions. The check calls the real ones, so that there is no second set of rules.
import type * as ts from 'typescript';
import { fromNest } from '../../../adapters/nest-rule.js';
import { suppliedRules } from '../../../adapters/supplied-rules.js';
import { InjectionError } from '../../../runtime/errors.js';
import type { ArgumentKind, Usage } from '../../../runtime/extensions/usage.js';
import type { ConstraintsOf } from '../../../runtime/graph/markers.js';
import { type Key, isKey } from '../../../runtime/keys/key.js';
import { type TemplateRun, templateRule } from '../../../runtime/linking/templates.js';
import { type Module, defineRule } from '../../../runtime/rules/rule.js';
import { flatten } from '../../../runtime/linking/statements.js';
import {
  Unreadable,
  argumentAt,
  classArguments,
  dataOf,
  flagOf,
  idle,
  moduleOf,
  optionOf,
  scopeOf,
  unknownOf,
} from './arguments.js';
import { callClosure } from './calls.js';
import { unlessChanged } from './containers.js';
import { createInjector, readInject } from './injectors.js';
import { Closure, type Invocation, Members, Native, Real, Unknown, type Value, realOf } from './values.js';
import * as runtime from '../../../runtime/index.js';

type Callable = (...args: unknown[]) => unknown;

/** What a function's first arguments are. All that follow them are keys and descriptions. */
type Leading = (invocation: Invocation) => unknown[];

/** The methods of `Unbound` and `Binding`. */
const BINDING_METHODS: Readonly<Record<string, readonly ArgumentKind[]>> = {
  to: ['class'],
  toConstructor: ['class'],
  toProvider: ['class'],
  toValue: ['code'],
  toFactory: ['code'],
  toAsyncFactory: ['code'],
  onStart: ['code'],
  onStop: ['code'],
  in: ['scope'],
  suppliedBy: ['scope'],
  order: ['position'],
  eager: [],
  asDefault: [],
  for: [],
};

/** A module that replaces rules of `base`. What an unknown rule takes away can't be told, nor which entry an unknown one is. */
function replacementsOf({ frame, node }: Invocation, value: Value, base: Module): Module {
  const refuse = (unknown: Unknown): never => {
    throw new Unreadable(unknown);
  };
  const replacements = moduleOf(frame, value, node, refuse);
  const entries = [base, replacements].map((each) => flatten(each, undefined).filter((statement) => 'entry' in statement));
  entries.forEach((own, side) => {
    for (const { key, entry } of own)
      if (entry instanceof Unknown && entries[1 - side]!.some((other) => other.key === key)) refuse(entry);
  });
  return replacements;
}

/** What the runtime is given for the next argument after `earlier`. A class takes its description along. */
function convert(call: Invocation, kind: ArgumentKind, earlier: readonly unknown[]): unknown[] {
  const { frame, node } = call;
  const index = earlier.length;
  if (typeof kind === 'object') return [flagOf(frame, argumentAt(call, index), kind.flag, node)];
  switch (kind) {
    case 'code':
      return [idle()];
    case 'object':
      frame.scenario.doubt(new Unknown(node, 'what its object needs is known only when the program runs'), 'nothing');
      return [{}];
    case 'position':
      return [0];
    case 'scope':
      return [scopeOf(frame, argumentAt(call, index), node)];
    case 'module':
      return [moduleOf(frame, argumentAt(call, index), node)];
    case 'replacements':
      return [replacementsOf(call, argumentAt(call, index), earlier[0] as Module)];
    case 'class':
      return classArguments(frame, argumentAt(call, index), argumentAt(call, index + 1), node.arguments[index] ?? node, false);
    case 'entry': {
      const entry = argumentAt(call, index);
      return [Object(entry) !== entry ? entry : (realOf(entry) ?? new Unknown(node.arguments[index]!))];
    }
    case 'keys or nothing': {
      const value = argumentAt(call, index);
      return [Array.isArray(value) ? dataOf(value, node) : undefined];
    }
    case 'provider of any key':
      frame.scenario.doubt(new Unknown(node, 'its handler may provide any key that is missing'), 'hooks');
      return [(key: Key) => runtime.bind(key).toValue(undefined)];
  }
}

const ofKinds =
  (kinds: readonly ArgumentKind[] = []): Leading =>
  (call) =>
    kinds.reduce<unknown[]>((earlier, kind) => [...earlier, ...convert(call, kind, earlier)], []);

/** A function that calls into the runtime. If that can't be done, or is refused, its result is unknown. */
export function native(call: (invocation: Invocation) => Value): Native {
  return new Native((invocation) => {
    const { scenario } = invocation.frame;
    const outer = scenario.leaves;
    const leaves = (scenario.leaves = []);
    try {
      const result = call(invocation);
      if (result instanceof Real) result.leaves = leaves;
      else outer.push(...leaves);
      return result;
    } catch (error) {
      outer.push(...leaves);
      if (error instanceof Unreadable) return new Unknown(error.value.node, error.value.reason);
      if (error instanceof InjectionError) return new Unknown(invocation.node);
      throw error;
    } finally {
      scenario.leaves = outer;
    }
  });
}

/** Keys, and arrays and objects of them, as values. */
function valueOfData(data: unknown): Value {
  if (Array.isArray(data)) return data.map(valueOfData);
  if (isKey(data)) return new Real(data);
  if (Object(data) !== data) return data as Value;
  const fields = new Map(Object.entries(data as object).map(([name, field]) => [name, valueOfData(field)]));
  return new Members((name) => fields.get(name), [...fields.keys()]);
}

/** `fn`, called with what `leading` gives, and then with the rest of the arguments as data. Its result has these methods. */
export const calling = (fn: unknown, leading = ofKinds(), methods = BINDING_METHODS): Native =>
  native((call) => {
    const first = leading(call);
    const rest = call.args.map((_, index) => index).slice(first.length);
    const result = (fn as Callable)(...first, ...rest.map((index) => dataOf(argumentAt(call, index), call.node)));
    if (typeof result === 'boolean' || Array.isArray(result)) return valueOfData(result);
    return new Real(result, (name, at) => {
      const method = (result as Record<string, unknown>)[name];
      return typeof method === 'function' && Object.hasOwn(methods, name)
        ? calling(method.bind(result), ofKinds(methods[name]))
        : new Unknown(at);
    });
  });

const forAll = native((call) => {
  const closure = argumentAt(call, 0);
  if (!(closure instanceof Closure)) return unknownOf(closure, call.node);
  const [names, site, varyingAt, constraints] = [1, 2, 3, 4].map((index) => dataOf(argumentAt(call, index), call.node)) as [
    string[]?,
    string?,
    string?,
    ConstraintsOf?,
  ];
  if (!names) return new Unknown(call.node);
  const run: TemplateRun = (keys) => {
    const args = keys.map((key) => () => new Real(key));
    return flatten(moduleOf(call.frame, callClosure(closure, args, keys), call.node), site);
  };
  return new Real(templateRule(run, names, site, varyingAt, constraints));
});

/** A server adapter's rules, for its `count` keys. */
const serverRules = (count: number): Native =>
  calling((...args: unknown[]) =>
    defineRule(flatten(suppliedRules('', args.slice(0, count) as Key[], args[count] as string), undefined)),
  );

/** The functions of the core and of the adapters. Each extension says for itself what its arguments are. */
const CORE: Readonly<Record<string, Native>> = {
  createInjector: new Native(createInjector),
  forAll,
  inject: new Native(readInject),
  supply: calling(runtime.supply, ofKinds(['code'])),
  bind: calling(runtime.bind, (call) =>
    classArguments(call.frame, argumentAt(call, 0), argumentAt(call, 1), call.node.arguments[0] ?? call.node, true),
  ),
  provide: calling(runtime.provide, ofKinds(['code'])),
  fastifyRules: serverRules(2),
  expressRules: serverRules(2),
  honoRules: serverRules(1),
  fromNest: calling(fromNest, ofKinds(['code'])),
  keyOf: calling(runtime.keyOf),
  matches: calling(runtime.matches),
  keyOfClass: calling(runtime.keyOfClass, (call) =>
    classArguments(call.frame, argumentAt(call, 0), null, call.node, true).slice(0, 1),
  ),
  customScope: calling(runtime.customScope, (call) => [dataOf(argumentAt(call, 0), call.node), idle()]),
  defineScope: calling(runtime.defineScope, (call) => {
    const within = optionOf(call.frame, argumentAt(call, 1), 'within', call.node);
    return [
      dataOf(argumentAt(call, 0), call.node),
      { within: within === undefined ? within : scopeOf(call.frame, within, call.node) },
    ];
  }),
  // A user's extension is code, which the check never runs. It reads the rules that the author gave in its place.
  defineRule: new Native((call) => {
    const equivalent = argumentAt(call, 1);
    return equivalent instanceof Closure ? callClosure(equivalent, []) : new Unknown(call.node, UNDESCRIBED);
  }),
};

const UNDESCRIBED = 'it is a rule of an extension, whose meaning is code';

/** What `typekey` or `typekey/extension` exports under `name`. */
export function apiExport(name: string, at: ts.Node): Value {
  if (Object.hasOwn(CORE, name)) return CORE[name];
  const value = (runtime as Record<string, unknown>)[name];
  if (typeof value === 'object') return new Real(value);
  const usage = typeof value === 'function' && 'usage' in value ? (value.usage as Usage) : undefined;
  if (!usage) return new Unknown(at, UNDESCRIBED);
  const fn = calling(value, ofKinds(usage.arguments), usage.methods);
  return usage.returnsArray ? new Native((call) => unlessChanged(call.frame, call.node, () => fn.call(call))) : fn;
}
