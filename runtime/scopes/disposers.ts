// Law 7: an object is disposed once, by its home.
import { alreadyOwned } from '../process.js';
import { behind, findHome } from './home.js';
import { type DisposerReader, Home, type Hook, type Slot, edgesOf } from './model.js';
import { Transient } from './scope.js';

const symbols = Symbol as { dispose?: symbol; asyncDispose?: symbol };
/** Where the engine has none, these are the symbols that compilers fall back on. */
export const ASYNC_DISPOSE = symbols.asyncDispose ?? Symbol.for('Symbol.asyncDispose');
const DISPOSE = symbols.dispose ?? Symbol.for('Symbol.dispose');

type Disposable = Record<symbol, () => unknown>;

const readAnyDisposer: DisposerReader = (value?: Disposable) => value?.[ASYNC_DISPOSE] ?? value?.[DISPOSE];

/** For a class that is met once. With `value[name]`, the engine would cache the look-up, and never use the cache. */
export const readDisposerOnce: DisposerReader = (value) =>
  Reflect.get(Object(value) as object, ASYNC_DISPOSE) ?? Reflect.get(Object(value) as object, DISPOSE);

/** A class brings a `read` of its own, because a look-up that always meets the same class is faster. */
export function disposerOf(value: unknown, read = readAnyDisposer): unknown {
  const disposer = read(value, ASYNC_DISPOSE, DISPOSE);
  return typeof disposer === 'function' && disposer;
}

/** Notes that `value` was made elsewhere, so that no injector disposes it. */
export function disown(value: unknown): void {
  if (disposerOf(value)) alreadyOwned.add(value as object);
}

/** The objects that a new value of `slot` may wrap: the scoped ones and the constants that it was made from. */
function ingredientsOf(slot: Slot, home: Home): unknown[] {
  const reached = new Set([slot]);
  for (const each of reached)
    if (each === slot || each.scope === Transient) for (const [target] of edgesOf(each)) reached.add(target);
  return [...reached].flatMap((each) => {
    const { scope, owner, cell, value } = each;
    if (cell) return [cell.read(findHome(each, home) ?? owner, each)];
    const resources = scope.wrap ? [...(owner.lifecycle?.resources.values() ?? [])] : [];
    return [value, ...resources.filter((resource) => resource.slot === each).map((resource) => resource.value)];
  });
}

/** Calls the disposer of `value` while those of `wrapped` do nothing. Nothing else tells a proxy from another object of its class. */
function disposeAlone(value: Disposable, wrapped: readonly object[]): unknown {
  const name = value[ASYNC_DISPOSE] ? ASYNC_DISPOSE : DISPOSE;
  const saved = wrapped.map((each) => Reflect.getOwnPropertyDescriptor(each, name));
  for (const each of wrapped) Reflect.defineProperty(each, name, { value() {}, configurable: true });
  try {
    return value[name]?.();
  } finally {
    wrapped.forEach((each, at) =>
      saved[at] ? Reflect.defineProperty(each, name, saved[at]) : Reflect.deleteProperty(each, name),
    );
  }
}

/** Makes `home` the one to dispose a new value of `slot`, and gives the hook that does so; unless that is for another to do. */
export function claim(slot: Slot, home: Home, value: any): Hook | undefined {
  const disposer = disposerOf(value);
  const isAround = value instanceof Home && home.nearest((each) => each === behind(value));
  // A link or a factory that only passes an object on does not own it. Nor may an injector dispose itself, or one round it.
  if (!disposer || alreadyOwned.has(value as object) || isAround) return undefined;
  alreadyOwned.add(value as object);

  const { getPrototypeOf, isExtensible, hasOwn } = Object;
  const wrapped = [...new Set(ingredientsOf(slot, home) as object[])].filter(
    (each) =>
      each !== value && disposerOf(each) && (disposerOf(each) === disposer || getPrototypeOf(each) === getPrototypeOf(value)),
  );
  // A copy, `{ ...inner }`, has taken the disposer with it; and that of a frozen object can't be silenced.
  const passesOn = (each: object): boolean =>
    disposerOf(each) === disposer &&
    (hasOwn(each, ASYNC_DISPOSE) ||
      hasOwn(each, DISPOSE) ||
      (!isExtensible(each) && (!isExtensible(value) || getPrototypeOf(value) === each)));
  return wrapped.some(passesOn) ? () => {} : () => disposeAlone(value as Disposable, wrapped);
}
