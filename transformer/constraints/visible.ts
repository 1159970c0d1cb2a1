// The constraints that a program can see: those of its own templates, and those of its libraries'.
import type * as ts from 'typescript';
import type { Key } from '../../runtime/keys/key.js';
import { instanceOf } from '../../runtime/rules/constraints.js';
import { type Compiler, memoised } from '../analysis/compiler.js';
import { boundsOf, symbolsIn } from '../analysis/constraints.js';
import type { Bound, Template } from '../analysis/results.js';
import { valuesOfParameter } from './key-flow.js';
import { keyOfPart } from './keys.js';
import { publishedConstraints, readPublished } from './published.js';
import { allTemplates, constrainedTemplates } from './templates.js';

export interface Visible {
  /** Its variables are its template's type parameters. */
  readonly key: Key;
  readonly widens: boolean;
  /** The file of its template, unless that is a library's. */
  readonly file?: ts.SourceFile;
}

/** The files that declare the types which a template's constraints name. */
function filesNamedBy(compiler: Compiler, { typeParameters }: Template): string[] {
  const symbols = typeParameters!.flatMap(({ constraint }) => (constraint ? symbolsIn(compiler, constraint) : []));
  const types = symbols.filter(
    ({ flags }) => !(flags & (compiler.ts.SymbolFlags.TypeParameter | compiler.ts.SymbolFlags.Property)),
  );
  return types.flatMap(({ declarations = [] }) => declarations.map((each) => each.getSourceFile().fileName));
}

/** Changes whenever a constraint is added, removed or rewritten, or a template beside it. It is asked after every edit, so it makes no key. */
export const constraintsDigest = memoised((compiler, _: void): string => {
  const own = constrainedTemplates(compiler).map((template) => [
    template.typeParameters!.map((each) => each.getText()),
    filesNamedBy(compiler, template),
  ]);
  const published = publishedConstraints(compiler);
  // Any template may compose keys, which then need verdicts.
  const composers = own.length || published.length ? allTemplates(compiler).map((each) => each.getSourceFile().fileName) : [];
  return JSON.stringify([own, published, composers]);
});

export const visibleConstraints = memoised((compiler, _: void): Visible[] => {
  const { reads } = compiler;
  reads.noteAnswer(['constraints'], constraintsDigest(compiler));
  const own = constrainedTemplates(compiler).flatMap((template) => {
    for (const name of filesNamedBy(compiler, template)) reads.note(`declarations ${name}`);
    const file = template.getSourceFile();
    return boundsOf(compiler, template).flatMap((bound) =>
      bound ? keysOfBound(compiler, bound).map((key) => ({ key, widens: bound.widens, file })) : [],
    );
  });
  return [...publishedConstraints(compiler).map(readPublished), ...own];
});

/** In `<B>(key?: Reified<B>) => forAll(<E extends B>() => …)`, there is a constraint for each key that is passed. */
function keysOfBound(compiler: Compiler, { key: pattern }: Bound): Key[] {
  return pattern.sources.reduce(
    (keys, source, index) => {
      const values = source.kind === 'parameter' ? valuesOfParameter(compiler, source.declaration) : [];
      const filled = values.flatMap((value) =>
        keys.flatMap((key) => instanceOf(key, Object.assign([], { [index]: value })) ?? []),
      );
      return filled.length ? filled : keys;
    },
    [keyOfPart(compiler, pattern)],
  );
}
