// The name of each structural key. It is the whole program's, so that it does not matter which file runs first.
import type * as ts from 'typescript';
import { aliasesIn } from './aliases.js';
import { type Compiler, memoised } from './compiler.js';
import { sourcesOf } from './references.js';
import { spellingsOf } from './spellings.js';

/** The first name in sorted order, by id. */
const firstOf = (names: readonly (readonly [id: string, name: string])[]): Map<string, string> =>
  new Map(names.toSorted(([, a], [, b]) => (a < b ? 1 : -1)));

/** It is made anew for each program, from what is kept of each file. A result that is kept must not use it. */
const allNames = memoised((compiler, _: void): Map<string, string> => {
  const files = sourcesOf(compiler);
  const written = files.flatMap((file) => spellingsOf(compiler, file).written.filter(({ kind }) => kind === 'alias'));
  // An alias that a key is written with comes ahead of one that only happens to have the same structure.
  return new Map([
    ...firstOf(files.flatMap((file) => aliasesIn(compiler, file))),
    ...firstOf(written.map(({ key, name }) => [key, name])),
  ]);
});

export const aliasNameOf = (compiler: Compiler, id: string): string | undefined => allNames(compiler).get(id);

/** The names of a file's structural keys, by id. */
export const namesIn = (compiler: Compiler, file: ts.SourceFile): Map<string, string> =>
  new Map(
    spellingsOf(compiler, file).structural.flatMap((id) => {
      const name = aliasNameOf(compiler, id);
      return name ? [[id, name]] : [];
    }),
  );
