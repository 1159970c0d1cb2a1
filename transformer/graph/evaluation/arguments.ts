// Turns values into arguments for the runtime's functions. Where one is unknown, this notes how far that clouds the graph.
import type * as ts from 'typescript';
import { intern } from '../../../runtime/composition/intern.js';
import { type InjectableOptions, marked } from '../../../runtime/graph/catalog.js';
import type { Class } from '../../../runtime/graph/descriptions.js';
import { RequestScope, type Scope } from '../../../runtime/scopes/scope.js';
import { isKey } from '../../../runtime/keys/key.js';
import { remember } from '../../../runtime/maps.js';
import { type Module, STATEMENTS } from '../../../runtime/rules/rule.js';
import { flatten } from '../../../runtime/linking/statements.js';
import { readItems } from './arrays.js';
import { memberOf } from './containers.js';
import { Closure, type Frame, type Invocation, Real, Stretch, Unknown, type Value, realOf } from './values.js';

/** Thrown where a call needs a value that is unknown. The call's result is then unknown too. */
export class Unreadable extends Error {
  constructor(readonly value: Unknown) {
    super(value.reason);
  }
}

/** Such a class is described where the rule names it, so all that it needs is known. */
export const ONLY_DECLARED = 'its class is known only by its declaration';

export const unknownOf = (value: Value, at: ts.Node): Unknown => (value instanceof Unknown ? value : new Unknown(at));

/** A function that is never called. */
export const idle = (): (() => undefined) => () => undefined;

export const emptyClass = (name: string, base: Class<unknown> = Object): Class<unknown> =>
  Object.defineProperty(class extends (base as Class<object>) {}, 'name', { value: name });

/** Argument `index`. An array that is written in place is read as it stands: the runtime changes none that it is given. */
export function argumentAt({ node, frame, args }: Invocation, index: number): Value {
  const { ts } = frame.compiler;
  const written = node.arguments.some(ts.isSpreadElement) ? undefined : node.arguments[index];
  const inPlace = (each: ts.Expression): Value =>
    ts.isArrayLiteralExpression(each) ? readItems(frame, each.elements, inPlace) : frame.read(each);
  return written && ts.isArrayLiteralExpression(written) ? inPlace(written) : args[index]?.();
}

/** Keys and descriptions. */
export function dataOf(value: Value, at: ts.Node): unknown {
  if (Array.isArray(value)) return value.map((each) => dataOf(each, at));
  if (value instanceof Closure) return idle();
  if (value instanceof Real) return value.value;
  if (Object(value) === value) throw new Unreadable(unknownOf(value, at));
  return value;
}

/** The rules that can be followed. `onUnknown` hears of the others. */
export function moduleOf(frame: Frame, value: Value, at: ts.Node, onUnknown?: (value: Unknown) => void): Module {
  const { scenario } = frame;
  // Modules that include the modules they need reach one array along exponentially many paths.
  const arrays = new Map<Value[], Map<string, Module>>();
  const convert = (item: Value, conditions: ReadonlySet<string>): Module => {
    if (item instanceof Stretch) {
      const all = new Set([...conditions, ...item.conditions]);
      scenario.leaves.push({ conditions: all, statements: [] });
      return convert(item.items, all);
    }
    if (Array.isArray(item)) {
      const known = remember(arrays, item, () => new Map<string, Module>());
      return remember(known, [...conditions].join(), () => item.map((each) => convert(each, conditions)));
    }
    if (
      item === undefined ||
      item === false ||
      (item instanceof Unknown && scenario.conditions.apart(() => scenario.isKnownFalse(item)).value)
    )
      return false;
    if (item instanceof Real && STATEMENTS in Object(item.value)) {
      const inner = item.leaves.map((leaf) => ({ ...leaf, conditions: new Set([...conditions, ...leaf.conditions]) }));
      const places = new Set(inner.flatMap(({ statements }) => statements.map(({ site }) => site)));
      const statements = flatten(item.value as Module, undefined).filter(({ site }) => !places.has(site));
      scenario.leaves.push(...inner, { conditions, statements });
      return item.value as Module;
    }
    onUnknown?.(unknownOf(item, at));
    scenario.doubt(unknownOf(item, at), 'everything');
    return false;
  };
  return convert(value, new Set());
}

export function scopeOf(frame: Frame, value: Value, at: ts.Node): Scope {
  if (value instanceof Real) return value.value as Scope;
  frame.scenario.doubt(unknownOf(value, at), 'details');
  return RequestScope;
}

/** `options?.[name]`. */
export const optionOf = (frame: Frame, options: Value, name: string, at: ts.Node): Value =>
  options === undefined ? undefined : memberOf(frame, options, name, at);

/** An options object with one flag, which falls both ways if it is unknown. */
export const flagOf = (frame: Frame, options: Value, name: string, at: ts.Node): Record<string, boolean> => ({
  [name]: frame.scenario.isTruthy(optionOf(frame, options, name, at)),
});

/** The options of `@injectable()`. */
export function classOptionsOf(frame: Frame, options: Value, at: ts.Node): InjectableOptions<unknown> {
  const [scope, eager, onStart, onStop] = ['scope', 'eager', 'onStart', 'onStop'].map((name) =>
    optionOf(frame, options, name, at),
  );
  if (eager instanceof Unknown) frame.scenario.doubt(eager, 'details');
  return {
    scope: scope === undefined ? scope : scopeOf(frame, scope, at),
    eager: eager === undefined ? eager : !!eager,
    onStart: onStart ? idle() : undefined,
    onStop: onStop ? idle() : undefined,
  };
}

/**
 * A class and its description; or a key and what follows it. With `needsKey`, the rule is about the class's own key.
 * Otherwise, an unknown class is one that needs nothing.
 */
export function classArguments(frame: Frame, value: Value, second: Value, at: ts.Node, needsKey: boolean): unknown[] {
  const { scenario } = frame;
  const real = realOf(value);
  const description = dataOf(second, at);
  if (isKey(real)) return [real, description];
  const dummy = typeof real === 'function' ? real : undefined;
  if (dummy && description !== undefined && (marked.has(dummy) || !scenario.dummies.unread.has(dummy)))
    return [dummy, description];
  if (Array.isArray(description) && description[1]) {
    // It may yet be marked, with a scope that would carry the binding's hooks.
    if (dummy) scenario.doubt(new Unknown(at, ONLY_DECLARED), 'hooks');
    return [dummy ?? emptyClass(''), description];
  }
  if (needsKey) throw new Unreadable(unknownOf(value, at));
  scenario.doubt(unknownOf(value, at), 'details');
  return [emptyClass(''), [intern('class', 'typekey#unknown', '(unknown)'), []]];
}
