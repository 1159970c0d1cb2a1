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
 * By method name, under what a decorator can see of its class: the prototype, with legacy decorators; with standard
 * ones the metadata, or before TypeScript 5.2 only the method itself, which another decorator may yet replace.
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

/** A new tag. `name` is for messages. */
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
