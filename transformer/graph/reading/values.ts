// What an expression comes to, when it is read and not run.
import type * as ts from 'typescript';
import type { Frame } from './frame.js';

/** A value that can't be told, and why. */
export class Unknown {
  constructor(
    readonly node: ts.Node,
    readonly reason = 'only running the program gives its value',
  ) {}
}

/** An object, or a module's exports. */
export class Members {
  /** `names` are all that it has, if that is known. */
  constructor(
    readonly get: (name: string, at: ts.Node) => Value,
    readonly names?: readonly string[],
  ) {}
}

/** A function of the user's, with the calls that it was made in. */
export class Closure {
  constructor(
    readonly node: ts.FunctionLikeDeclaration,
    readonly frame: Frame,
  ) {}
}

/** A function whose meaning is built in here: typekey's own, or a method of an array. */
export class Native {
  constructor(readonly call: (invocation: Invocation) => Value) {}
}

/** Something that the runtime itself can work with: a rule, a key, a scope, a description, the stand-in for a class. */
export class Real<T = unknown> {
  constructor(readonly value: T) {}
}

export type Value = string | number | boolean | null | undefined | Value[] | Unknown | Members | Closure | Native | Real;

/** An argument is read only if it is needed: reading a condition in it could double the worlds. */
export type Lazy = () => Value;

export interface Invocation {
  readonly node: ts.CallExpression;
  readonly frame: Frame;
  /** Those that are written, then those that the transformer fills. */
  readonly args: readonly Lazy[];
}

/** `compute`, run at most once. */
export function lazily(compute: Lazy): Lazy {
  let known: [Value] | undefined;
  return () => (known ??= [compute()])[0];
}

/** The real thing that a value stands for, if it does. */
export const realOf = (value: Value): unknown => (value instanceof Real ? value.value : undefined);
