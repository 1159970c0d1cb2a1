// Applies edits to a syntax tree, for hosts that run TypeScript's own emitter.
import type * as ts from 'typescript';
import { append } from '../../runtime/maps.js';
import type { TypeScript } from '../analysis/compiler.js';
import { withModifiers } from '../analysis/internals.js';
import type { Body } from '../analysis/results.js';
import { type Edit, type FileEdits, type Import, innermostFirst, insertionsInto } from './edits.js';
import { literal } from './table.js';

type TreeEdit = Exclude<Edit, { kind: 'redirect' }>;

/**
 * Has the printer make the redirects among the changes that are passed to the result. If an import were changed in the tree,
 * TypeScript before 5.3 would no longer drop the types from it.
 */
export function redirectWhilePrinting(ts: TypeScript, context: ts.TransformationContext): (changes: FileEdits) => void {
  const specifiers = new Map<ts.Node, string>();
  const { onSubstituteNode } = context;
  context.onSubstituteNode = (hint, node) => {
    const specifier = specifiers.size ? specifiers.get(ts.getOriginalNode(node)) : undefined;
    return specifier && ts.isStringLiteralLike(node)
      ? context.factory.createStringLiteral(specifier)
      : onSubstituteNode(hint, node);
  };
  return ({ edits }) => {
    for (const edit of edits) {
      if (edit.kind !== 'redirect') continue;
      context.enableSubstitution(edit.node.kind);
      specifiers.set(edit.node, edit.specifier);
    }
  };
}

/** `file`, with `changes` made but for the redirects. `commonJs` is whether it will be written as CommonJS. */
export function rewriteTree(
  ts: TypeScript,
  context: ts.TransformationContext,
  file: ts.SourceFile,
  changes: FileEdits,
  commonJs: boolean,
): ts.SourceFile {
  const { factory } = context;
  const edits = new Map<ts.Node, TreeEdit[]>();
  const touched = new Set<ts.Node>();
  for (const edit of innermostFirst(changes.edits)) {
    if (edit.kind === 'redirect') continue;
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

  const withInsertions = (body: Body, statements: ts.NodeArray<ts.Statement>): ts.NodeArray<ts.Statement> => {
    const all = [...statements];
    for (const { position, items } of insertionsInto(ts, changes, body, statements).reverse())
      all.splice(position, 0, ...items.map((item) => (typeof item === 'string' ? rawStatement(item) : importOf(item))));
    return ts.setTextRange(factory.createNodeArray(all), statements);
  };

  const apply = (node: ts.Node, edit: TreeEdit): ts.Node | ts.Node[] | undefined => {
    switch (edit.kind) {
      case 'remove':
        return undefined;
      case 'precede':
        return factory.createElementAccessExpression(
          factory.createArrayLiteralExpression([node as ts.Expression, raw(edit.code)]),
          0,
        );
      case 'capture':
        return factory.createParenthesizedExpression(factory.createAssignment(raw(edit.name), node as ts.Expression));
      case 'replace':
        return ts.setSourceMapRange(raw(edit.code), node);
      case 'merge': {
        const outer = node as ts.CallExpression;
        const inner = (outer.expression as ts.PropertyAccessExpression).expression as ts.CallExpression;
        return factory.updateCallExpression(inner, inner.expression, inner.typeArguments, [
          ...inner.arguments,
          ...outer.arguments,
        ]);
      }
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
        const statements = withInsertions(edit.node, block.statements);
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
    return own.reduce<ts.Node | ts.Node[] | undefined>(
      (current, edit) => apply(current as ts.Node, edit),
      ts.visitEachChild(node, visit, context),
    );
  };

  const visited = visit(file) as ts.SourceFile;
  return factory.updateSourceFile(visited, withInsertions(ts.getOriginalNode(file) as ts.SourceFile, visited.statements));
}
