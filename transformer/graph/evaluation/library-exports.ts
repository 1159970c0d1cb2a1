// A library's functions may read an array or an object that it hands out, and its own code does not show who changes that.
import type * as ts from 'typescript';
import { remember } from '../../../runtime/maps.js';
import type { Compiler } from '../../analysis/compiler.js';
import { exportsOf } from '../../analysis/identity/exports.js';
import { type Package, dependenciesOf, ownPackage, packageOf } from '../../analysis/identity/packages.js';
import type { Recorded } from '../../analysis/reads.js';
import { declarationsIn } from '../source/library-files.js';
import { expressionOf, namesLike, referencesTo } from '../../analysis/references.js';
import { libraryOf } from '../source/library-program.js';
import { callClosure, callValue } from './calls.js';
import { unlessChanged } from './containers.js';
import { readCompiled } from './library-modules.js';
import { Closure, type Frame, Members, Native, Unknown, type Value, attempt } from './values.js';

const isContainer = (value: Value): boolean => Array.isArray(value) || value instanceof Members;

function isChangedThrough({ compiler, scenario: asking }: Frame, symbol: ts.Symbol): boolean {
  const { ts } = compiler;
  const declaration = symbol.valueDeclaration;
  if (!declaration || !(ts.isVariableDeclaration(declaration) || ts.isFunctionDeclaration(declaration))) return false;
  const uses = referencesTo(compiler, symbol)
    .map((name) => expressionOf(compiler, name))
    .filter(({ parent }) => !ts.isImportSpecifier(parent) && !ts.isImportClause(parent) && !ts.isExportSpecifier(parent));
  if (!uses.length) return false;

  const changesResult = (use: ts.Node): boolean =>
    !ts.isCallExpression(use.parent) || use.parent.expression !== use || asking.mayChange(compiler, use.parent);
  const scenario = asking.another(compiler);
  // Where a condition decides, it may be a container in another scenario.
  const mayBeContainer = (value: Value): boolean => isContainer(value) || scenario.conditions.chosen.size > 0;
  const changed = attempt(declaration, () => {
    const value = readCompiled(scenario.frameOf(compiler), symbol, declaration, declaration);
    if (!(value instanceof Closure)) return mayBeContainer(value) && asking.mayChange(compiler, declaration);
    const args = value.node.parameters.map((each) => () => new Unknown(each));
    return uses.some(changesResult) && mayBeContainer(callClosure(value, args));
  });
  return changed !== false;
}

/** The other libraries in the program that depend on a package. */
function dependentsOf(compiler: Compiler, home: Package): Package[] {
  const all = new Set(
    compiler.program.getSourceFiles().flatMap((file) => (file.isDeclarationFile ? packageOf(compiler, file.fileName) : [])),
  );
  return [...all].filter(
    (each) => each !== home && each !== ownPackage(compiler) && dependenciesOf(each).some(([name]) => name === home.name),
  );
}

/** Whether a library might change what another exports as `symbol`, or what that function returns. */
function isChangedIn({ compiler: { ts }, scenario }: Frame, library: Compiler, symbol: ts.Symbol): boolean {
  if (!(symbol.flags & (ts.SymbolFlags.Variable | ts.SymbolFlags.Function))) return false;
  return namesLike(library, symbol.name).some((name) => {
    const use = expressionOf(library, name);
    const { parent } = use;
    if (ts.isImportSpecifier(parent) || ts.isExportSpecifier(parent)) return !!parent.propertyName;
    return scenario.mayChange(library, ts.isCallExpression(parent) && parent.expression === use ? parent : use);
  });
}

/** Whether the project, or another library, might change an array or an object that it has from a package. */
function isChangedByProject(frame: Frame, home: Package): boolean {
  const { compiler } = frame;
  const isChanged = (): boolean => {
    const modules = declarationsIn(compiler, home).flatMap((file) => compiler.checker.getSymbolAtLocation(file) ?? []);
    const symbols = new Set(modules.flatMap((module) => [...exportsOf(compiler, module).keys()]));
    const dependents = dependentsOf(compiler, home).map((each) => libraryOf(compiler, each));
    return [...symbols].some(
      (symbol) => isChangedThrough(frame, symbol) || dependents.some((each) => isChangedIn(frame, each, symbol)),
    );
  };
  const known = compiler.tableOf<Package, Recorded<boolean>>(isChangedByProject);
  return compiler.reads.use(remember(known, home, () => compiler.reads.record(isChanged)));
}

/** The value of a constant or a function that a declaration file declares. */
export function readPublished(frame: Frame, symbol: ts.Symbol, declaration: ts.Declaration, at: ts.Node): Value {
  const value = readCompiled(frame, symbol, declaration, at);
  const { compiler } = frame;
  const home = packageOf(compiler, declaration.getSourceFile().fileName);
  // The library has seen to its own uses of an array. These are the project's.
  const guarded = (node: ts.Node, made: Value): Value => (isContainer(made) ? unlessChanged(frame, node, () => made) : made);
  if (!(value instanceof Unknown) && isChangedByProject(frame, home))
    return new Unknown(at, 'other code might write to an array or an object of its library');
  return value instanceof Closure
    ? new Native((call) => guarded(call.node, callValue(value, call)))
    : guarded(declaration, value);
}
