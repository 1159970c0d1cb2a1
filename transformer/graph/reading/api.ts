// typekey's own functions. The check calls the real ones, so that there is no second set of rules.
import type * as ts from 'typescript';
import { InjectionError } from '../../../runtime/errors.js';
import * as runtime from '../../../runtime/index.js';
import type { Key } from '../../../runtime/keys/key.js';
import { type Module, type Rule, flatten } from '../../../runtime/rules/rule.js';
import { constrained } from '../constraints.js';
import { createInjector } from '../injectors.js';
import { Unreadable, classArguments, dataOf, flagOf, idle, moduleOf, optionOf, scopeOf, unknownOf } from './arguments.js';
import { callClosure } from './calls.js';
import { unlessChanged } from './containers.js';
import { read } from './expressions.js';
import { Closure, type Invocation, Members, Native, Real, Unknown, type Value, realOf } from './values.js';

type Callable = (...args: unknown[]) => unknown;

/** Gives a function's first arguments. All that follow them are keys and descriptions. */
type Leading = (invocation: Invocation) => unknown[];

/** Argument `index`. An array that is written in place is read as it stands: the runtime changes none that it is given. */
export function argumentAt({ node, frame, args }: Invocation, index: number): Value {
  const { ts } = frame.compiler;
  const written = node.arguments.some(ts.isSpreadElement) ? undefined : node.arguments[index];
  const inPlace = (each: ts.Expression): Value =>
    ts.isArrayLiteralExpression(each) && !each.elements.some(ts.isSpreadElement) ? each.elements.map(inPlace) : read(frame, each);
  return written && ts.isArrayLiteralExpression(written) ? inPlace(written) : args[index]?.();
}

const nothing: Leading = () => [];
const ignored: Leading = () => [idle()];
const aScope: Leading = (call) => [scopeOf(call.frame, argumentAt(call, 0), call.node)];
const duplicates: Leading = (call) => [flagOf(call.frame, argumentAt(call, 0), 'permitDuplicates', call.node)];
const aClass =
  (needsKey: boolean): Leading =>
  (call) =>
    classArguments(call.frame, argumentAt(call, 0), argumentAt(call, 1), call.node.arguments[0] ?? call.node, needsKey);

const METHODS: Record<string, Leading> = {
  to: aClass(false),
  toConstructor: aClass(false),
  toProvider: aClass(false),
  with: aClass(false),
  toValue: ignored,
  toFactory: ignored,
  toAsyncFactory: ignored,
  withFactory: ignored,
  onStart: ignored,
  onStop: ignored,
  in: aScope,
  suppliedBy: aScope,
  order: () => [0],
  eager: nothing,
  asDefault: nothing,
  for: nothing,
};

function forAll(call: Invocation): Value {
  const closure = argumentAt(call, 0);
  if (!(closure instanceof Closure)) return unknownOf(closure, call.node);
  const template = (...keys: Key[]): Module =>
    moduleOf(
      call.frame,
      callClosure(
        closure,
        keys.map((key) => () => new Real(key)),
        keys,
      ),
      call.node,
    );
  const rule = calling(runtime.forAll, () => [template]).call(call);
  return rule instanceof Real ? new Real(constrained(closure.frame.compiler, closure.node, rule.value as Rule)) : rule;
}

/** What an unknown replacement takes away can't be told, and nor can which entry of a map an unknown one replaces. */
function overriding(call: Invocation): unknown[] {
  const { frame, node } = call;
  const refuse = (value: Unknown): never => {
    throw new Unreadable(value);
  };
  const modules = [moduleOf(frame, argumentAt(call, 0), node), moduleOf(frame, argumentAt(call, 1), node, refuse)];
  const [base, replacements] = modules.map((each) => flatten(each, undefined).filter((statement) => 'entry' in statement));
  for (const [{ key, entry }, others] of [
    ...base!.map((each) => [each, replacements!] as const),
    ...replacements!.map((each) => [each, base!] as const),
  ])
    if (entry instanceof Unknown && others.some((other) => other.key === key)) refuse(entry);
  return modules;
}

