// An injector keeps the classes that it has met. A dev server runs an edited module again, and those that import it, but the
// injector's file need not be among them. So while a server runs, that file changes whenever any marked class would be made anew.
import type * as ts from 'typescript';
import { type Compiler, memoised } from '../../analysis/compiler.js';
import { componentName } from '../../analysis/component-names.js';
import { timeOf } from '../../analysis/disk.js';
import { shownPath } from '../../analysis/identity/packages.js';
import { usesTypekey } from '../../analysis/markers.js';
import { namesLike } from '../../analysis/references.js';
import { loadedWith, summaryOf } from '../../analysis/summary.js';
import { literal } from '../../emission/table.js';
import { entriesIn } from '../../graph/census/entries.js';
import type { Unit } from '../projects/workspace.js';

/** The sources whose edit runs the module of a marked class again. */
const classSources = memoised((compiler, _: void): Set<ts.SourceFile> => {
  const { program } = compiler;
  const described = usesTypekey(compiler) ? program.getSourceFiles().flatMap((file) => summaryOf(compiler, file).described) : [];
  const files = loadedWith(
    compiler,
    described.flatMap((name) => program.getSourceFile(name) ?? []),
  );
  return new Set([...files].filter((file) => !file.isDeclarationFile));
});

/** Whether an edit to this file makes a marked class anew. */
export const isClassSource = ({ compiler, file }: Unit): boolean => classSources(compiler).has(file);

/** Whether a file has `@injectable()` classes. */
export const hasMarkedClasses = ({ compiler, file }: Unit): boolean =>
  summaryOf(compiler, file).described.includes(file.fileName);

export const createsInjector = (compiler: Compiler, file: ts.SourceFile): boolean =>
  compiler.keep('creates', file, () =>
    entriesIn(compiler, file).some(({ name }) => name === 'createInjector' || name === 'library'),
  );

/** Whether an injector that a file makes may be kept on `globalThis`, by that file or by one that imports it. */
function mayBeGlobal(compiler: Compiler, file: ts.SourceFile): boolean {
  const users = ['globalThis', 'global'].flatMap((name) => namesLike(compiler, name)).map((name) => name.getSourceFile());
  return users.some((each) => each === file || summaryOf(compiler, each).written.includes(file.fileName));
}

/** For a file that makes an injector, the time of the last edit that outdates the injector. */
export function editionOf({ project, compiler, file }: Unit): number | undefined {
  if (!createsInjector(compiler, file)) return undefined;
  // An edit to what the file imports runs it again in any case. Only an injector that outlives its module has to be told of that.
  const sources = [...classSources(compiler), ...(mayBeGlobal(compiler, file) ? loadedWith(compiler, [file]) : [])];
  const stamps = sources.map(({ fileName }) => project.inputs.stamps.get(componentName(fileName)) ?? '');
  return stamps.reduce((latest, stamp) => Math.max(latest, timeOf(stamp)), 1);
}

/**
 * A statement for the start of a file that makes an injector. When it first runs in a new edition, it takes the file's old
 * injectors off `globalThis` and disposes them, so that `globalThis.injector ??= …` makes a new one. Next.js may run an older
 * edition after a newer one, and that must change nothing.
 */
export function renewalCode(unit: Unit): string {
  const edition = editionOf(unit);
  if (!edition) return '';
  const place = literal(`${shownPath(unit.compiler, unit.file.fileName)}:`);
  return [
    `;((g, all = (g[Symbol.for("typekey")] ||= {}), editions = (all.editions ||= {})) => {`,
    `if (editions[${place}] >= ${edition}) return; editions[${place}] = ${edition};`,
    `for (const name of Reflect.ownKeys(g)) {`,
    `const value = Object.getOwnPropertyDescriptor(g, name)?.value;`,
    `if (all.injectorSites?.get(value)?.startsWith(${place})) value.dispose().catch(console.error), Reflect.set(g, name, undefined);`,
    `} })(globalThis);`,
  ].join(' ');
}
