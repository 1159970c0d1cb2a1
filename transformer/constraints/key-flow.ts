// How keys pass from calls to the functions that take them.
import type * as ts from 'typescript';
import { intern, variable } from '../../runtime/composition/intern.js';
import type { Key } from '../../runtime/keys/key.js';
import { instanceOf } from '../../runtime/rules/constraints.js';
import { addedArguments, declarationsCalled } from '../analysis/calls.js';
import { type Compiler, memoised } from '../analysis/compiler.js';
import { keyedType } from '../analysis/markers.js';
import { patternsOfArgument } from '../analysis/patterns.js';
import { unlessRefused } from '../analysis/reasons.js';
import { mayMention, namesLike, noteBodyRead, sourcesOf } from '../analysis/references.js';
import type { Call, Pattern, Source } from '../analysis/results.js';
import { termOf } from '../analysis/types/terms.js';
import { patternOf } from '../analysis/variables.js';
import { keyOfTerm } from './keys.js';

/** The keys that variables stand for, by their heads. */
export type Values = Readonly<Record<string, Key>>;

/** Stands for a `Key<T>` parameter, or for a type parameter of a class or a template, wherever that is used. */
export const variableOf = (owner: ts.Node, index = 0): Key =>
  variable(`?in ${owner.getSourceFile().fileName}:${owner.pos}:${owner.end}:${index}`, 'T');

export const filled = (key: Key, values: Values): Key => instanceOf(key, Object.assign([], values)) ?? key;

/** The key of a pattern, with such variables. `owner` is the type that it describes, if it describes one. */
export function openKeyOf(compiler: Compiler, { term, sources }: Pattern, owner?: ts.Node): Key {
  const { ts, checker } = compiler;
  const valueOf = (source: Source, index: number): Key | undefined => {
    if (source.kind === 'local') return intern('class', `${source.head}@0`, source.name);
    if (source.kind === 'kept') return owner && variableOf(owner, index);
    if (source.kind !== 'parameter') return variableOf(source.kind === 'own' ? source.owner : source.template, source.index);
    // An injector gives a constructor the key of its class's own type argument.
    const { parent } = source.declaration;
    const type = keyedType(compiler, checker.getTypeAtLocation(source.declaration));
    const position = ts.isConstructorDeclaration(parent)
      ? (parent.parent.typeParameters?.findIndex((each) => checker.getTypeAtLocation(each) === type) ?? -1)
      : -1;
    return position < 0 || owner !== parent.parent ? variableOf(source.declaration) : variableOf(parent.parent, position);
  };
  const key = keyOfTerm(compiler, term);
  return instanceOf(key, sources.map(valueOf)) ?? key;
}

export interface KeyCall {
  readonly call: Call;
  readonly declaration: ts.SignatureDeclaration;
  /** All the keys that it is given, those within descriptions too. */
  readonly keys: readonly Key[];
  /** The key that it passes to each parameter, filled in or by hand. */
  readonly passed: readonly (Key | undefined)[];
  /** The parameters that those keys are made from. */
  readonly parameters: readonly ts.ParameterDeclaration[];
}

const takesKey = memoised((compiler, { parameters }: ts.SignatureDeclaration): boolean[] =>
  parameters
    .filter(({ name }) => name.getText() !== 'this')
    .map((each) => !!keyedType(compiler, compiler.checker.getTypeAtLocation(each))),
);

const keyCallOf = memoised((compiler, call: Call): KeyCall | undefined => {
  const { ts, checker } = compiler;
  const added = unlessRefused(() => addedArguments(compiler, call)) ?? [];
  const declarations = declarationsCalled(compiler, call);
  const declaration = declarations.find((each) => takesKey(compiler, each).includes(true)) ?? declarations[0];
  if (!declaration || (!added.length && !takesKey(compiler, declaration).includes(true))) return undefined;
  const byHand = (call.arguments ?? []).map((at, index) => {
    const type = takesKey(compiler, declaration)[index] ? keyedType(compiler, checker.getTypeAtLocation(at)) : undefined;
    return type && unlessRefused(() => patternOf(compiler, termOf(compiler, type), { at }));
  });
  const passed = [...byHand, ...added.map((each) => (each.kind === 'key' ? each.key : undefined))];
  const patterns = [...byHand.filter((each) => each !== undefined), ...added.flatMap(patternsOfArgument)];
  const owner = ts.findAncestor(call, ts.isClassLike);
  const keyOf = (pattern: Pattern): Key =>
    openKeyOf(compiler, pattern, pattern.sources.some(({ kind }) => kind === 'kept') ? undefined : owner);
  const parameters = patterns.flatMap(({ sources }) =>
    sources.flatMap((each) => (each.kind === 'parameter' ? each.declaration : [])),
  );
  return { call, declaration, keys: patterns.map(keyOf), passed: passed.map((each) => each && keyOf(each)), parameters };
});