const FUNCTIONS: Record<string, Leading> = {
  bind: aClass(true),
  provide: ignored,
  keyOf: nothing,
  matches: nothing,
  intoSet: nothing,
  collect: nothing,
  expose: nothing,
  requires: nothing,
  assisted: nothing,
  decorate: nothing,
  declareSet: duplicates,
  declareMap: duplicates,
  override: overriding,
  onBinding: ignored,
  onProvision: ignored,
  // Which methods a matcher picks is known only by running it. It adds dependencies, and takes none away.
  intercept: ignored,
  requestInjection: () => [{}],
  keyOfClass: (call) => classArguments(call.frame, argumentAt(call, 0), null, call.node, true).slice(0, 1),
  privateModule: (call) => [
    moduleOf(call.frame, argumentAt(call, 0), call.node),
    flagOf(call.frame, argumentAt(call, 1), 'sealed', call.node),
  ],
  customScope: (call) => [dataOf(argumentAt(call, 0), call.node), idle()],
  defineScope(call) {
    const within = optionOf(call.frame, argumentAt(call, 1), 'within', call.node);
    return [
      dataOf(argumentAt(call, 0), call.node),
      { within: within === undefined ? within : scopeOf(call.frame, within, call.node) },
    ];
  },
  intoMap(call) {
    const entry = argumentAt(call, 0);
    return [Object(entry) !== entry ? entry : (realOf(entry) ?? new Unknown(call.node.arguments[0]!))];
  },
  onMissing({ frame, node }) {
    frame.world.doubt(new Unknown(node, 'its handler may provide any key that is missing'), 'hooks');
    return [(key: Key) => runtime.bind(key).toValue(undefined)];
  },
};

/** A function that calls into the runtime. If that can't be done, or is refused, its result is unknown. */
export function native(call: (invocation: Invocation) => Value): Native {
  return new Native((invocation) => {
    try {
      return call(invocation);
    } catch (error) {
      if (error instanceof Unreadable) return new Unknown(error.value.node, error.value.reason);
      if (error instanceof InjectionError) return new Unknown(invocation.node);
      throw error;
    }
  });
}

/** `fn`, called with what `leading` gives, and then with the rest of the arguments as data. */
export const calling = (fn: unknown, leading = nothing): Native =>
  native((call) => {
    const first = leading(call);
    const rest = call.args.map((_, index) => index).slice(first.length);
    const result = (fn as Callable)(...first, ...rest.map((index) => dataOf(argumentAt(call, index), call.node)));
    return typeof result === 'boolean' ? result : Array.isArray(result) ? result.map((each) => new Real(each)) : new Real(result);
  });

const discover = (call: Invocation): Value => {
  const found = dataOf(argumentAt(call, 1) ?? new Unknown(call.node), call.node) as Key[][];
  const entryOf = ([key, ...supertypes]: Key[]): Value =>
    new Members((name) => (name === 'key' ? new Real(key) : supertypes.map((each) => new Real(each))), ['key', 'supertypes']);
  return unlessChanged(call.frame, call.node, () => found.map(entryOf));
};

/** What the package exports under `name`. */
export function apiExport(name: string, at: ts.Node): Value {
  const value = (runtime as Record<string, unknown>)[name];
  if (name === 'createInjector') return new Native(createInjector);
  if (name === 'forAll') return new Native(forAll);
  if (name === 'discover') return native(discover);
  if (Object.hasOwn(FUNCTIONS, name)) return calling(value, FUNCTIONS[name]);
  return typeof value === 'object' ? new Real(value) : new Unknown(at, 'it is a rule of an extension, whose meaning is code');
}

/** A method of a binding, or of another rule in the making. */
export function methodOf(subject: unknown, name: string, at: ts.Node): Value {
  const method = (subject as Record<string, unknown>)[name];
  return typeof method === 'function' && Object.hasOwn(METHODS, name)
    ? calling(method.bind(subject), METHODS[name])
    : new Unknown(at);
}
