// The constraints that a program can see: those of its own templates, and those of its libraries'.
import type * as ts from 'typescript';
import type { Key } from '../../../runtime/keys/key.js';
import { remember } from '../../../runtime/maps.js';
import { declarationsCalled } from '../../analysis/calls.js';
import { type Compiler, memoised } from '../../analysis/compiler.js';
import { boundsOf, symbolsIn } from '../../analysis/constraints.js';
import { markersOf } from '../../analysis/markers.js';
import type { Template } from '../../analysis/results.js';
import { templateOf } from '../../analysis/variables.js';
import { keyOfPart } from './keys.js';
import { publishedConstraints, readPublished } from './published.js';

export interface Visible {
  /** Its variables are its template's type parameters. */
  readonly key: Key;
  readonly widens: boolean;
}

const candidates = new WeakMap<ts.SourceFile, [ts.CallExpression, Template][]>();

/** The calls whose first argument is a function with a constrained type parameter. */
function candidatesIn(compiler: Compiler, file: ts.SourceFile): [ts.CallExpression, Template][] {
  const found: [ts.CallExpression, Template][] = [];
  const nodes: ts.Node[] = !file.isDeclarationFile && file.text.includes('extends') ? [file] : [];
  for (const node of nodes) {
    const template = compiler.ts.isCallExpression(node) ? templateOf(compiler, node.arguments[0]) : undefined;
    if (template?.typeParameters?.some(({ constraint }) => constraint)) found.push([node as ts.CallExpression, template]);
    node.forEachChild((child) => void nodes.push(child));
  }
  return found;
}

const templatesOf = memoised((compiler, _: void): Template[] =>
  compiler.program
    .getSourceFiles()
    .flatMap((file) => remember(candidates, file, () => candidatesIn(compiler, file)))
    .flatMap(([call, template]) =>
      declarationsCalled(compiler, call).some((each) => markersOf(compiler, each)?.includes('ConstraintsOf')) ? [template] : [],
    ),
);

/** The files that declare the types which a template's constraints name. */
function filesNamedBy(compiler: Compiler, { typeParameters }: Template): string[] {
  const symbols = typeParameters!.flatMap(({ constraint }) => (constraint ? symbolsIn(compiler, constraint) : []));
  const types = symbols.filter(
    ({ flags }) => !(flags & (compiler.ts.SymbolFlags.TypeParameter | compiler.ts.SymbolFlags.Property)),
  );
  return types.flatMap(({ declarations = [] }) => declarations.map((each) => each.getSourceFile().fileName));
}

/** Changes whenever a constraint is added, removed or rewritten. It is asked after every edit, so it makes no key. */
export const constraintsDigest = memoised((compiler, _: void): string => {
  const own = templatesOf(compiler).map((template) => [
    template.typeParameters!.map((each) => each.getText()),
    filesNamedBy(compiler, template),
  ]);
  return JSON.stringify([own, publishedConstraints(compiler)]);
});

export const visibleConstraints = memoised((compiler, _: void): Visible[] => {
  const { reads } = compiler;
  reads.noteAnswer(['constraints'], constraintsDigest(compiler));
  const own = templatesOf(compiler).flatMap((template) => {
    for (const name of filesNamedBy(compiler, template)) reads.note(`declarations ${name}`);
    return boundsOf(compiler, template).flatMap((bound) =>
      bound ? { key: keyOfPart(compiler, bound.key), widens: bound.widens } : [],
    );
  });
  const all = [...publishedConstraints(compiler).map(readPublished), ...own];
  return [...new Map(all.map((each) => [each.key, each])).values()];
});