/** The calls within a node that are given keys. */
export const callsWithin = memoised((compiler, node: ts.Node): KeyCall[] => {
  const calls: KeyCall[] = [];
  const visit = (each: ts.Node): void => {
    const call = compiler.ts.isCallOrNewExpression(each) && keyCallOf(compiler, each);
    if (call) calls.push(call);
    each.forEachChild(visit);
  };
  visit(node);
  return calls;
});

/** The name by which a function is called: its own, or that of the variable or the property that has it. */
function nameOf({ ts }: Compiler, node: ts.Node): string | undefined {
  const holder =
    ts.isArrowFunction(node) || ts.isFunctionExpression(node) || ts.isFunctionTypeNode(node) || ts.isConstructorDeclaration(node)
      ? node.parent
      : node;
  const isNamed = !ts.isParameter(holder) && !ts.isTypeAliasDeclaration(holder);
  return isNamed ? ((holder as ts.NamedDeclaration).name as ts.Identifier | undefined)?.text : undefined;
}

/** Each function in the program that takes a key. */
const keyTakers = memoised((compiler, _: void): ts.FunctionLikeDeclaration[] => {
  const { ts, reads } = compiler;
  const found: ts.FunctionLikeDeclaration[] = [];
  const visit = (node: ts.Node): void => {
    const isGeneric =
      ts.isFunctionLike(node) &&
      'body' in node &&
      node.body &&
      (node.typeParameters ?? (node.parent as ts.ClassDeclaration).typeParameters);
    if (isGeneric && takesKey(compiler, node).includes(true)) found.push(node);
    node.forEachChild(visit);
  };
  for (const name of ['Reified', 'Key<']) reads.note(`name ${name}`);
  for (const file of sourcesOf(compiler).filter((each) => mayMention(each, 'Reified') || mayMention(each, 'Key<'))) {
    noteBodyRead(compiler, file);
    visit(file);
  }
  return found;
});

/** The functions that a call may run. One through an interface or a base counts for each of that name; one through a function type, for any. */
export function implementationsOf(compiler: Compiler, declaration: ts.SignatureDeclaration): ts.FunctionLikeDeclaration[] {
  const { ts } = compiler;
  const own = 'body' in declaration && declaration.body ? [declaration] : [];
  if (own.length && !ts.isMethodDeclaration(declaration)) return own;
  const name =
    ts.isCallSignatureDeclaration(declaration) || ts.isFunctionTypeNode(declaration) ? undefined : nameOf(compiler, declaration);
  const shape = takesKey(compiler, declaration).lastIndexOf(true);
  const fits = (each: ts.FunctionLikeDeclaration): boolean =>
    name === undefined ? takesKey(compiler, each).lastIndexOf(true) === shape : nameOf(compiler, each) === name;
  return [...new Set([...own, ...keyTakers(compiler).filter(fits)])];
}

/** The closed keys that the program passes to a parameter, directly or through other functions. */
export function valuesOfParameter(compiler: Compiler, parameter: ts.ParameterDeclaration, above: readonly ts.Node[] = []): Key[] {
  const fn = parameter.parent;
  const name = nameOf(compiler, fn);
  if (above.includes(parameter) || name === undefined) return [];
  const index = fn.parameters.filter((each) => each.name.getText() !== 'this').indexOf(parameter);
  const files = new Set(namesLike(compiler, name).map((each) => each.getSourceFile()));
  const calls = [...files].flatMap((file) => (noteBodyRead(compiler, file), callsWithin(compiler, file)));
  const keys = calls.flatMap(({ declaration, passed, parameters }) => {
    const key = passed[index];
    if (!key || !implementationsOf(compiler, declaration).includes(fn as ts.FunctionLikeDeclaration)) return [];
    const fill = (open: Key[], each: ts.ParameterDeclaration): Key[] =>
      valuesOfParameter(compiler, each, [...above, parameter]).flatMap((value) =>
        open.map((own) => filled(own, { [variableOf(each).head]: value })),
      );
    return key.open ? [...new Set(parameters)].reduce(fill, [key]) : [key];
  });
  return [...new Set(keys)].filter(({ open }) => !open);
}
