// The `forAll` templates of a program.
import type * as ts from 'typescript';
import { remember } from '../../runtime/maps.js';
import { declarationsCalled } from '../analysis/calls.js';
import { type Compiler, memoised } from '../analysis/compiler.js';
import { markersOf } from '../analysis/markers.js';
import type { Template } from '../analysis/results.js';
import { templateOf } from '../analysis/variables.js';

const candidates = new WeakMap<ts.SourceFile, [ts.CallExpression, Template][]>();

/** The calls whose first argument is a generic function. */
function candidatesIn(compiler: Compiler, file: ts.SourceFile): [ts.CallExpression, Template][] {
  const found: [ts.CallExpression, Template][] = [];
  const nodes: ts.Node[] = !file.isDeclarationFile && />\s*\(\s*\)/.test(file.text) ? [file] : [];
  for (const node of nodes) {
    const template = compiler.ts.isCallExpression(node) ? templateOf(compiler, node.arguments[0]) : undefined;
    if (template?.typeParameters) found.push([node as ts.CallExpression, template]);
    node.forEachChild((child) => void nodes.push(child));
  }
  return found;
}

const templatesAmong = (compiler: Compiler, isWanted: (template: Template) => boolean): Template[] =>
  compiler.program
    .getSourceFiles()
    .flatMap((file) => remember(candidates, file, () => candidatesIn(compiler, file)))
    .flatMap(([call, template]) =>
      isWanted(template) &&
      declarationsCalled(compiler, call).some((each) => markersOf(compiler, each)?.includes('ConstraintsOf'))
        ? [template]
        : [],
    );

export const constrainedTemplates = memoised((compiler, _: void): Template[] =>
  templatesAmong(compiler, ({ typeParameters }) => typeParameters!.some(({ constraint }) => constraint)),
);

export const allTemplates = memoised((compiler, _: void): Template[] => templatesAmong(compiler, () => true));
