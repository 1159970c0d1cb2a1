// Applies edits to a syntax tree, for hosts that run TypeScript's own emitter.
import type * as ts from 'typescript';
import { append } from '../../runtime/maps.js';
import type { TypeScript } from '../analysis/compiler.js';
import { withModifiers } from '../analysis/internals.js';
import { type Edit, type FileEdits, type Import, countDirectives, countLeading } from './edits.js';
import { literal } from './table.js';

/** `file`, with `changes` made. `commonJs` is whether it will be written as CommonJS. */
export function rewriteTree(
  ts: TypeScript,
  context: ts.TransformationContext,
  file: ts.SourceFile,
  changes: FileEdits,
  commonJs: boolean,
): ts.SourceFile {
  const { factory } = context;
  const edits = new Map<ts.Node, Edit[]>();
  const touched = new Set<ts.Node>();
  for (const edit of changes.edits) {
    append(edits, edit.node, edit);
    for (let node: ts.Node = edit.node; node && !touched.has(node); node = node.parent) touched.add(node);
  }

  // The printer writes an identifier's text as it is. So the code, which needs no lowering and names no import of the
  // user's, is written once for every host, and costs the later transformers nothing.
  const raw = (code: string): ts.Identifier => factory.createIdentifier(code);
  const rawStatement = (code: string): ts.Statement => factory.createExpressionStatement(raw(code.replace(/;$/, '')));

  const importOf = ({ specifier, name }: Import): ts.Statement => {
    // Not `import * as`, which CommonJS output wraps in a helper that puts a getter before each export.
    if (commonJs) return rawStatement(`${name ? `var ${name} = ` : ''}require(${literal(specifier)})`);
    const clause = name ? factory.createImportClause(false, undefined, factory.createNamespaceImport(raw(name))) : undefined;
    return factory.createImportDeclaration(undefined, clause, factory.createStringLiteral(specifier));
  };

  // When TypeScript lowers static members, it asks the class as it was parsed whether it is decorated, and if so makes
  // their `this` undefined. It needs that node for much else, so it is given a view of it without the marks.
  const unmarked = (node: ts.ClassLikeDeclaration): ts.Node => {
    const parsed = ts.getOriginalNode(node) as ts.ClassLikeDeclaration;
    const kept = parsed.modifiers?.filter((each) => edits.get(each)?.[0]?.kind !== 'remove');
    if (kept?.length === parsed.modifiers?.length) return node;
    return ts.setOriginalNode(node, withModifiers(parsed, ts.setTextRange(factory.createNodeArray(kept), parsed.modifiers)));
  };

  const describe = (node: ts.ClassLikeDeclaration, { name, calls }: Extract<Edit, { kind: 'describe' }>): ts.Node | ts.Node[] => {
    const statements = calls.map(({ callee, code, options }) => {
      const args = [
        ts.isClassExpression(node) ? factory.createThis() : raw(name),
        raw(code),
        ...(options ? [visit(options) as ts.Expression] : []),
      ];
      return factory.createExpressionStatement(factory.createCallExpression(raw(callee), undefined, args));
    });
    const { modifiers, typeParameters, heritageClauses, members } = node;
    if (ts.isClassDeclaration(node))
      return [
        unmarked(
          factory.updateClassDeclaration(node, modifiers, node.name ?? raw(name), typeParameters, heritageClauses, members),
        ),
        ...statements,
      ];
    const block = factory.createClassStaticBlockDeclaration(factory.createBlock(statements));
    return unmarked(
      factory.updateClassExpression(node, modifiers, node.name, typeParameters, heritageClauses, [block, ...members]),
    );
  };

  const insert = (
    statements: ts.NodeArray<ts.Statement>,
    index: number,
    added: readonly ts.Statement[],
  ): ts.NodeArray<ts.Statement> =>
    ts.setTextRange(factory.createNodeArray([...statements.slice(0, index), ...added, ...statements.slice(index)]), statements);

  const apply = (node: ts.Node, edit: Edit): ts.Node | ts.Node[] | undefined => {
    switch (edit.kind) {
      case 'remove':
        return undefined;
      case 'precede':
        return factory.createElementAccessExpression(
          factory.createArrayLiteralExpression([node as ts.Expression, raw(edit.code)]),
          0,
        );
      case 'describe':
        return describe(node as ts.ClassLikeDeclaration, edit);
      case 'arguments': {
        const call = node as ts.CallExpression | ts.NewExpression;
        const args = [...(call.arguments ?? []), ...edit.code.map(raw)];
        return ts.isNewExpression(call)
          ? factory.updateNewExpression(call, call.expression, call.typeArguments, args)
          : factory.updateCallExpression(call, call.expression, call.typeArguments, args);
      }
      case 'parameters': {
        const fn = node as ts.ArrowFunction | ts.FunctionExpression;
        const parameters = edit.code.map((name) => factory.createParameterDeclaration(undefined, undefined, name));
        return ts.isArrowFunction(fn)
          ? factory.updateArrowFunction(
              fn,
              fn.modifiers,
              fn.typeParameters,
              parameters,
              fn.type,
              fn.equalsGreaterThanToken,
              fn.body,
            )
          : factory.updateFunctionExpression(
              fn,
              fn.modifiers,
              fn.asteriskToken,
              fn.name,
              fn.typeParameters,
              parameters,
              fn.type,
              fn.body,
            );
      }
      case 'begin': {
        if (ts.isSourceFile(node)) return node;
        const block = node as ts.Block | ts.ModuleBlock;
        const statements = insert(block.statements, countDirectives(ts, block.statements), edit.code.map(rawStatement));
        return ts.isBlock(block) ? factory.updateBlock(block, statements) : factory.updateModuleBlock(block, statements);
      }
    }
  };

  const visit = (node: ts.Node): ts.Node | ts.Node[] | undefined => {
    // Another transformer may have been here first, and have made new nodes around the ones that were analysed.
    const original = ts.getOriginalNode(node);
    if (original === node && node.pos >= 0 && !touched.has(node)) return node;
    const own = edits.get(original) ?? [];
    if (own[0]?.kind === 'remove') return undefined;
    // What wraps a node comes after what changes it.
    const ordered = [...own].sort((a, b) => Number(a.kind === 'precede') - Number(b.kind === 'precede'));
    return ordered.reduce<ts.Node | ts.Node[] | undefined>(
      (current, edit) => apply(current as ts.Node, edit),
      ts.visitEachChild(node, visit, context),
    );
  };

  const visited = visit(file) as ts.SourceFile;
  const beginning = changes.edits.flatMap((edit) => (edit.kind === 'begin' && ts.isSourceFile(edit.node) ? edit.code : []));
  const late = insert(visited.statements, countLeading(ts, visited.statements), [
    ...changes.imports.map(importOf),
    ...beginning.map(rawStatement),
  ]);
  const header = [...(changes.runtime ? [importOf(changes.runtime)] : []), ...changes.header.map(rawStatement)];
  return factory.updateSourceFile(visited, insert(late, countDirectives(ts, late), header));
}
