import { fail, shared } from '../extension.js';

type Decorator = (target: unknown, context: unknown, descriptor?: unknown) => void;

/** A method decorator that only marks: `@transactional`, or with a value, `@role.with('admin')`. */
export interface MethodTag<V = never> {
  (target: unknown, context: unknown, descriptor?: unknown): void;
  with(value: V): (target: unknown, context: unknown, descriptor?: unknown) => void;
}

type Tags = Map<MethodTag<any>, unknown>;

interface StandardContext {
  readonly kind: string;
  readonly name: PropertyKey;
  readonly static?: boolean;
  readonly private?: boolean;
  readonly metadata?: object;
}

/**
 * The tags of each class, by method name. A class is known by what its decorators can see. That is its prototype with legacy
 * decorators, and its metadata with standard ones. Before TypeScript 5.2 it is only the method, which another decorator may
 * replace.
 */
const tagged = /* @__PURE__ */ shared('tags', /* @__PURE__ */ new WeakMap<object, Map<PropertyKey, Tags>>());

const symbols = Symbol as { metadata?: symbol };

/** The tags of the method `name` that `prototype` itself declares. */
export function tagsOf(prototype: object, name: string): Tags | undefined {
  const own = (object: object, key: PropertyKey | undefined): object =>
    Object.getOwnPropertyDescriptor(object, key ?? '')?.value as object;
  const holders = [prototype, own(prototype.constructor, symbols.metadata), own(prototype, name)];
  return holders.map((holder) => tagged.get(holder)?.get(name)).find(Boolean);
}

/** Makes a decorator that marks methods, for `intercept` to find with `method.has(tag)`. `name` is for messages. */
export function methodTag<V = never>(name: string): MethodTag<V> {
  // Compiled decorators get their class's metadata only where this symbol exists.
  symbols.metadata ??= Symbol.for('Symbol.metadata');
  const marking =
    (value: V | undefined): Decorator =>
    (target, context, descriptor) => {
      const standard = typeof context === 'object' ? (context as StandardContext) : undefined;
      const method = standard ? standard.name : (context as PropertyKey);
      const interceptable = standard
        ? standard.kind === 'method' && !standard.static && !standard.private
        : typeof target === 'object' && typeof (descriptor as PropertyDescriptor | undefined)?.value === 'function';
      if (!interceptable || typeof method !== 'string') {
        fail([
          'invalid-rule',
          `@${name} is on ${String(method)}, which can't be intercepted`,
          'Put it on a named instance method that is not #private.',
        ]);
      }
      const holder = standard?.metadata ?? (target as object);
      const methods = tagged.get(holder) ?? new Map<PropertyKey, Tags>();
      tagged.set(holder, methods.set(method, (methods.get(method) ?? new Map<MethodTag<any>, unknown>()).set(tag, value)));
    };
  const tag: MethodTag<V> = Object.assign(marking(undefined), { with: marking });
  return tag;
}
