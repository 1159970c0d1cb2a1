// A library's functions may read an array or an object that it hands out, and its own code does not show who changes that.
import type * as ts from 'typescript';
import { type Compiler, memoised } from '../../analysis/compiler.js';
import { exportsOf } from '../../analysis/identity/exports.js';
import type { Package } from '../../analysis/identity/packages.js';
import { callClosure } from '../reading/calls.js';
import { escapes } from '../reading/escapes.js';
import { expressionOf, referencesTo } from '../reading/references.js';
import { Closure, Members, Unknown, type Value } from '../reading/values.js';
import { attempt } from '../readings.js';
import { World } from '../world.js';
import { declarationsIn } from './builds.js';
import { readCompiled } from './modules.js';

export const isContainer = (value: Value): boolean => Array.isArray(value) || value instanceof Members;

function isChangedThrough(compiler: Compiler, symbol: ts.Symbol): boolean {
  const { ts } = compiler;
  const declaration = symbol.valueDeclaration;
  if (!declaration || !(ts.isVariableDeclaration(declaration) || ts.isFunctionDeclaration(declaration))) return false;
  const uses = referencesTo(compiler, symbol)
    .map((name) => expressionOf(compiler, name))
    .filter(({ parent }) => !ts.isImportSpecifier(parent) && !ts.isImportClause(parent) && !ts.isExportSpecifier(parent));
  if (!uses.length) return false;

  const changesResult = (use: ts.Node): boolean =>
    !ts.isCallExpression(use.parent) || use.parent.expression !== use || escapes(compiler, use.parent);
  const world = new World(compiler);
  // Where a condition decides, it may be a container in another world.
  const mayBeContainer = (value: Value): boolean => isContainer(value) || world.choices.length > 0;
  const changed = attempt(declaration, () => {
    const value = readCompiled(world.frameOf(compiler), symbol, declaration, declaration);
    if (!(value instanceof Closure)) return mayBeContainer(value) && escapes(compiler, declaration);
    const args = value.node.parameters.map((each) => () => new Unknown(each));
    return uses.some(changesResult) && mayBeContainer(callClosure(value, args));
  });
  return changed !== false;
}

/** Whether the project might change an array or an object that it has from a package. */
export const isChangedByProject = memoised((compiler, home: Package): boolean => {
  const modules = declarationsIn(compiler, home).flatMap((file) => compiler.checker.getSymbolAtLocation(file) ?? []);
  const symbols = new Set(modules.flatMap((module) => [...exportsOf(compiler, module).keys()]));
  return [...symbols].some((symbol) => isChangedThrough(compiler, symbol));
});
