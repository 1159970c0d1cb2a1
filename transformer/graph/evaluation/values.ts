// What an expression comes to, when it is read and not run; and the state that reading it needs. These types refer to one
// another: a closure has a frame, a frame holds values, and both belong to a scenario.
import type * as ts from 'typescript';
import { InjectionError } from '../../../runtime/errors.js';
import type { Catalog, InjectableOptions } from '../../../runtime/graph/catalog.js';
import type { Class, ClassDescription } from '../../../runtime/graph/descriptions.js';
import type { Key } from '../../../runtime/keys/key.js';
import type { Compiler } from '../../analysis/compiler.js';
import { Refusal } from '../../analysis/reasons.js';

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

/** Something that the runtime itself can work with: a rule, a key, a scope, a description, the dummy for a class. */
export class Real<T = unknown> {
  /** `member` gives its methods, if it is a rule or a rule in the making. */
  constructor(
    readonly value: T,
    readonly member?: (name: string, at: ts.Node) => Value,
  ) {}
}

export type Value = string | number | boolean | null | undefined | Value[] | Unknown | Members | Closure | Native | Real;

/** An argument is read only if it is needed: reading a condition in it could double the scenarios. */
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

/**
 * Which problems an unknown value might cure: a hook that has no scope; all that have to do with scopes and arguments; or
 * nearly every one.
 */
export const EXTENTS = ['hooks', 'details', 'everything'] as const;
export type Extent = (typeof EXTENTS)[number];

/** Ends the reading of a scenario in which the program throws before it comes to the call at hand. */
export class Unreachable extends Error {}

/** Thrown where a key depends on a type parameter whose value is not known. */
export class OpenKey extends Error {}

/** The empty classes that the check links in place of the program's own. */
export interface DummyClasses {
  /** What the modules of the program would tell the runtime as they run. */
  readonly catalog: Catalog;
  /** The dummies of classes that are known only by their declarations, which do not show a mark. */
  readonly unread: WeakSet<object>;
  /** The classes that compiled libraries mention, by head. */
  readonly mentioned: Map<string, Key>;
  /** The dummy for one evaluation of a class. */
  of(from: Frame, node: ts.ClassLikeDeclaration): Value;
  /** The key of one evaluation of a local class. */
  evaluationOf(from: Frame, node: ts.ClassLikeDeclaration, head: string, name: string): unknown;
  mark(implementation: Class<unknown>, description: ClassDescription, options: InjectableOptions<unknown>): void;
}

/** One way that the program's unknown conditions could fall, and what has been read under that assumption. */
export interface Scenario {
  /** The project's program. */
  readonly compiler: Compiler;
  /** How each unknown condition falls, in the order met. */
  readonly choices: boolean[];
  readonly conditions: Unknown[];
  /** What could not be followed. */
  readonly doubts: Map<Unknown, Extent>;
  /** The declarations of the flags, lists and options whose values are known, and went into the rules. */
  readonly settings: Set<object>;
  readonly dummies: DummyClasses;
  /** The calls that are being read, each with the number of choices made before it; and how many calls have been read. */
  readonly calls: { readonly open: { callee: object; choices: number }[]; count: number };
  /** When each branch of a conditional was last taken. */
  readonly taken: Map<object, number>;

  /** The outermost frame of a program: the project's, or a compiled library's. */
  frameOf(compiler: Compiler): Frame;
  /** The value of an expression. The readers of each kind of expression call this, and so need not import one another. */
  read(frame: Frame, expression: ts.Expression): Value;
  /** Whether the array or object that `node` makes or holds might be changed. */
  mayChange(compiler: Compiler, node: ts.Node): boolean;
  /** A scenario in which nothing has been read or chosen, for a question that must leave this one as it is. */
  another(compiler: Compiler): Scenario;
  /** Decides a condition whose value is unknown. */
  choose(subject: Unknown): boolean;
  isTruthy(value: Value): boolean;
  /** Whether an unknown value has already fallen false, as the left of an `&&` does. */
  isKnownFalse(value: Unknown): boolean;
  doubt(subject: Unknown, extent: Extent): void;
}

/** One call of a function. The outermost frame holds the modules' own variables, and those of functions whose callers are unknown. */
export class Frame {
  /** Of a `forAll` template: the key of each type parameter. */
  variables: readonly Key[] | undefined;
  private readonly values = new Map<unknown, Value>();

  constructor(
    readonly scenario: Scenario,
    readonly compiler: Compiler,
    readonly call?: { readonly callee: ts.Node; readonly args: readonly Lazy[]; readonly outer: Frame },
  ) {}

  read(expression: ts.Expression): Value {
    return this.scenario.read(this, expression);
  }

  /** The frame of this call of `callee`, or else the outermost one. */
  of(callee: ts.Node | undefined): Frame {
    return !this.call || this.call.callee === callee ? this : this.call.outer.of(callee);
  }

  /** The frame that holds a declaration. */
  around(declaration: ts.Node): Frame {
    const { ts } = this.compiler;
    return this.of(ts.findAncestor(declaration.parent, ts.isFunctionLike));
  }

  /** One value for each call and subject. So a constant's rule is the same rule wherever it is reached, as at run time. */
  once(node: ts.Node, compute: () => Value, subject: unknown = node): Value {
    if (!this.values.has(subject)) {
      this.values.set(subject, new Unknown(node, 'it is defined by itself'));
      this.values.set(subject, compute());
    }
    return this.values.get(subject);
  }
}

/** An array with an unknown stretch in it. As a module it is as good as any other; it has no known positions or length. */
export const gapped = new WeakSet<Value[]>();

export const isWhole = (value: Value): value is Value[] => Array.isArray(value) && !gapped.has(value);

/** `a === b`, if that can be told. */
export function areSame(a: Value, b: Value, at: ts.Node): Value {
  if (a instanceof Unknown || b instanceof Unknown) return new Unknown(at);
  const isPrimitive = Object(a) !== a || Object(b) !== b;
  return isPrimitive || a === b
    ? a === b
    : a instanceof Real && b instanceof Real && a.value === b.value
      ? true
      : new Unknown(at);
}

/** What `compute` gives; or, if it meets a type that has no key or that only run time knows, an unknown value. */
export function attempt<T>(node: ts.Node, compute: () => T): T | Unknown | 'unreachable' {
  try {
    return compute();
  } catch (error) {
    if (error instanceof Unreachable) return 'unreachable';
    if (error instanceof OpenKey || error instanceof Refusal || error instanceof InjectionError)
      return new Unknown(node, 'a key in it is not known');
    if (error instanceof RangeError) return new Unknown(node, 'its rules nest too deep');
    // The runtime trusts its types, so it throws this at an argument that is mistyped, or cast.
    if (error instanceof TypeError) return new Unknown(node, 'an argument in it is not of the kind that its function takes');
    throw error;
  }
}
