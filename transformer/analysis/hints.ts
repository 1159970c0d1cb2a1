// `ImplementedBy` and `ProvidedBy`. An interface leaves no code behind, so each file that mentions it says what it names.
import type * as ts from 'typescript';
import { describeNamed } from './classes.js';
import { type Compiler, memoised } from './compiler.js';
import { identityOf, isLocal } from './identity/declarations.js';
import { isMarked, typekeyName } from './markers.js';
import { refuse } from './reasons.js';
import type { Hint } from './results.js';
import { classOf, hasModifier, referent, unaliased } from './symbols.js';
import { termOf } from './types/terms.js';
import { blockOf, patternOf } from './variables.js';

export interface HintClause {
  readonly node: ts.ExpressionWithTypeArguments;
  readonly provides: boolean;
}

/** The `ImplementedBy<…>` or `ProvidedBy<…>` that a class or interface itself lists. */
export const hintClauseOf = memoised((compiler, symbol: ts.Symbol): HintClause | undefined => {
  const { ts } = compiler;
  const declarations = (symbol.declarations ?? []).filter((each) => ts.isInterfaceDeclaration(each) || ts.isClassLike(each));
  for (const node of declarations.flatMap((each) => each.heritageClauses ?? []).flatMap((clause) => clause.types)) {
    const name = node.typeArguments && typekeyName(compiler, referent(compiler, node.expression)?.declarations?.[0]);
    if (name === 'ImplementedBy' || name === 'ProvidedBy') return { node, provides: name === 'ProvidedBy' };
  }
  return undefined;
});

function checkFit(compiler: Compiler, declared: ts.Type, target: ts.Type, provides: boolean): void {
  const { checker } = compiler;
  const get = provides ? checker.getPropertyOfType(target, 'get') : undefined;
  const given = get ? checker.getTypeOfSymbol(get).getCallSignatures()[0]?.getReturnType() : target;
  if (given && !checker.isTypeAssignableTo(given, declared))
    refuse({ kind: 'unfit-target', target: checker.typeToString(given), type: checker.typeToString(declared) });
}

/** The name by which code at `at` can reach a class of the same file. */
function nameInScope(compiler: Compiler, symbol: ts.Symbol, at: ts.Node): string | undefined {
  const { ts, checker } = compiler;
  const declaration = classOf(compiler, symbol)!;
  const names = [declaration.name?.text];
  for (let node: ts.Node = declaration; ;) {
    const found = names[0] && checker.resolveName(names[0], at, ts.SymbolFlags.Value, false);
    if (found && unaliased(compiler, found).declarations?.includes(node as ts.Declaration)) return names.join('.');
    const isExported = ts.isModuleBlock(node.parent) && hasModifier(compiler, node as ts.Declaration, ts.ModifierFlags.Export);
    // In `namespace A.B`, no block lies between the two.
    if (!isExported && !ts.isModuleDeclaration(node.parent)) return undefined;
    node = isExported ? node.parent.parent : node.parent;
    names.unshift((node as ts.ModuleDeclaration).name.text);
  }
}

/** The hint of `symbol`, as `file` gives it. */
export function hintOf(compiler: Compiler, symbol: ts.Symbol, { node, provides }: HintClause, file: ts.SourceFile): Hint {
  const { ts, checker } = compiler;
  const declared = checker.getDeclaredTypeOfSymbol(symbol) as ts.InterfaceType;
  const type = checker.getTypeFromTypeNode(node.typeArguments![0]!);
  const term = termOf(compiler, type);
  checkFit(compiler, declared, type, provides);

  const atHome = node.getSourceFile() === file;
  const place = { at: atHome ? node : file, kept: declared.localTypeParameters };
  const head = identityOf(compiler, symbol).id;
  const declaration = classOf(compiler, term.symbol);
  const block = (atHome && isLocal(compiler, node) && blockOf(compiler, node)) || file;
  if (!declaration || hasModifier(compiler, declaration, ts.ModifierFlags.Abstract)) {
    return { head, provides, target: { key: patternOf(compiler, term, place), symbol: term.symbol }, access: undefined, block };
  }

  const target = describeNamed(compiler, term, term.symbol!, place);
  if (declaration.getSourceFile() !== file)
    return { head, provides, target, access: { symbol: term.symbol!, declaration, head: term.head }, block };
  const name = nameInScope(compiler, term.symbol!, block);
  if (!name && !isMarked(compiler, term.symbol!)) refuse({ kind: 'unloadable', name: term.name });
  return { head, provides, target, access: name ? { name } : undefined, block };
}
