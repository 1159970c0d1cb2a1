// Which modules can be loaded on a type's account without changing the order in which the user's own imports run.
import type * as ts from 'typescript';
import { type Compiler, memoised } from './compiler.js';
import { components } from './components.js';
import type { Recorded } from './reads.js';
import { summaryOf } from './summary.js';

type File = ts.SourceFile;

const filesOf = ({ program }: Compiler, names: readonly string[]): File[] => names.map((name) => program.getSourceFile(name)!);
const written = memoised((compiler, file: File): File[] => filesOf(compiler, summaryOf(compiler, file).written));
const added = memoised((compiler, file: File): File[] => filesOf(compiler, summaryOf(compiler, file).added));

/** Of the added imports within a group of files that all reach one another, those that must be left out. */
function unsafeWithin(compiler: Compiler, group: readonly File[]): Map<File, Set<File>> {
  const members = new Set(group);
  const within = (files: Iterable<File>): File[] => [...files].filter((each) => members.has(each));
  const reachedFrom = new Map<File, Set<File>>();
  const reaches = (from: File, to: File): boolean => {
    if (!reachedFrom.has(from))
      reachedFrom.set(from, new Set(components([from], (each) => within(written(compiler, each))).flat()));
    return reachedFrom.get(from)!.has(to);
  };

  // First leave out each added import whose target leads back by the user's imports alone. The rest are often safe then.
  const unsafe = new Map(
    group.map((file) => [file, new Set(within(added(compiler, file)).filter((target) => reaches(target, file)))]),
  );
  const remaining = (file: File): File[] => within(added(compiler, file)).filter((target) => !unsafe.get(file)!.has(target));
  // Of the cycles that remain, one made only of added imports does no harm. One with a user's import loses its added ones.
  for (const knot of components(group, (file) => [...within(written(compiler, file)), ...remaining(file)])) {
    const inKnot = new Set(knot);
    if (!knot.some((file) => written(compiler, file).some((target) => inKnot.has(target)))) continue;
    for (const file of knot) for (const target of remaining(file)) if (inKnot.has(target)) unsafe.get(file)!.add(target);
  }
  return unsafe;
}

/** Whether an import of `target` in `file` would put an import that the user wrote on a new cycle. */
export function closesCycle(compiler: Compiler, file: File, target: File): boolean {
  if (target.isDeclarationFile) return false;
  const { reads } = compiler;
  const unsafe = compiler.tableOf<File, Recorded<ReadonlySet<File>>>(closesCycle);
  const successors = (each: File): File[] => [...written(compiler, each), ...added(compiler, each)];
  const isNew = (each: File): boolean => !unsafe.has(each);
  for (const group of isNew(file) ? components([file], (each) => successors(each).filter(isNew)) : []) {
    const found = reads.record(() => {
      // A change further on could lead back here.
      for (const next of group.flatMap(successors)) if (!isNew(next)) reads.use(unsafe.get(next)!);
      return unsafeWithin(compiler, group);
    });
    for (const [member, targets] of found.value) unsafe.set(member, { value: targets, reads: found.reads });
  }
  return reads.use(unsafe.get(file)!).has(target);
}
