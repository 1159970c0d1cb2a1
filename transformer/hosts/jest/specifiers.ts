import * as path from 'node:path';
import type * as ts from 'typescript';
import type { TypeScript } from '../../analysis/compiler.js';
import { sourceBehind } from '../file-names.js';

/** The methods of `jest` that take a module. Those of a mock, such as `mockReturnValue`, take values. */
const TAKES_MODULE =
  /^(mock|unmock|(do|dont|set|require)Mock|deepUnmock|requireActual|(create|gen)MockFromModule|unstable_(un)?mockModule)$/;

/** `./a.ts` for `./a.js`, if there is only the source. */
function sourceFor(specifier: string, from: string): string | undefined {
  const source = /^\.\.?\//.test(specifier) ? sourceBehind(path.resolve(path.dirname(from), specifier)) : undefined;
  return source && specifier.replace(/\.\w+$/, path.extname(source));
}

/** Has the imports and mocks of a file name sources. TypeScript asks for `./a.js`, which jest would not find. */
export const nameSources =
  (fileName: string) =>
  (ts: TypeScript): ts.TransformerFactory<ts.SourceFile> =>
  (context) => {
    const takesModule = (callee: ts.Expression): boolean =>
      ts.isPropertyAccessExpression(callee)
        ? TAKES_MODULE.test(callee.name.text)
        : callee.kind === ts.SyntaxKind.ImportKeyword || (ts.isIdentifier(callee) && callee.text === 'require');
    const specifierOf = (node: ts.Node): ts.Node | undefined => {
      if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return node.moduleSpecifier;
      return ts.isCallExpression(node) && takesModule(node.expression) ? node.arguments[0] : undefined;
    };
    const visit = (node: ts.Node): ts.Node => {
      const specifier = specifierOf(node);
      const source = specifier && ts.isStringLiteral(specifier) && sourceFor(specifier.text, fileName);
      return ts.visitEachChild(
        node,
        (child) => (source && child === specifier ? context.factory.createStringLiteral(source) : visit(child)),
        context,
      );
    };
    return (file) => visit(file) as ts.SourceFile;
  };
