// A trailing optional parameter of one of these types is filled by the transformer, in anyone's function.
import type { Key } from '../keys/key.js';
import type { ClassDescription, Injection } from './descriptions.js';

/** The transformer fills a trailing optional parameter of this type with the key of `T`, in your own functions too. */
export type Reified<T> = Key<T>;

/** Filled with the key of `T` if the caller wrote type arguments, and left out if they were inferred. */
export type Explicit<T> = Key<T>;

/** Filled with the place of the call: `src/app.ts:12`. */
export type Site = string;

/** Filled with the parameters of the function that is the call's first argument. */
export type ParametersOf = readonly Injection[];

/** Filled with a description of the class that is the call's first argument; `null` if only run time can tell which class it is. */
export type ConstructorOf = ClassDescription | null;

/**
 * Filled as `ConstructorOf` is, for a class that gets some arguments from its caller. Its parameters may have types such as
 * `type Cents = number`, which are otherwise refused as keys.
 */
export type ProductOf = ClassDescription | null;

/** Filled with the signature of `F`: a function type, or an interface with one method. */
export type SignatureOf<F> = readonly [method: string | null, parameters: readonly Injection[], type?: F];

/** Filled with the exported `@injectable()` classes assignable to `T`, in the files that fit the glob that is the call's first argument. */
export type ClassesOf<T> = readonly (readonly [key: Key<T>, ...supertypes: Key<T>[]])[];

/** Filled with `['T']` for `forAll(<T>() => …)`. The compiled template takes a key for each of those names. */
export type VariablesOf = readonly string[];

/**
 * Filled with the place of a condition that gives a template more rules for some types than for others, which is an error:
 *
 *     forAll(<T>() => [bind<Repo<T>>().to(Sql<T>), matches<User>(keyOf<T>()) && audit<T>()])
 */
export type VaryingAt = string;

/** Filled with the key of the class that is the call's first argument; `null` if only run time can tell which class it is. */
export type KeyOfClass = Key | null;

/** Filled with the parameters of the function that is the call's second argument. */
export type HandlerParameters = readonly Injection[];

/** Filled, if the template that is the call's first argument has constraints, with a function that puts them on its variables. */
export type ConstraintsOf = (variables: readonly Key[]) => readonly Key[];
