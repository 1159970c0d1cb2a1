// Law 7: an object is disposed once, by its home.
import { alreadyOwned, unmarkedOwners } from '../process.js';
import { behind } from './home.js';
import { type DisposerReader, Home, type Slot } from './model.js';
import { nodeModule } from './node-modules.js';

const symbols = Symbol as { dispose?: symbol; asyncDispose?: symbol };
/** Where the engine has none, these are the symbols that compilers fall back on. */
export const ASYNC_DISPOSE = symbols.asyncDispose ?? Symbol.for('Symbol.asyncDispose');
const DISPOSE = symbols.dispose ?? Symbol.for('Symbol.dispose');

/** An object that has an owner has itself under this name, so a `Proxy` or an `Object.create` of it shows what it wraps. */
const ORIGINAL = Symbol.for('typekey.original');

type Disposable = Record<symbol, unknown>;

const readAnyDisposer: DisposerReader = (value?: Disposable) => value?.[ASYNC_DISPOSE] ?? value?.[DISPOSE];

/** For a class that is met once. With `value[name]`, the engine would cache the look-up, and never use the cache. */
export const readDisposerOnce: DisposerReader = (value) =>
  Reflect.get(Object(value) as object, ASYNC_DISPOSE) ?? Reflect.get(Object(value) as object, DISPOSE);

/** A class brings a `read` of its own, because a look-up that always meets the same class is faster. */
export function disposerOf(value: unknown, read = readAnyDisposer): (() => unknown) | false {
  try {
    const disposer = read(value, ASYNC_DISPOSE, DISPOSE);
    return typeof disposer === 'function' && (disposer as () => unknown);
  } catch {
    // A proxy that stands for the current request's object has none while a singleton is built.
    return false;
  }
}

function originalOf(value: Disposable): object | undefined {
  try {
    const original = value[ORIGINAL] as object;
    return alreadyOwned.has(original) ? original : undefined;
  } catch {
    return undefined;
  }
}

/** Notes that `value` has an owner, or was made elsewhere, so that no other home disposes it. */
export function markOwned(value: any): void {
  const disposer = disposerOf(value);
  if (!disposer || alreadyOwned.has(value as object)) return;
  const object = value as Disposable;
  const isMarked = originalOf(object) ?? Reflect.defineProperty(object, ORIGINAL, { value: object, configurable: true });
  alreadyOwned.add(object);
  if (!isMarked || Object.hasOwn(object, ASYNC_DISPOSE) || Object.hasOwn(object, DISPOSE)) unmarkedOwners.set(disposer, object);
}

/** Whether asking `wrapper` for its disposer asks `original` for one. A proxy may bind or trace what it gets, so the two can differ. */
function readsDisposerOf(original: object, wrapper: object): boolean {
  const name = (original as Disposable)[ASYNC_DISPOSE] ? ASYNC_DISPOSE : DISPOSE;
  const [saved, disposer] = [Reflect.getOwnPropertyDescriptor(original, name), disposerOf(original)];
  let isRead = false;
  if (!Reflect.defineProperty(original, name, { get: () => ((isRead = true), disposer), configurable: true }))
    return disposerOf(wrapper) === disposer;
  disposerOf(wrapper);
  if (saved) Reflect.defineProperty(original, name, saved);
  else Reflect.deleteProperty(original, name);
  return isRead;
}

/** Whether a new value of `slot` only passes on the disposer of an object that has an owner. */
function passesOn(slot: Slot, value: Disposable, disposer: () => unknown): boolean {
  const original = originalOf(value);
  if (original) return readsDisposerOf(original, value);
  // A frozen object can't be marked, and a decoration's `{ ...inner }` leaves the mark behind.
  const other = unmarkedOwners.get(disposer) as Disposable;
  if (!alreadyOwned.has(other)) return false;
  const isProxy = nodeModule<{ types: { isProxy(value: unknown): boolean } }>('util')?.types.isProxy(value);
  const isCopy = slot.needs.some(({ forwards, mode }) => forwards && !mode) && !/\bthis\b/.test(String(disposer));
  return (!!isProxy && !Object.isExtensible(other)) || isCopy || Object.getPrototypeOf(value) === other;
}

function markSupplied({ supplied, parent, fillIn }: Home): void {
  for (const { value } of supplied) markOwned(value);
  for (const each of [parent, fillIn]) if (each) markSupplied(each);
}

/** Whether `home` is the one to dispose a new value of `slot`. If so, it now owns that. */
export function claim(slot: Slot, home: Home, value: any): boolean {
  const disposer = disposerOf(value);
  // A supplied value is marked only now. Marking one of Node's requests takes microseconds, and few scopes need that.
  if (disposer) markSupplied(home);
  const isAround = value instanceof Home && home.nearest((each) => each === behind(value));
  // A link or a factory that only passes an object on does not own it. Nor may an injector dispose itself, or one round it.
  if (!disposer || alreadyOwned.has(value as object) || isAround || passesOn(slot, value as Disposable, disposer)) return false;
  markOwned(value);
  return true;
}

export const callDisposer = (value: unknown): unknown => (disposerOf(value) || undefined)?.call(value);
