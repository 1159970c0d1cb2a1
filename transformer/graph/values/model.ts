// What an expression comes to, when it is read and not run. These types refer to one another: a closure has a frame, and a
// frame holds values.
import type * as ts from 'typescript';
import type { Catalog } from '../../../runtime/graph/catalog.js';
import type { Class, ClassDescription } from '../../../runtime/graph/descriptions.js';
import type { Key } from '../../../runtime/keys/key.js';
import { remember } from '../../../runtime/maps.js';
import type { Module } from '../../../runtime/rules/rule.js';
import type { Scope } from '../../../runtime/scopes/scope.js';
import type { Compiler } from '../../analysis/compiler.js';
import { type Choice, type Guard, conditionsOf, oneOf } from '../choice.js';
import type { Reason } from '../reasons.js';
import type { FunctionNode } from '../source/callees.js';
import type { Uses } from '../source/flow.js';
import { type ClassNode, isStatic } from '../source/members.js';

export type Primitive = string | number | boolean | null | undefined;

export type Single = Primitive | Unknown | List | Members | Closure | Native | Promised | Real | Rule | HeldInjector;
export type Value = Choice<Single>;

/** An argument is read only if it is needed. */
export type Lazy = () => Value;

export const isPrimitive = (value: unknown): value is Primitive => Object(value) !== value;

/** A value that can't be told. It is one value all the same, so two tests of it are one condition. */
export class Unknown {
  /** The answers to the tests that have been made of it: see conditions.ts. */
  isTruthy: Guard | undefined;
  readonly equals = new Map<Primitive, Guard>();
  /** Its properties, and the results of its methods. */
  readonly parts = new Map<string, Unknown>();
  /** The variable that first held it. */
  holder: ts.Node | undefined;
  /** Whether it is `process.env`, which is taken not to change while rules are made. */
  isEnvironment = false;

  /** `node` is where it comes from. `detail` is for its message. */
  constructor(
    readonly node: ts.Node,
    readonly reason: Reason = 'run-time',
    readonly detail?: string,
  ) {}
}

export const unknownOf = (value: Single, at: ts.Node): Unknown => (value instanceof Unknown ? value : new Unknown(at));

/** An object that an injector has given. Nothing is known of it but that, and so which injector it is given in turn. */
export class Provided extends Unknown {
  constructor(
    node: ts.Node,
    readonly injector: Target,
    readonly key: Key,
  ) {
    super(node, 'injected');
  }
}

/** `...items`. With `flag && rule` or an unknown array among its items, the rest of an array still depends on no condition. */
export class Spread {
  constructor(readonly items: Value) {}
}

export type Item = Value | Spread;

export class List {
  private known: readonly Item[] | undefined;

  /** `like` is an array that is the same as this one, but for its rules being other objects. It can spare the work of `read`. */
  constructor(
    private readonly read: readonly Item[] | (() => readonly Item[]),
    private readonly like?: List,
  ) {}

  get items(): readonly Item[] {
    return (this.known ??= typeof this.read === 'function' ? this.read() : this.read);
  }

  get twin(): List | undefined {
    return this.known ? undefined : this.like;
  }
}

/** An object, or a module's exports. `names` are all that it has, if that is known. */
export class Members {
  constructor(
    readonly get: (name: string, at: ts.Node, frame: Frame) => Value,
    readonly names?: readonly string[],
  ) {}
}

export class Closure {
  constructor(
    readonly node: FunctionNode,
    readonly frame: Frame,
  ) {}
}

export interface Invocation {
  readonly node: ts.CallExpression;
  readonly frame: Frame;
  /** Those that are written, then those that the transformer fills. */
  readonly args: readonly Lazy[];
}

/** A function whose meaning the check has built in. */
export class Native {
  constructor(readonly call: (invocation: Invocation) => Value) {}
}

export class Promised {
  constructor(readonly value: Value) {}
}

/** One of the runtime's own things: a key, a scope, a description, or the dummy of a class. */
export class Real {
  private static readonly known = new WeakMap<object, Real>();

  private constructor(readonly value: unknown) {}

  /** There is one for each thing, so that callers that pass the same key pass the same value. */
  static of(value: unknown): Real {
    return Object(value) === value ? remember(Real.known, value as object, () => new Real(value)) : new Real(value);
  }
}

export const realOf = (value: Value): unknown => (value instanceof Real ? value.value : undefined);

