// What a program does with its injectors, as far as that decides which code they need.
import type * as ts from 'typescript';
import { declarationsCalled } from '../analysis/calls.js';
import { type Compiler, memoised } from '../analysis/compiler.js';
import { analyseFile } from '../analysis/file.js';
import { functionName, typekeyName, usesTypekey } from '../analysis/markers.js';
import { mayMention, sourcesOf } from '../analysis/references.js';
import { referent } from '../analysis/symbols.js';
import { declaredTypeOf, isInjector, isPassed } from '../graph/census/conversions.js';
import { type Entry, entriesIn } from '../graph/census/entries.js';
import { findAll } from '../graph/source/members.js';
import { isSilenced } from '../graph/source/silence.js';
import { mayRunInObject } from './object-code.js';

/** The group that each method of an injector is in, but for `get`. */
const GROUPS: Readonly<Record<string, string>> = {
  has: 'has',
  getAsync: 'async',
  call: 'call',
  injectMembers: 'call',
  child: 'child',
  openScope: 'scope',
  supply: 'scope',
  run: 'run',
  start: 'start',
  dispose: 'dispose',
  asyncDispose: 'dispose',
};

export const ALL_GROUPS = [...new Set(Object.values(GROUPS))];

interface FileUses {
  readonly groups: readonly string[];
  readonly hasEntries: boolean;
  readonly compilesInjector: boolean;
  /** Whether it has code that reads what the transformer says of classes and rules: the linker, say. */
  readonly readsDescriptions: boolean;
  /** Whether an injector's own objects may run code of it that asks or disposes an injector. */
  readonly isAskedByObjects: boolean;
  /** Where it calls `inspect`, unless that is silenced. */
  readonly inspections: readonly (readonly [start: number, end: number])[];
}

export const isCompiled = (compiler: Compiler, { name, node }: Entry): boolean =>
  name === 'createInjector' && !isSilenced(compiler, node);

/** Whether an injector at `node` stays in sight as one. Code that takes it as something else may call any method. */
function staysInSight(compiler: Compiler, node: ts.Expression): boolean {
  const { ts, checker } = compiler;
  const { parent } = node;
  if (ts.isCallOrNewExpression(parent))
    return declarationsCalled(compiler, parent).every((callee) => {
      const type = callee.parameters[parent.arguments!.indexOf(node)]?.type;
      return !callee.getSourceFile().isDeclarationFile && !!type && isInjector(compiler, checker.getTypeFromTypeNode(type));
    });
  if (ts.isBinaryExpression(parent) && /^(globalThis|global)\b/.test(parent.left.getText())) return false;
  const wanted = checker.getContextualType(node);
  if (ts.isJsxExpression(parent)) return false;
  return wanted
    ? isInjector(compiler, checker.getAwaitedType(wanted) ?? wanted)
    : ts.isReturnStatement(parent) || ts.isArrowFunction(parent);
}

function groupsAt(compiler: Compiler, node: ts.Node): readonly string[] {
  const { ts, checker } = compiler;
  if (ts.isIdentifier(node) || ts.isStringLiteralLike(node)) {
    const { parent } = node;
    const isMember = ts.isPropertyAccessExpression(parent)
      ? parent.name === node
      : ts.isElementAccessExpression(parent) && parent.expression !== node;
    // `[Symbol.asyncDispose]() {}` declares a method, and calls none.
    if (isMember && Object.hasOwn(GROUPS, node.text) && !ts.isComputedPropertyName(parent.parent)) {
      const { flags } = checker.getTypeAtLocation((parent as ts.AccessExpression).expression);
      const isOwn =
        node.text === 'asyncDispose' ||
        flags & ts.TypeFlags.Any ||
        functionName(compiler, checker.getSymbolAtLocation(node)?.declarations?.[0]);
      return isOwn ? [GROUPS[node.text]!] : [];
    }
  }
  // The flag of `using` is 4, and that of `await using` includes it. Older compilers have neither.
  if (ts.isVariableDeclaration(node) && node.parent.flags & (ts.NodeFlags.Using ?? 0))
    return isInjector(compiler, checker.getTypeAtLocation(node)) ? ['dispose'] : [];
  const type = isPassed(compiler, node) && declaredTypeOf(compiler, node);
  return type && isInjector(compiler, type) && !staysInSight(compiler, node) ? ALL_GROUPS : [];
}

