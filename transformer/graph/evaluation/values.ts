// What an expression comes to, when it is read and not run; and the state that reading it needs. These types refer to one
// another: a closure has a frame, a frame holds values, and both belong to a scenario.
import type * as ts from 'typescript';
import { InjectionError } from '../../../runtime/errors.js';
import type { Catalog, InjectableOptions } from '../../../runtime/graph/catalog.js';
import type { Class, ClassDescription } from '../../../runtime/graph/descriptions.js';
import type { Statement } from '../../../runtime/graph/model.js';
import type { Key } from '../../../runtime/keys/key.js';
import type { Compiler } from '../../analysis/compiler.js';
import { Refusal } from '../../analysis/reasons.js';
import { hasModifier } from '../../analysis/symbols.js';
import type { Conditional, Conditions } from './conditions.js';

/** A value that can't be told, and why. */
export class Unknown {
  /** Of `mode === 'a'`: the paths of the comparisons with each other value that its type allows. */
  rivals: readonly string[] | undefined;
  /** The expression that gave it last. `node` is where it comes from. */
  readAt: ts.Node | undefined;

  /** Two values with the same `path`, as two readings of `config.mail` have, are the same value. */
  constructor(
    readonly node: ts.Node,
    readonly reason = 'only running the program gives its value',
    readonly path?: string,
  ) {}
}

/** Part of an array, which is there, or is as it is, because of these conditions. The rest of the array does not depend on them. */
export class Stretch {
  constructor(
    readonly items: Value[],
    readonly conditions: ReadonlySet<string>,
  ) {}
}

/** A promise of a value. */
export class Promised {
  constructor(readonly value: Lazy) {}
}

/** A place in a module: the conditions that decide what is there, and the statements that are there in this scenario. */
export interface Leaf {
  readonly conditions: ReadonlySet<string>;
  readonly statements: readonly Statement[];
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
  /** Of a rule that is made of modules, as an `override` is: their leaves. */
  leaves: readonly Leaf[] = [];

  /** `member` gives its methods, if it is a rule or a rule in the making. */
  constructor(
    readonly value: T,
    readonly member?: (name: string, at: ts.Node) => Value,
  ) {}
}

export type Value =
  string | number | boolean | null | undefined | Value[] | Stretch | Promised | Unknown | Members | Closure | Native | Real;

/** An argument is read only if it is needed: reading a condition in it could double the scenarios. */
export type Lazy = () => Value;

export interface Invocation {
  readonly node: ts.CallExpression;
  readonly frame: Frame;
  /** Those that are written, then those that the transformer fills. */
  readonly args: readonly Lazy[];
}

/** `compute`, run at most once. */
export function lazily({ conditions }: Scenario, compute: Lazy): Lazy {
  let known: Conditional<Value> | undefined;
  return () => conditions.use((known ??= conditions.apart(compute)));
}

/** The real thing that a value stands for, if it does. */
export const realOf = (value: Value): unknown => (value instanceof Real ? value.value : undefined);

/**
 * Which problems an unknown value might cure: none; a hook that has no scope; all that have to do with scopes and arguments; or
 * nearly every one.
 */
export const EXTENTS = ['nothing', 'hooks', 'details', 'everything'] as const;
export type Extent = (typeof EXTENTS)[number];

/** Ends the reading of a scenario in which the program throws before it comes to the call at hand. */
export class Unreachable extends Error {}

/** Thrown where a key depends on a type parameter whose value is not known. */
export class OpenKey extends Error {
  /** `parameter` is the one that holds the key, if one does. */
  constructor(readonly parameter?: ts.Node) {
    super();
  }
}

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
  readonly conditions: Conditions;
  /** Where each condition is first asked, by its id. */
  readonly subjects: Map<string, ts.Node>;
  /** The leaves of the modules that have been handed to injectors; or, while a rule is made of modules, to that rule. */
  leaves: Leaf[];
  /** What a class is given for `Injector`, if the scenario knows which injector builds it. */
  injectorFor: ((node: ts.ClassLikeDeclaration) => Value) | undefined;
  /** What could not be followed. */
  readonly doubts: Map<Unknown, Extent>;
  /** The declarations of the flags, lists and options whose values are known, and went into the rules. */
  readonly settings: Set<object>;
  readonly dummies: DummyClasses;
  /** The calls that are being read, each with the number of choices made before it; and how many calls have been read. */
  readonly calls: { readonly open: { callee: object; choices: number; at: ts.Node | undefined }[]; count: number };
  /** When each branch of a conditional was last taken. */
  readonly taken: Map<object, number>;
  /** The entry that each `table[name]` last picked. */
  readonly picked: Map<object, string | undefined>;

  /** The outermost frame of a program: the project's, or a compiled library's. */
  frameOf(compiler: Compiler): Frame;
  /** The value of an expression. The readers of each kind of expression call this, and so need not import one another. */
  read(frame: Frame, expression: ts.Expression): Value;
  /** Whether the array or object that `node` makes or holds might be changed. */
  mayChange(compiler: Compiler, node: ts.Node): boolean;
  /** A scenario in which nothing has been read or chosen, for a question that must leave this one as it is. */
  another(compiler: Compiler): Scenario;
  /** A name for this coming to `node`, by the calls that lead to it. It is the same in every scenario. */
  placeOf(node: ts.Node): string;
  /** Decides a condition about an unknown value: whether it is truthy, or else `question`. */
  choose(subject: Unknown, question?: string): boolean;
  isTruthy(value: Value): boolean;
  /** Whether an unknown value has already fallen false, as the left of an `&&` does. */
  isKnownFalse(value: Unknown): boolean;
  doubt(subject: Unknown, extent: Extent): void;
}

