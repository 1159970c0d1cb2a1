// What can't be compiled, by the file in which it is written.
import type * as ts from 'typescript';
import { append } from '../../runtime/maps.js';
import { type Compiler, memoised } from '../analysis/compiler.js';
import { type Refusal, refusalsFrom } from './injectors.js';
import { usesIn, usesOf, usesTag } from './uses.js';

const INSPECT =
  'inspect needs the linker. typekey graph draws the graph while compiling.\n  To keep this call, as in a test, put // typekey-ignore before it.';

/** It is made anew for each program, from what is kept of each file that makes an injector. So it notes no reads. */
const byFile = memoised((compiler, _: void): Map<string, Refusal[]> => {
  const all = new Map<string, Refusal[]>();
  const kept = (file: ts.SourceFile): Refusal[] =>
    compiler.keep(`refusals ${usesTag(compiler, file)}`, file, () => refusalsFrom(compiler, file));
  const found = compiler.reads.record(() => usesOf(compiler)!.compiling.flatMap(kept)).value;
  const distinct = new Map(found.map((each) => [each.join(), each]));
  for (const each of distinct.values()) append(all, each[0], each);
  return all;
});

export function notCompilableIn(compiler: Compiler, file: ts.SourceFile): Refusal[] {
  if (!usesOf(compiler) || file.isDeclarationFile || file.fileName.endsWith('.json')) return [];
  const inspections = usesIn(compiler, file).inspections.map(([start, end]): Refusal => [file.fileName, start, end, INSPECT]);
  return [...inspections, ...(byFile(compiler).get(file.fileName) ?? [])];
}