function findUses(compiler: Compiler, file: ts.SourceFile): FileUses {
  const { ts } = compiler;
  const entries = entriesIn(compiler, file);
  const groups = new Set<string>();
  const disposals: ts.Node[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isTypeNode(node) || ts.isImportDeclaration(node)) return;
    for (const group of groupsAt(compiler, node)) if (groups.add(group) && group === 'dispose') disposals.push(node);
    node.forEachChild(visit);
  };
  visit(file);
  const callsOf = (name: string): ts.CallExpression[] =>
    (mayMention(file, name) ? findAll(compiler, file, ts.isCallExpression) : []).filter(
      ({ expression }) => typekeyName(compiler, referent(compiler, expression)?.declarations?.[0]) === name,
    );
  const inspections = callsOf('inspect');
  const { calls } = analyseFile(compiler, file);
  const readsDescriptions = (entry: Entry): boolean =>
    entry.name === 'createInjector'
      ? !isCompiled(compiler, entry)
      : /^(library|leak|conversion|injectMembers)$/.test(entry.name) ||
        !!calls
          .get(entry.node as ts.CallExpression)
          ?.some(({ kind }) => kind === 'class' || kind === 'branches' || kind === 'pick');
  return {
    groups: [...groups],
    hasEntries: entries.length > 0,
    isAskedByObjects: [...disposals, ...entries.filter(({ isRequest }) => isRequest).map(({ node }) => node)].some((each) =>
      mayRunInObject(compiler, each),
    ),
    compilesInjector: entries.some((each) => isCompiled(compiler, each)),
    readsDescriptions: inspections.length > 0 || callsOf('keyOfClass').length > 0 || entries.some(readsDescriptions),
    inspections: inspections.filter((each) => !isSilenced(compiler, each)).map((each) => [each.getStart(), each.end]),
  };
}

export const usesIn = (compiler: Compiler, file: ts.SourceFile): FileUses =>
  compiler.keep('uses', file, () => findUses(compiler, file));

export interface Uses {
  /** The groups of methods that may be called. */
  readonly groups: readonly string[];
  /** The files that make or ask an injector, and those of them that make a compiled one. */
  readonly asking: readonly ts.SourceFile[];
  readonly compiling: readonly ts.SourceFile[];
  /** Whether the project's rules and classes can do without their descriptions, since only compiled injectors meet them. */
  readonly isLight: boolean;
  readonly isAskedByObjects: boolean;
}

function programUses(compiler: Compiler): Uses | undefined {
  if (!compiler.compilesInjectors || !usesTypekey(compiler)) return undefined;
  const files = sourcesOf(compiler).filter(({ fileName }) => !fileName.endsWith('.json'));
  const all = new Map(files.map((file) => [file, usesIn(compiler, file)]));
  const having = (test: (uses: FileUses) => boolean): ts.SourceFile[] => files.filter((file) => test(all.get(file)!));
  const compiling = having(({ compilesInjector }) => compilesInjector);
  const groups = new Set([...all.values()].flatMap((each) => each.groups));
  const isLight = !having(({ readsDescriptions }) => readsDescriptions).length;
  const asking = having(({ hasEntries }) => hasEntries);
  return compiling.length
    ? {
        groups: ALL_GROUPS.filter((each) => groups.has(each)),
        asking,
        compiling,
        isLight,
        isAskedByObjects: having((each) => each.isAskedByObjects).length > 0,
      }
    : undefined;
}

/** Nothing, if the program has no compiled injector. It notes no reads: a result that is kept has `usesTag` in its name. */
export const usesOf = memoised((compiler, _: void): Uses | undefined => compiler.reads.record(() => programUses(compiler)).value);

/** All of the program's uses on which the code of one file depends, as text. */
export function usesTag(compiler: Compiler, file: ts.SourceFile): string {
  const uses = usesOf(compiler);
  if (!uses) return '';
  return JSON.stringify([
    uses.isLight,
    uses.compiling.includes(file) && [uses.groups, uses.isAskedByObjects, uses.asking.map(({ fileName }) => fileName)],
  ]);
}