/** Something unknown among an injector's rules, and the problems that it might cure. */
export interface Doubt {
  readonly unknown: Unknown;
  /** None; a hook that has no scope; all that have to do with scopes and arguments; or nearly every one. */
  readonly cures: 'nothing' | 'hooks' | 'details' | 'everything';
}

/** A call of one of typekey's functions, and of methods on its result. Linking makes the real rule from it. */
export interface Recipe {
  readonly node: ts.Node;
  /** The call of the function, then those of the methods, each with its arguments as the runtime gets them. */
  readonly calls: readonly { readonly name: string; readonly node: ts.Node; readonly data: readonly unknown[] }[];
  /** Equal for two that differ only in where they are written, and in values that linking does not look at. */
  readonly content: string;
  readonly doubts: readonly Doubt[];
  /** The modules that it takes, as `override` does. `make` gets them as they are in one scenario. */
  readonly modules: readonly Value[];
  make(modules: readonly Module[], realise: (module: Value, keys: readonly Key[]) => Module): unknown;
  /** Whether its modules have a layer of their own; whether the second replaces rules of the first. */
  readonly nests?: boolean | undefined;
  readonly replaces?: boolean | undefined;
  /** Whether it may change what serves a key that it does not name. */
  readonly changesAnyKey?: boolean | undefined;
  /** The call of the function that has made it, if one has. */
  readonly madeBy?: ts.Node | undefined;
  /** The name of a map's entry, if that is not known. */
  readonly unknownEntry?: Unknown | undefined;
  readonly factory?: Closure | undefined;
}

/** One rule object, or a step towards one, such as `bind<Db>()`. */
export class Rule {
  constructor(
    readonly recipe: Recipe,
    readonly method: (name: string) => Native | undefined,
  ) {}
}

/** An injector that is made in sight. `made` is the call of `createInjector` or `child`, or the `RulesProvider`. */
export class Made {
  constructor(
    readonly made: ts.Node,
    readonly rules: Value,
    readonly parent?: Target,
    readonly explicitBindings = false,
  ) {}
}

/** Whichever injector builds a class, or calls a factory. With `via`, only on the way to that object. */
export class Builder {
  constructor(
    readonly asker: ClassNode | FunctionNode,
    readonly via?: Provided,
  ) {}
}

/** The injector that a request goes to. */
export type Target = Made | Builder | Unknown;

/** A scope that has been opened. `supplied` are the keys of its values, if all are known. */
export interface Opened {
  readonly scope: Scope;
  readonly supplied: readonly Key[] | undefined;
}

/** An injector as a program holds it. `scopes` are those that it has open, if they are known. */
export class HeldInjector {
  constructor(
    readonly target: Target,
    readonly scopes: readonly Opened[] | undefined,
  ) {}
}

/** The ways in which a function is called, or a class constructed. */
export interface Callers<T = unknown> {
  readonly callee: ts.Node;
  /** Which of them is the one at hand. It is `NEVER` for one more way, so that it is not lost where all pass the same. */
  readonly current: Choice<Caller & T>;
  readonly all: readonly (Caller & T)[];
}

export interface Caller {
  /** The call, if it is in sight. */
  readonly call: ts.Node | undefined;
  /** Whether that may call another function instead. */
  readonly isUnsure?: boolean;
}

/** What a condition is about. */
export type Subject =
  /** A test of an unknown value, which is written at `node`. */
  | { readonly kind: 'test'; readonly node: ts.Node; readonly text: string }
  | { readonly kind: 'has'; readonly node: ts.Node; readonly target: Target; readonly key: Key | Unknown }
  /** Which of several values a variable or a field holds. */
  | { readonly kind: 'assigned'; readonly node: ts.Node }
  /** Which turn of a loop it is, or which block of a `try` has returned. */
  | { readonly kind: 'turn'; readonly node: ts.Node }
  | { readonly kind: 'caller'; readonly callers: Callers };

/** Any one of `values`, by the turn that the code at `node` is in. */
export const anyTurn = <T>(values: readonly Choice<T>[], node: ts.Node): Choice<T> =>
  oneOf(values, { kind: 'turn', node } satisfies Subject);

export const subjectsOf = (...choices: unknown[]): Subject[] =>
  [...conditionsOf(...choices)].map(({ subject }) => subject as Subject);

/** The functions and classes whose callers a value depends on. */
export const callersIn = (...choices: unknown[]): Set<Callers> =>
  new Set(subjectsOf(...choices).flatMap((each) => (each.kind === 'caller' ? each.callers : [])));

