import type * as ts from 'typescript';
import type { Compiler } from '../analysis/compiler.js';
import { isCommonJs } from '../analysis/loads.js';
import { redirectWhilePrinting, rewriteTree } from '../emission/ast.js';
import { editsOf } from '../emission/code.js';

/** The transformer for a program's own emit. Listed twice, it still runs once. */
export function rewriterOf(compiler: Compiler): ts.TransformerFactory<ts.SourceFile> {
  const { ts } = compiler;
  const rewritten = new WeakSet<ts.TransformationContext>();
  return (context) => {
    if (rewritten.has(context)) return (file) => file;
    rewritten.add(context);
    const redirect = redirectWhilePrinting(ts, context);
    return (file) => {
      const original = ts.getOriginalNode(file) as ts.SourceFile;
      const changes = editsOf(compiler, original, false);
      if (!changes) return file;
      redirect(changes);
      return rewriteTree(ts, context, file, changes, isCommonJs(compiler, original));
    };
  };
}
