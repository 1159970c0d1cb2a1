// Reads injectors, their children and their open scopes.
import type * as ts from 'typescript';
import { InjectionError } from '../../../runtime/errors.js';
import { INJECTOR } from '../../../runtime/keys/built-in.js';
import { type Key, isKey } from '../../../runtime/keys/key.js';
import { keyOfClass } from '../../../runtime/rules/key-of.js';
import type { Scope } from '../../../runtime/scopes/scope.js';
import { functionName } from '../../analysis/markers.js';
import { referent } from '../../analysis/symbols.js';
import { type Choice, Condition, flatMap, flatMapAll } from '../choice.js';
import { callValue } from './calls.js';
import {
  Closure,
  type Frame,
  HeldInjector,
  type Invocation,
  type Lazy,
  Made,
  Native,
  Promised,
  Provided,
  type Single,
  type Subject,
  type Target,
  Unknown,
  type Value,
  idOf,
  realOf,
  unknownOf,
} from './model.js';

/** `value` as an injector. One that is not known to be any is an unknown one. */
export const heldOf = (value: Single, at: ts.Node): HeldInjector =>
  value instanceof HeldInjector ? value : new HeldInjector(unknownOf(value, at), undefined);

/** The key that `get` and its kin ask for, given a key or a class. */
export function requestedKey(args: readonly Lazy[], at: ts.Node): Choice<Key | Unknown> {
  const ofClass = (value: Single): Key | Unknown => {
    try {
      return keyOfClass(realOf(value) as new () => unknown);
    } catch (error) {
      if (!(error instanceof InjectionError)) throw error;
      return value instanceof Unknown ? value : new Unknown(at, 'run-time-class');
    }
  };
  return flatMap(args.at(-1)?.(), (last): Choice<Key | Unknown> => {
    const key = realOf(last);
    return isKey(key) ? key : last === null ? flatMap(args[0]!(), ofClass) : unknownOf(last, at);
  });
}

/** What `injector` gives for `key`. */
export const providedBy = (injector: HeldInjector, key: Key | Unknown, at: ts.Node): Single =>
  key instanceof Unknown
    ? new Unknown(at, 'injected')
    : key.head === INJECTOR
      ? injector
      : new Provided(at, injector.target, key);

const provided = (injector: HeldInjector, { args, node }: Invocation): Value =>
  flatMap(requestedKey(args, node), (key) => providedBy(injector, key, node));

export const childOf = ({ target, scopes }: HeldInjector, made: ts.Node, rules: Value): HeldInjector =>
  new HeldInjector(new Made(made, rules, target), scopes);

/** Whether an injector provides a key. Linking gives the answer. */
export const hasCondition = ({ reader }: Frame, target: Target, key: Key | Unknown, node: ts.Node): Condition<Subject> =>
  reader
    .rootOf(reader.project)
    .once(
      node,
      () => new Condition<Subject>({ kind: 'has', node, target, key }),
      'has',
      idOf(target) + idOf(key),
    ) as Condition<Subject>;

const METHODS: Readonly<Record<string, (injector: HeldInjector, call: Invocation) => Value>> = {
  child: (injector, { node, args }) => childOf(injector, node, args[0]?.()),
  get: provided,
  getAsync: (injector, call) => new Promised(provided(injector, call)),
  has: ({ target }, { frame, node, args }) =>
    flatMap(requestedKey(args, node), (key) => hasCondition(frame, target, key, node).holds),
  run: (_injector, call) => callValue(call.args[0]?.(), { ...call, args: [] }),
  openScope: ({ target, scopes }, { args }) =>
    flatMapAll<Single, Single>(
      args.map((each) => each()),
      ([first, ...values]) => {
        const scope = realOf(first) as Scope | undefined;
        const keys = values.map((each) => (realOf(each) as { key?: Key } | undefined)?.key);
        const supplied = keys.every((each) => each !== undefined) ? keys : undefined;
        return new HeldInjector(target, scope && scopes && [{ scope, supplied }, ...scopes]);
      },
    ),
};

/** One of an injector's methods. An unknown value has them too, if its type says so. */
export function injectorMember(
  { compiler }: Frame,
  value: HeldInjector | Unknown,
  name: string,
  at: ts.Node,
): Native | undefined {
  if (!Object.hasOwn(METHODS, name)) return undefined;
  const isInjector = value instanceof HeldInjector || functionName(compiler, referent(compiler, at)?.declarations?.[0]);
  return isInjector ? new Native((call) => METHODS[name]!(heldOf(value, at), call)) : undefined;
}

/** The injector of an adapter's first argument, which may be a function that picks one. */
export const pickedInjector = (call: Invocation): Choice<HeldInjector> =>
  flatMap(
    flatMap(call.args[0]?.(), (each) =>
      each instanceof Closure ? callValue(each, { ...call, args: [() => new Unknown(call.node)] }) : each,
    ),
    (each) => heldOf(each, call.node),
  );
