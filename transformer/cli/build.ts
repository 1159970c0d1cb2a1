// `typekey build`: `tsc -b`, with the transformer in it.
import { setTimeout } from 'node:timers/promises';
import type * as ts from 'typescript';
import { BuildError } from '../build-error.js';
import { diagnosticsOf, formatDiagnostics } from '../diagnostics.js';
import type { Project } from '../hosts/projects/project.js';
import { Workspace } from '../hosts/projects/workspace.js';
import { rewriterOf } from '../hosts/rewriter.js';
import { printWarnings } from '../warnings.js';
import { checkNatively, emitNatively, emitsNatively, unreadSyntaxIn } from './native.js';
import { configPathOf, projectsInOrder } from './projects.js';

const POLL_MS = 250;

/** Tells whether there were no errors. A file that typekey refuses is not written, as it would throw when run. */
function buildProject(project: Project): boolean {
  const { ts, installed, options, config } = project;
  const isNative = !!installed?.native;
  const { noEmit, noEmitOnError, emitDeclarationOnly } = config.parsed.options;
  const onlyJavaScript = { declaration: false, declarationMap: false, composite: false, incremental: false };
  const compiler = project.compileAll({ ...(isNative && onlyJavaScript), noEmitOnError: false });
  const { program } = compiler;

  const checked = !isNative || checkNatively(project);
  const errors = isNative ? [] : [...ts.getPreEmitDiagnostics(program)];
  const refused = program.getSourceFiles().flatMap((file) => diagnosticsOf(compiler, file, options));
  if (isNative) refused.push(...unreadSyntaxIn(compiler));
  errors.push(...refused);
  for (const file of program.getSourceFiles()) printWarnings(compiler, file, options);

  const write = (name: string, text: string, sources: readonly string[], bom = false): void => {
    const isRefused = !/\.d\.[cm]?ts/.test(name) && refused.some(({ file }) => sources.includes(file!.fileName));
    // An output that stays the same keeps its time, so that whatever watches it is not woken.
    if (!isRefused && !name.endsWith('.tsbuildinfo') && ts.sys.readFile(name) !== text) ts.sys.writeFile(name, text, bom);
  };
  const writeOutput: ts.WriteFileCallback = (name, text, bom, _onError, sources = []) =>
    write(
      name,
      text,
      sources.map(({ fileName }) => fileName),
      bom,
    );
  if (!noEmit && !(isNative && emitDeclarationOnly) && !(noEmitOnError && (errors.length || !checked))) {
    if (emitsNatively(project)) emitNatively(project, compiler, (name, text, source) => write(name, text, [source]));
    else
      errors.push(...program.emit(undefined, writeOutput, undefined, undefined, { before: [rewriterOf(compiler)] }).diagnostics);
  }
  process.stdout.write(formatDiagnostics(ts, ts.sortAndDeduplicateDiagnostics(errors), process.stdout.isTTY));
  return checked && !errors.length;
}

async function watch(workspace: Workspace, configPath: string): Promise<never> {
  const passed = new Set<Project>();
  for (;;) {
    try {
      const projects = projectsInOrder(workspace, configPath);
      for (const project of projects) {
        if (project.refresh()) passed.delete(project);
        if (!passed.has(project) && buildProject(project)) passed.add(project);
      }
      console.log(`${projects.every((each) => passed.has(each)) ? 'Built' : 'Found errors'}. Watching for changes.`);
    } catch (error) {
      if (!(error instanceof BuildError)) throw error;
      console.log(`${error.message}\nFound errors. Watching for changes.`);
    }
    for (let changed: Project[] = []; !changed.length;) {
      await setTimeout(POLL_MS);
      changed = [...workspace.projects.values()].filter((project) => project.refresh());
      for (const project of changed) passed.delete(project);
    }
  }
}

/** Tells whether there were no errors. */
export async function build(options: { project?: string; watch?: boolean }): Promise<boolean> {
  const workspace = new Workspace({}, false);
  const configPath = configPathOf(options.project);
  return options.watch ? watch(workspace, configPath) : projectsInOrder(workspace, configPath).every(buildProject);
}
