import * as path from 'node:path';
import type * as ts from 'typescript';
import type { TypeScript } from '../../analysis/compiler.js';
import { sourceBehind } from '../file-names.js';

/** The methods of `jest` that take a module. Those of a mock, such as `mockReturnValue`, take values. */
const TAKES_MODULE =
  /^(mock|unmock|(do|dont|set|require)Mock|deepUnmock|requireActual|(create|gen)MockFromModule|unstable_(un)?mockModule)$/;

/** jest's `moduleNameMapper`: each pattern, and what it stands for. */
type NameMapper = readonly (readonly [pattern: string, ...rest: unknown[]])[];

/** `./a.ts` for `./a.js`, if there is only the source, and the project has not told jest where to look. */
function sourceFor(specifier: string, from: string, mapper: NameMapper): string | undefined {
  const isPlainPath = /^\.\.?\//.test(specifier) && !mapper.some(([pattern]) => new RegExp(pattern).test(specifier));
  const source = isPlainPath ? sourceBehind(path.resolve(path.dirname(from), specifier)) : undefined;
  return source && specifier.replace(/\.\w+$/, path.extname(source));
}

/** What `nameSources` may write into a file. It changes when `a.js` is renamed to `a.ts`, so a cache's key must have it. */
export const sourcesNamedIn = (text: string, fileName: string, mapper: NameMapper): (string | undefined)[] =>
  (text.match(/(?<=['"])\.\.?\/[^'"\n]*\.[cm]?jsx?(?=['"])/g) ?? []).map((each) => sourceFor(each, fileName, mapper));

/** Turns `./a.js` into `./a.ts` in a file's imports and mocks. TypeScript asks for the first, which jest would not find. */
export const nameSources =
  (fileName: string, mapper: NameMapper) =>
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
      const source = specifier && ts.isStringLiteral(specifier) && sourceFor(specifier.text, fileName, mapper);
      return ts.visitEachChild(
        node,
        (child) => (source && child === specifier ? context.factory.createStringLiteral(source) : visit(child)),
        context,
      );
    };
    return (file) => visit(file) as ts.SourceFile;
  };
