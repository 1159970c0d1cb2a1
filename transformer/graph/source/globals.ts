// Where a program writes to a property of the global object, as in `globalThis.injector ??= createInjector(rules)`.
import type * as ts from 'typescript';
import type { Compiler } from '../../analysis/compiler.js';
import { expressionOf, isWritten, namesLike, noteBodyRead } from '../../analysis/references.js';
import { referent } from '../../analysis/symbols.js';
import { aliasesOf } from './callees.js';

/** Whether an expression is the global object, behind any assertions and constants. */
export function isGlobalObject(compiler: Compiler, expression: ts.Expression): boolean {
  const last = aliasesOf(compiler, expression).at(-1)!;
  const isGlobalName = compiler.ts.isIdentifier(last) && /^(globalThis|global|window)$/.test(last.text);
  return isGlobalName && (referent(compiler, last)?.valueDeclaration?.getSourceFile().isDeclarationFile ?? true);
}

/** The expressions that write to this property of the global object. Nothing, if it may be written to in another way. */
export function writesToGlobal(compiler: Compiler, property: string): ts.Node[] | undefined {
  const { ts } = compiler;
  const writes: ts.Node[] = [];
  for (const name of namesLike(compiler, property)) {
    noteBodyRead(compiler, name);
    const access = expressionOf(compiler, name);
    const call = ts.isObjectLiteralExpression(name.parent.parent) ? name.parent.parent.parent : undefined;
    if (call && ts.isCallExpression(call) && call.arguments.some((each) => isGlobalObject(compiler, each))) return undefined;
    if (!isWritten(compiler, access)) continue;
    const object = access === name ? undefined : (access as ts.AccessExpression).expression;
    // With `declare global { var injector: Injector }`, the bare name is the property too.
    const declaration = object ? undefined : referent(compiler, name)?.valueDeclaration;
    const isAmbient =
      !!declaration && (declaration.getSourceFile().isDeclarationFile || !!ts.findAncestor(declaration, ts.isModuleDeclaration));
    if (object ? isGlobalObject(compiler, object) : isAmbient) writes.push(access);
    else if (object && object.kind !== ts.SyntaxKind.ThisKeyword) return undefined;
  }
  return writes;
}
