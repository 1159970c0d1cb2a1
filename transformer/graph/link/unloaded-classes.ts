// With `loadTypeImports` off, a marked class is there only if its module has run. The check counts on no other modules than those
// that the injector's file, the files of its rules and the file of the request import, at any depth.
import type * as ts from 'typescript';
import type { Catalog } from '../../../runtime/graph/catalog.js';
import { remember } from '../../../runtime/maps.js';
import { type Compiler, memoised } from '../../analysis/compiler.js';
import { loadedWith, summaryOf } from '../../analysis/summary.js';
import { classOf } from '../../analysis/symbols.js';
import { symbolOfHead } from '../../constraints/keys.js';
import { wordUnloaded } from '../../wording.js';
import { type Wiring, leavesOf } from '../values/wiring.js';

/** Files, as one object for each set of them, so that injectors which lack the same ones still share a linker. */
export type Unloaded = ReadonlySet<ts.SourceFile>;

/** The files of the classes that some file names without loading them. Any other class is loaded by whoever names it. */
const withheldFiles = memoised((compiler, _: void): ts.SourceFile[] => {
  const { program, reads } = compiler;
  reads.note('imports');
  const names = new Set(program.getSourceFiles().flatMap((file) => summaryOf(compiler, file).withheld));
  return [...names].flatMap((name) => program.getSourceFile(name) ?? []);
});

const loadedBy = memoised((compiler, start: ts.SourceFile | Wiring): Set<ts.SourceFile> => {
  const nodes = 'parts' in start ? [start.source.made, ...[...leavesOf(start.parts)].map(([part]) => part.recipe.node)] : [start];
  // A compiled library's rules are in another program.
  return loadedWith(
    compiler,
    nodes.flatMap((each) => compiler.program.getSourceFile(each.getSourceFile().fileName) ?? []),
  );
});

/** The files of marked classes that may not have run, though these injectors are made and these files have run. */
export function unloadedAmid(compiler: Compiler, starts: readonly (ts.SourceFile | Wiring)[]): Unloaded {
  const files = withheldFiles(compiler).filter((file) => !starts.some((start) => loadedBy(compiler, start).has(file)));
  const name = files.map(({ fileName }) => fileName).join();
  return remember(compiler.tableOf<string, Unloaded>(unloadedAmid), name, () => new Set(files));
}

/** The catalog as an injector finds it, where those files have not run. */
export function catalogWithout(compiler: Compiler, catalog: Catalog, unloaded: Unloaded): Catalog {
  const fileOf = (head: string): ts.SourceFile =>
    classOf(compiler, symbolOfHead(compiler, head))?.getSourceFile() as ts.SourceFile;
  const reading = <V>(get: (head: string) => V | undefined): Map<string, V> =>
    Object.assign(new Map<string, V>(), { get, has: (head: string) => get(head) !== undefined });
  const isWithheld = (head: string): boolean => withheldFiles(compiler).includes(fileOf(head));
  return {
    ...catalog,
    classes: reading((head) => (unloaded.has(fileOf(head)) ? undefined : catalog.classes.get(head))),
    // Only a file that imports the target of a hint can read it. Without that, it has to be a marked class that has run.
    hints: reading((head) => {
      const hint = catalog.hints.get(head);
      return hint && isWithheld(hint.description[0].head) ? { ...hint, load: undefined } : hint;
    }),
    cures: reading((head) =>
      isWithheld(head) ? wordUnloaded(symbolOfHead(compiler, head)!.name, { kind: 'type-import' }) : catalog.cures?.get(head),
    ),
  };
}
