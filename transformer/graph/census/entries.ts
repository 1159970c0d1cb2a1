// The first step: each place in a file that makes an injector, or asks one. A call is told by its signature, and none is left
// out for seeming unreachable.
import type * as ts from 'typescript';
import { declarationsCalled } from '../../analysis/calls.js';
import { type Compiler, memoised } from '../../analysis/compiler.js';
import { analyseClass } from '../../analysis/file.js';
import { functionName, usesTypekey } from '../../analysis/markers.js';
import { mayMention, noteBodyRead, sourcesOf } from '../../analysis/references.js';
import { classOf } from '../../analysis/symbols.js';
import { constructingMember } from '../../analysis/variables.js';
import { foreignNameOf } from '../source/callees.js';
import { Flow } from '../source/flow.js';
import { isOfLibrary } from '../source/library-files.js';
import { lineOf } from '../source/members.js';
import { conversionAt, handedOn, isInjector } from './conversions.js';

const CREATIONS = ['createInjector', 'child', 'RulesProvider'] as const;
const REQUESTS = [
  'get',
  'getAsync',
  'has',
  'call',
  'injectMembers',
  'inject',
  'useInject',
  'handle',
  'scopeOf',
  'toNest',
] as const;
const NAMES: readonly string[] = [...CREATIONS, ...REQUESTS];

export interface Entry {
  readonly node: ts.Expression | ts.JsxOpeningLikeElement;
  readonly isRequest: boolean;
  /**
   * The name of typekey's function; or a `library` function that gives an injector; a `new` of a class that calls `inject`; a
   * `conversion` of an injector to a type of the project's; a `loan` of one to a library; or a `leak`, which lets code make or ask one out of sight.
   */
  readonly name:
    | Exclude<(typeof CREATIONS)[number], 'RulesProvider'>
    | (typeof REQUESTS)[number]
    | 'library'
    | 'new'
    | 'conversion'
    | 'loan'
    | 'leak';
}

/** Whether the entry only hands an injector to code that may ask it, at a time that can't be told. */
export const isIndirect = ({ name }: Entry): boolean => name === 'conversion' || name === 'loan';

/** Whether an `inject` is among the dependencies of its class, and so is checked with that. */
function isRecorded(compiler: Compiler, call: ts.CallExpression): boolean {
  const owner = constructingMember(compiler, call, false)?.parent;
  if (!owner || !analyseClass(compiler, owner)?.recordedCalls.includes(call)) return false;
  // A `new` that names the class is an entry of its own. One that is handed the class does not show that it asks.
  const { calls } = new Flow(compiler, () => undefined).from(owner).uses;
  return [...calls].every(
    ([each, role]) => role !== 'callee' || (compiler.ts.isNewExpression(each) && callsInject(compiler, each)),
  );
}

const mayGiveInjectors = memoised(
  (compiler, file: ts.SourceFile): boolean =>
    file.isDeclarationFile && file.text.includes('Injector') && isOfLibrary(compiler, file.fileName),
);

function nameOfCall(compiler: Compiler, call: ts.CallExpression): Entry['name'] | undefined {
  const { checker } = compiler;
  for (const declaration of declarationsCalled(compiler, call)) {
    const name = functionName(compiler, declaration);
    if (name)
      return NAMES.includes(name) && !(name === 'inject' && isRecorded(compiler, call)) ? (name as Entry['name']) : undefined;
    if (!mayGiveInjectors(compiler, declaration.getSourceFile())) continue;
    const declared = declaration.type && checker.getTypeFromTypeNode(declaration.type);
    if (declared && isInjector(compiler, checker.getAwaitedType(declared) ?? declared)) return 'library';
  }
  return undefined;
}

function callsInject(compiler: Compiler, node: ts.NewExpression): boolean {
  const named = classOf(compiler, compiler.checker.getTypeAtLocation(node.expression).symbol);
  return !!named && lineOf(compiler, named).some((each) => analyseClass(compiler, each)?.injects.length);
}

export const entriesIn = memoised((compiler, file: ts.SourceFile): Entry[] => {
  const { ts } = compiler;
  const entries: Entry[] = [];
  const add = (node: Entry['node'], name: Entry['name'] | false | undefined, like: unknown = name): unknown =>
    name && entries.push({ node, name, isRequest: ![...CREATIONS, 'library'].includes(like as string) });
  const visit = (node: ts.Node): void => {
    if (ts.isTypeNode(node) || ts.isImportDeclaration(node)) return;
    if (ts.isCallExpression(node)) add(node, nameOfCall(compiler, node));
    else if (ts.isNewExpression(node)) add(node, callsInject(compiler, node) && 'new');
    else if (ts.isJsxOpeningLikeElement(node))
      add(node, foreignNameOf(compiler, node.tagName) === 'typekey.RulesProvider' && 'child');
    const leaked = node !== file && handedOn(compiler, node, NAMES);
    add(node as ts.Expression, leaked ? 'leak' : conversionAt(compiler, node), leaked || 'get');
    node.forEachChild(visit);
  };
  if (file.isDeclarationFile || file.fileName.endsWith('.json') || !usesTypekey(compiler)) return [];
  // Nodes get their parents when the checker is made.
  compiler.program.getTypeChecker();
  visit(file);
  return entries;
});

/** The entries of each file that mentions one of these names. An import that renames a function still names it. */
function entriesNamed(compiler: Compiler, names: readonly string[]): Entry[] {
  for (const name of names) compiler.reads.note(`name ${name}`);
  return sourcesOf(compiler)
    .filter((file) => names.some((name) => mayMention(file, name)))
    .flatMap((file) => entriesIn(compiler, file))
    .filter(({ node }) => (noteBodyRead(compiler, node), true));
}

/** The entries of the whole program that make an injector. A file that has one from a library names the library's function. */
export const creationsOf = memoised((compiler, _: void): Entry[] => {
  const { ts, checker } = compiler;
  const published = compiler.program
    .getSourceFiles()
    .filter((file) => mayGiveInjectors(compiler, file))
    .flatMap((file) => [checker.getSymbolAtLocation(file) ?? []].flat().flatMap((module) => checker.getExportsOfModule(module)))
    .flatMap(({ name, flags }) => (flags & (ts.SymbolFlags.Value | ts.SymbolFlags.Alias) ? name : []));
  compiler.reads.note('imports');
  return entriesNamed(compiler, [...CREATIONS, ...published]).filter(({ isRequest }) => !isRequest);
});

export const requestsOf = memoised((compiler, _: void): Entry[] =>
  entriesNamed(compiler, ['get', 'call', 'inject(', 'inject<', 'injectMembers', 'useInject', 'handle', 'toNest']).filter(
    ({ isRequest }) => isRequest,
  ),
);
