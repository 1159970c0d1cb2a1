// What the transformer says of classes and functions. Compiled code holds these shapes: see docs/format.md.
import type { Key } from '../keys/key.js';

/** A class whose objects are of the type `T`. */
export type Class<T> = new (...args: any[]) => T;
/** A class, abstract or not, whose objects are of the type `T`. */
export type AnyClass<T> = abstract new (...args: any[]) => T;
/** A function whose parameters are injected. */
export type Factory<T> = (...dependencies: any[]) => T;

/** Gives the value of a plan or a dependency. `store` stands for the open scopes: only pass it on to other suppliers. */
export type Supplier = (store: any) => unknown;

/** A parameter, or an `inject` call. Variable `n` in its key is the class's type parameter `n`. */
export type Injection = readonly [key: Key, name: string, site: string];

/** Makes a class's supplier. Each class has its own, because a `new` that always meets the same class runs faster. */
export type Maker = (implementation: Class<unknown>, enter: () => void, ...suppliers: Supplier[]) => Supplier;

/** A class with its type arguments. An `@injectable()` class describes itself, so its key is enough. */
export type ClassDescription = readonly [
  key: Key,
  parameters?: readonly Injection[],
  maker?: Maker,
  /** The head of each generic base class, with its type arguments; then the id of each other supertype, for advice. */
  bases?: readonly (readonly [head: string, ...args: (Key | null)[]])[],
  /** `true` if constructing it runs nothing but its `inject` calls. Otherwise, a function of its own that reads an object's disposer. */
  construction?: true | ((object: any, asyncDispose: symbol, dispose: symbol) => unknown),
];

/** What a class's own body asks for, marked or not. */
export type BodyDescription = readonly [
  head: string,
  injects: readonly Injection[],
  methods: readonly (readonly [name: string, parameters: readonly Injection[]])[],
  /** Whether it uses its type parameters while it is constructed. */
  generic: boolean,
  /** The names of its own methods that are marked `@onStart()`, and `@onStop()`. */
  starts?: readonly string[],
  stops?: readonly string[],
];
