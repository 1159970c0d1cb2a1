import type * as ts from 'typescript';
import type { Compiler } from '../../analysis/compiler.js';

/** Whether the line before a call, or before the name of its method, has a `typekey-ignore` comment. */
export function isSilenced({ ts }: Compiler, node: ts.Node): boolean {
  const file = node.getSourceFile();
  const method = ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression) ? node.expression.name : node;
  return (
    file.text.includes('typekey-ignore') &&
    [node, method].some((each) => {
      const starts = file.getLineStarts();
      const { line } = file.getLineAndCharacterOfPosition(each.getStart());
      return line > 0 && /(\/\/|\/\*)\s*typekey-ignore\b/.test(file.text.slice(starts[line - 1], starts[line]));
    })
  );
}