/** How many different values these calls may give. Many more come only where paths multiply, each adding something of its own. */
export const mostValuesFrom = (callers: Iterable<Callers>): number =>
  [...callers].reduce((sum, { all }) => sum + 3 * all.length, 200);

/** What the files of this folder ask of one another. They call it, and so need not import one another. */
export interface Reader {
  readonly project: Compiler;
  /** The calls that are being read. */
  readonly stack: ts.Node[];
  /** How many more calls may be read for the entry at hand. */
  callsLeft: number;
  /** The outermost frame of the project, or of its libraries. */
  rootOf(compiler: Compiler): Frame;
  read(frame: Frame, expression: ts.Expression): Value;
  /** What is done with the value of an expression or a declaration. */
  usesOf(compiler: Compiler, node: ts.Node): Uses;
  readonly classes: Classes;
}

/** The empty classes that the check links in place of the program's own. */
export interface Classes {
  /** What the modules of the program would tell the runtime as they run. */
  readonly catalog: Catalog;
  /** The keys that compiled libraries mention, by head. */
  readonly mentioned: Map<string, Key>;
  /** What is not known of each dummy. */
  readonly doubts: ReadonlyMap<unknown, readonly Doubt[]>;
  /** The conditions under which a class's options are to be read. */
  decided: Guard;
  /** The dummy for one evaluation of a class; and the key of that evaluation, if the class is local. */
  dummyOf(frame: Frame, node: ClassNode): Value;
  localKeyOf(frame: Frame, node: ClassNode, head: string, name: string): Key;
  mark(frame: Frame, dummy: Class<unknown>, description: ClassDescription, options: Value, at: ts.Node): void;
}

/**
 * One call of a function, one object of a class, or one turn of a loop. The outermost frame holds the modules' own variables,
 * and those of each function that is read apart from its calls. A parameter of such a function is a choice among its callers.
 */
export class Frame {
  /** Of an object: itself. */
  self: Value;
  /** Of a `forAll` template: the key of each type parameter. */
  variables: readonly Key[] | undefined;
  /** Of a function: the call. */
  calledAt: ts.Node | undefined;
  private readonly known = new Map<unknown, Map<unknown, unknown>>();

  constructor(
    readonly reader: Reader,
    readonly compiler: Compiler,
    readonly call?: { readonly callee: ts.Node; readonly args: readonly Lazy[]; readonly outer: Frame },
  ) {}

  get root(): Frame {
    return this.reader.rootOf(this.compiler);
  }

  enter(callee: ts.Node, args: readonly Lazy[] = []): Frame {
    return new Frame(this.reader, this.compiler, { callee, args, outer: this });
  }

  /** An expression has one value in a frame. So a constant's rule is the same rule wherever it is reached, as at run time. */
  read(expression: ts.Expression): Value {
    return this.once(expression, () => this.reader.read(this, expression));
  }

  /** The frame of this call of `callee`, or else the outermost one. */
  of(callee: ts.Node | undefined): Frame {
    return !this.call || this.call.callee === callee ? this : this.call.outer.of(callee);
  }

  /** The frame that holds a declaration. A static member belongs to no object. */
  around(declaration: ts.Node): Frame {
    for (let node = declaration; this.call && node.parent; node = node.parent) {
      const frame = this.of(node.parent);
      if (frame.call && !(this.compiler.ts.isClassLike(node.parent) && isStatic(this.compiler, node))) return frame;
    }
    return this.of(undefined);
  }

  /** What `compute` gave the first time that it was run for this purpose and subject. While it runs, that is unknown. */
  once<T = Value>(node: ts.Node, compute: () => T, purpose: unknown = 'value', subject: unknown = node): T | Unknown {
    const known = remember(this.known, purpose, () => new Map<unknown, unknown>());
    if (known.has(subject)) return known.get(subject) === PENDING ? new Unknown(node, 'circular') : (known.get(subject) as T);
    known.set(subject, PENDING);
    try {
      return known.set(subject, compute()).get(subject) as T;
    } catch (error) {
      known.delete(subject);
      throw error;
    }
  }
}

const PENDING = Symbol();

const ids = new WeakMap<object, string>();
let count = 0;

/** A short name for any value. That of an object is a number of its own. */
export function idOf(value: unknown): string {
  if (isPrimitive(value)) return typeof value === 'string' ? JSON.stringify(value) : String(value);
  return ids.get(value) ?? ids.set(value, `#${count++}`).get(value)!;
}
