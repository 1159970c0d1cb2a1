// Tells whether an edit to a body has changed the return type that is inferred from it.
import type * as ts from 'typescript';
import type { Compiler } from '../analysis/compiler.js';
import { unlessRefused } from '../analysis/reasons.js';
import { termsWithin } from '../analysis/types/term.js';
import { termOf } from '../analysis/types/terms.js';
import { digest } from './digest.js';
import { hiddenBodiesOf } from './outline.js';

function returnTypeOf(compiler: Compiler, node: ts.FunctionLikeDeclaration): string {
  const checker = compiler.program.getTypeChecker();
  const signature = checker.getSignatureFromDeclaration(node)!;
  const term = unlessRefused(() => termOf(compiler, signature.getReturnType()));
  // A key leaves out the names, places and markers of a function's parameters, which a caller's code may hold.
  const isWhole = term && ![...termsWithin(term)].some(({ form, head }) => form === 'shape' && head.includes('('));
  return isWhole
    ? term.id + checker.signatureToString(signature, undefined, compiler.ts.TypeFormatFlags.NoTruncation)
    : node.getText();
}

/** A digest of the inferred return types of a file's hidden bodies. */
export const returnTypesOf = (compiler: Compiler, file: ts.SourceFile): string =>
  digest(hiddenBodiesOf(compiler.ts, file).map(({ node, infers }) => infers && returnTypeOf(compiler, node)));
