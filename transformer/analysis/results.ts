// What analysis finds in a file. Emission turns this into code, and the graph check reads it as rules.
import type * as ts from 'typescript';
import type { Failure } from './reasons.js';
import type { Term } from './types/term.js';

export type Template = ts.ArrowFunction | ts.FunctionExpression;

/** Where the value of a key's variable comes from. */
export type Source =
  /** It stays a variable: it is a type parameter of the class or interface that is being described. */
  | { readonly kind: 'kept' }
  | { readonly kind: 'parameter'; readonly declaration: ts.ParameterDeclaration; readonly name: string }
  | { readonly kind: 'template'; readonly template: Template; readonly index: number }
  /** The class under construction. `early` is before `super()`. */
  | {
      readonly kind: 'own';
      readonly owner: ts.ClassLikeDeclaration;
      readonly head: string;
      readonly index: number;
      readonly early: boolean;
    }
  /** An evaluation of a local class, made at the start of `block`; with no block, made on the spot. */
  | {
      readonly kind: 'local';
      readonly declaration: ts.ClassLikeDeclaration;
      readonly head: string;
      readonly name: string;
      readonly block: Body | undefined;
    };

export type Body = ts.Block | ts.ModuleBlock | ts.SourceFile;

/** A key. Variable `n` of the term comes from `sources[n]`. */
export interface Pattern {
  readonly term: Term;
  readonly sources: readonly Source[];
  /** The type as it was written, if it was. */
  readonly node?: ts.TypeNode | undefined;
  /** How the user wrote the key and its parts, by id, where that reads better than the key itself. */
  readonly labels?: Iterable<readonly [id: string, label: string]> | undefined;
}

export interface Injection {
  readonly key: Pattern;
  readonly name: string;
  readonly site: string;
}

export interface ClassResult {
  readonly key: Pattern;
  readonly symbol: ts.Symbol | undefined;
  /** Absent for a class that describes itself. */
  readonly parameters?: readonly Injection[];
  /** Generic base classes by head, where an argument that has no key is `undefined`; then other supertypes by id, for advice. */
  readonly bases?: readonly { readonly head: string; readonly args: readonly (Pattern | undefined)[] }[];
}

/** The constraint of one of a template's type parameters. Variable `n` of its key is the template's type parameter `n`. */
export interface Bound {
  readonly key: Pattern;
  readonly text: string;
  /** Whether a type that fails it with `any` for each variable fails it with any other values too. */
  readonly widens: boolean;
}

/** What a call is given for one parameter that the caller left out. */
export type Argument =
  | { readonly kind: 'skipped' }
  | { readonly kind: 'key'; readonly key: Pattern }
  | { readonly kind: 'site'; readonly site: string }
  | { readonly kind: 'class'; readonly described: ClassResult | undefined }
  | { readonly kind: 'parameters'; readonly parameters: readonly Injection[] }
  /** It depends on which branch of the first argument is taken. */
  | { readonly kind: 'branches'; readonly branches: readonly { readonly node: ts.Expression; readonly argument: Argument }[] }
  | { readonly kind: 'signature'; readonly method: string | undefined; readonly parameters: readonly Injection[] }
  | { readonly kind: 'classes'; readonly found: readonly (readonly Pattern[])[] }
  /** It depends on which entry of a table `access` picks. With `block`, the pick is made by a constant of that block. */
  | {
      readonly kind: 'pick';
      readonly access: ts.ElementAccessExpression;
      readonly block: Body | undefined;
      readonly entries: ReadonlyMap<string, ClassResult | undefined>;
    }
  | { readonly kind: 'constraints'; readonly bounds: readonly (Bound | undefined)[] }
  | { readonly kind: 'variables'; readonly template: Template; readonly names: readonly string[] };

export type Call = ts.CallExpression | ts.NewExpression;

export type HookMark = 'onStart' | 'onStop';
export type Mark = 'injectable' | 'injected' | HookMark;

/** What is said of a class where it is declared. */
export interface ClassSite {
  readonly node: ts.ClassLikeDeclaration;
  readonly head: string;
  /** typekey's marks on it and on its methods, to be removed. */
  readonly decorators: readonly ts.Decorator[];
  readonly marked: { readonly described: ClassResult; readonly options: ts.Expression | undefined } | undefined;
  readonly injects: readonly Injection[];
  /** The `inject` calls that are written directly in its fields and its constructor. */
  readonly injectCalls: readonly Call[];
  /** Those of them that are among `injects`. */
  readonly recordedCalls: readonly Call[];
  /** The names of the methods that it marks as hooks, if there are any. */
  readonly hooks: Readonly<Record<HookMark, readonly string[]>> | undefined;
  /** Whether constructing it runs nothing but those `inject` calls. */
  readonly plain: boolean;
  readonly methods: readonly { readonly name: string; readonly parameters: readonly Injection[] }[];
  /** Whether it reads its own type arguments while it is constructed. */
  readonly generic: boolean;
}

/** A class in another file, whose module should run. */
export interface Wanted {
  readonly symbol: ts.Symbol;
  readonly declaration: ts.ClassLikeDeclaration;
  readonly head: string;
}

/** An `ImplementedBy` or `ProvidedBy`. */
export interface Hint {
  readonly head: string;
  readonly provides: boolean;
  readonly target: ClassResult;
  /** How to reach the target, if it is a class: by its name at the start of `block`, or through its module. */
  readonly access: { readonly name: string } | Wanted | undefined;
  readonly block: Body;
}

export interface FileResult {
  readonly calls: ReadonlyMap<Call, readonly Argument[]>;
  readonly classes: readonly ClassSite[];
  readonly hints: readonly Hint[];
  readonly wanted: readonly Wanted[];
  /** The classes of libraries that may be marked, and that typekey does not load. */
  readonly passedOver: readonly Wanted[];
  readonly failures: readonly Failure[];
}