/**
 * One call of a function, one object of a class, or one turn of a loop. The outermost frame holds the modules' own variables, and those of functions whose callers are unknown.
 */
export class Frame {
  /** Of an object: itself. */
  self: Value;
  /** Of a `forAll` template: the key of each type parameter. */
  variables: readonly Key[] | undefined;
  private readonly values = new Map<unknown, Conditional<Value>>();
  /** Tells its unknown values from those of other frames, by the same text in every scenario. */
  readonly id: string;

  constructor(
    readonly scenario: Scenario,
    readonly compiler: Compiler,
    readonly call?: { readonly callee: ts.Node; readonly args: readonly Lazy[]; readonly outer: Frame },
  ) {
    this.id = call ? scenario.placeOf(call.callee) : '';
  }

  read(expression: ts.Expression): Value {
    const value = this.scenario.read(this, expression);
    if (value instanceof Unknown) value.readAt = expression;
    return value;
  }

  /** The frame of this call of `callee`, or else the outermost one. */
  of(callee: ts.Node | undefined): Frame {
    return !this.call || this.call.callee === callee ? this : this.call.outer.of(callee);
  }

  /** The frame that holds a declaration. */
  around(declaration: ts.Node): Frame {
    const { ts } = this.compiler;
    for (let node = declaration; this.call && node.parent; node = node.parent) {
      const frame = this.of(node.parent);
      // A static member belongs to no object.
      if (
        frame.call &&
        !(ts.isClassLike(node.parent) && hasModifier(this.compiler, node as ts.Declaration, ts.ModifierFlags.Static))
      )
        return frame;
    }
    return this.of(undefined);
  }

  /** One value for each call and subject. So a constant's rule is the same rule wherever it is reached, as at run time. */
  once(node: ts.Node, compute: () => Value, subject: unknown = node): Value {
    const { conditions } = this.scenario;
    if (!this.values.has(subject)) {
      this.values.set(subject, { value: new Unknown(node, 'it is defined by itself'), conditions: new Set() });
      this.values.set(subject, conditions.apart(compute));
    }
    return conditions.use(this.values.get(subject)!);
  }
}

/** An array with an unknown stretch in it. As a module it is as good as any other; it has no known positions or length. */
export const gapped = new WeakSet<Value[]>();

/** An array's items, each in its position. Nothing, if it is no array or has a gap. Whoever asks depends on all its conditions. */
export function itemsOf(scenario: Scenario, value: Value): Value[] | undefined {
  if (!Array.isArray(value) || gapped.has(value)) return undefined;
  const items: Value[] = [];
  for (const item of value) {
    if (item instanceof Stretch) scenario.conditions.note(item.conditions);
    const inner = item instanceof Stretch ? itemsOf(scenario, item.items) : [item];
    if (!inner) return undefined;
    items.push(...inner);
  }
  return items;
}

/** The items that `compute` gives, kept apart from the rest of their array if they depend on any condition. */
export function stretchOf({ conditions }: Scenario, compute: () => Value[]): Value[] {
  const { value, conditions: own } = conditions.apart(compute);
  return own.size || gapped.has(value) ? [new Stretch(value, own)] : value;
}

/** `a === b`, if that can be told. `values` are all that an unknown `a` or `b` can be, if its type lists them. */
export function areSame(a: Value, b: Value, at: ts.Node, values?: readonly Value[]): Value {
  const [unknown, other] = a instanceof Unknown ? [a, b] : [b, a];
  if (unknown instanceof Unknown) {
    const pathOf = (value: Value): string => `${unknown.path} === ${JSON.stringify(value)}`;
    const same = new Unknown(at, undefined, unknown.path && Object(other) !== other ? pathOf(other) : undefined);
    if (same.path && values?.includes(other)) same.rivals = values.filter((each) => each !== other).map(pathOf);
    return same;
  }
  const isPrimitive = Object(a) !== a || Object(b) !== b;
  return isPrimitive || a === b
    ? a === b
    : a instanceof Real && b instanceof Real && a.value === b.value
      ? true
      : new Unknown(at);
}

export const PARAMETER = 'it is a parameter, and differs from call to call';

/** What `compute` gives; or, if it meets a type that has no key or that only run time knows, an unknown value. */
export function attempt<T>(node: ts.Node, compute: () => T): T | Unknown | 'unreachable' {
  try {
    return compute();
  } catch (error) {
    if (error instanceof Unreachable) return 'unreachable';
    if (error instanceof OpenKey && error.parameter) return new Unknown(error.parameter, PARAMETER);
    if (error instanceof OpenKey || error instanceof Refusal || error instanceof InjectionError)
      return new Unknown(node, 'a key in it is not known');
    if (error instanceof RangeError) return new Unknown(node, 'its rules nest too deep');
    // The runtime trusts its types, so it throws this at an argument that is mistyped, or cast.
    if (error instanceof TypeError) return new Unknown(node, 'an argument in it is not of the kind that its function takes');
    throw error;
  }
}
