// What is said of a class where it is declared.
import type * as ts from 'typescript';
import { type Fillable, keyArgument } from './calls.js';
import { describeOwn } from './classes.js';
import type { Compiler } from './compiler.js';
import { identityOf } from './identity/declarations.js';
import { siteOf } from './identity/packages.js';
import { marksOn } from './markers.js';
import { isPlainClass } from './plain-classes.js';
import { refuse, unlessRefused } from './reasons.js';
import type { ClassSite, HookMark, Injection } from './results.js';
import { hasModifier } from './symbols.js';
import { keyOfClassValue } from './values.js';
import { type Place, constructingMember, symbolOfClass } from './variables.js';
import { injectionsOf } from './whole-keys.js';

/** Runs `compute`; if it refuses, notes a failure on `node` or within it. */
export type Attempt = <T>(node: ts.Node, compute: () => T, blame?: ts.Node) => T | undefined;

/** The name of a method that the runtime can call by that name. */
function nameOfMethod(compiler: Compiler, member: ts.ClassElement, mark: 'injected' | HookMark): string {
  const { ts } = compiler;
  const { name } = member;
  const named = name && (ts.isIdentifier(name) || ts.isStringLiteral(name));
  if (!named || !ts.isMethodDeclaration(member) || hasModifier(compiler, member, ts.ModifierFlags.Static))
    refuse({ kind: 'misplaced-mark', mark });
  return name.text;
}

function hookMethod(compiler: Compiler, member: ts.ClassElement, mark: HookMark): string {
  const name = nameOfMethod(compiler, member, mark);
  const isNeeded = ({ name: own, questionToken, initializer, dotDotDotToken }: ts.ParameterDeclaration): boolean =>
    !(questionToken ?? initializer ?? dotDotDotToken) && own.getText() !== 'this';
  return (member as ts.MethodDeclaration).parameters.some(isNeeded) ? refuse({ kind: 'misplaced-mark', mark }) : name;
}

function injectedMethod(compiler: Compiler, member: ts.ClassElement, place: Place): ClassSite['methods'][number] {
  const { checker } = compiler;
  const name = nameOfMethod(compiler, member, 'injected');
  const [signature, ...overloads] = checker.getTypeAtLocation(member).getCallSignatures();
  if (!signature || overloads.length) refuse({ kind: 'overloaded', name });
  return { name, parameters: injectionsOf(compiler, signature, place) };
}

/** An `inject` call as a dependency of its class. One whose key only the running constructor can compute is found then. */
function recorded(compiler: Compiler, inject: Fillable, place: Place): Injection[] {
  const member = constructingMember(compiler, inject.call, false)!;
  const [first] = inject.call.arguments ?? [];
  const key = unlessRefused(() => (first ? keyOfClassValue(compiler, first, place) : keyArgument(compiler, inject, 0, place)));
  return key ? [{ key, name: member.name?.getText() ?? 'the constructor', site: siteOf(compiler, inject.call) }] : [];
}

/** A part of `node` that belongs to the function around it, and would mean something else in a static block. */
function boundToFunction(compiler: Compiler, node: ts.Node, inArrow = false): ts.Node | undefined {
  const { ts } = compiler;
  const { ThisKeyword, SuperKeyword, NewKeyword } = ts.SyntaxKind;
  if (node.kind === ThisKeyword || node.kind === SuperKeyword) return node;
  if (ts.isMetaProperty(node) ? node.keywordToken === NewKeyword : ts.isIdentifier(node) && node.text === 'arguments')
    return node;
  if (!inArrow && (ts.isAwaitExpression(node) || ts.isYieldExpression(node))) return node;
  if (ts.isClassLike(node) || (ts.isFunctionLike(node) && !ts.isArrowFunction(node))) return undefined;
  return ts.forEachChild(node, (child) => boundToFunction(compiler, child, inArrow || ts.isArrowFunction(node)));
}

/** Nothing, if the class uses none of typekey. `injects` are the calls written directly in its fields and constructor. */
export function classSiteOf(
  compiler: Compiler,
  node: ts.ClassLikeDeclaration,
  injects: readonly Fillable[],
  generic: boolean,
  attempt: Attempt,
): ClassSite | undefined {
  const { ts, checker } = compiler;
  const marks = marksOn(compiler, node, 'injectable');
  const membersWith = (mark: 'injected' | HookMark): (readonly [ts.ClassElement, ts.Decorator[]])[] =>
    node.members.map((member) => [member, marksOn(compiler, member, mark)] as const).filter(([, own]) => own.length);
  const [members, starts, stops] = [membersWith('injected'), membersWith('onStart'), membersWith('onStop')];
  const decorators = [...marks, ...[...members, ...starts, ...stops].flatMap(([, own]) => own)];
  if (!decorators.length && !injects.length && !generic) return undefined;

  const symbol = symbolOfClass(compiler, node);
  const place = { at: node, kept: (checker.getDeclaredTypeOfSymbol(symbol) as ts.InterfaceType).localTypeParameters };
  const [mark] = marks;
  const describe = (): ClassSite['marked'] => {
    if (marks.length > 1 || hasModifier(compiler, node, ts.ModifierFlags.Abstract))
      refuse({ kind: 'misplaced-mark', mark: 'injectable' }, mark);
    const [options] = (mark!.expression as ts.CallExpression).arguments;
    const stranded = options && ts.isClassExpression(node) && boundToFunction(compiler, options);
    if (stranded) refuse({ kind: 'unmovable-options' }, stranded);
    return { described: describeOwn(compiler, symbol, node), options };
  };
  const hooksOf = (marked: typeof starts, hook: HookMark): string[] =>
    marked.flatMap(([member, own]) => attempt(member, () => hookMethod(compiler, member, hook), own[0]) ?? []);
  const injectCalls = injects.map(({ call }) => call);
  const injections = injects.map((inject) => recorded(compiler, inject, place));
  const recordedCalls = injectCalls.filter((_, index) => injections[index]!.length);
  const bareCalls = new Set(injectCalls.filter((call) => !call.arguments?.length));
  return {
    node,
    head: identityOf(compiler, symbol).id,
    decorators,
    marked: mark && attempt(node, describe, node.name ?? mark),
    injects: injections.flat(),
    injectCalls,
    recordedCalls,
    hooks: starts.length || stops.length ? { onStart: hooksOf(starts, 'onStart'), onStop: hooksOf(stops, 'onStop') } : undefined,
    plain: !generic && recordedCalls.length === injects.length && isPlainClass(compiler, node, bareCalls, decorators),
    methods: members.flatMap(([member, own]) => attempt(member, () => injectedMethod(compiler, member, place), own[0]) ?? []),
    generic,
  };
}
