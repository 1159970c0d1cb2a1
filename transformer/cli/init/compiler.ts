// Has the scripts that run tsc compile with the transformer.
import * as path from 'node:path';
import MagicString from 'magic-string';
import type { Workspace } from '../../hosts/projects/workspace.js';
import type { Changes } from './changes.js';
import type { Command } from './commands.js';
import { setValue } from './json.js';
import type { PackageFacts } from './package-facts.js';
import { type Place, type Word, hasArgument } from './shell.js';
import { type TscRun, emits, readTscRun } from './tsc-run.js';
import { setUpProject, sourceProjects } from './tsconfig.js';

type Compiler = 'tspc' | 'ttsc' | 'typekey build';
type Replacement = readonly [place: Place, text: string];

/** The package that has each compiler's command. */
const PACKAGES = [
  ['tspc', 'ts-patch', '3.3.0'],
  ['ttsc', 'ttypescript', '1.5.15'],
] as const;

function compilerFor({ installed: { patchable, version } }: PackageFacts, isIncremental: boolean): Compiler {
  if (!patchable) return 'typekey build';
  if (!version.startsWith('4.')) return 'tspc';
  // ttsc can't keep keys fresh from one build to the next.
  return isIncremental ? 'typekey build' : 'ttsc';
}

const isCompiler = ({ tool, args }: Command): boolean =>
  /^(tsc|tspc|ttsc)$/.test(tool) || (tool === 'typekey' && args[0]?.value === 'build');

/** The edits that make a command run `compiler`. There are none if that does not take its arguments, or a word can't be replaced. */
function replacementsFor({ command: { name, args }, lacksBuildFlag }: TscRun, compiler: Compiler): Replacement[] | undefined {
  if (!name.place) return undefined;
  if (compiler !== 'typekey build' && !lacksBuildFlag) return [[name.place, compiler]];

  // What is left to do, `typekey build` or `tspc -b`, takes only a project and `--watch`.
  const [flag, ...rest] = args.filter(({ value }) => !/^(-w|--watch)$/.test(value));
  if (flag && (!/^(-b|--build|-p|--project)$/.test(flag.value) || rest.length > 1 || hasArgument(rest, /^-/))) return undefined;
  if (compiler !== 'typekey build') {
    if (name.quoted || (flag && (flag !== args[0] || !flag.place))) return undefined;
    return flag?.place
      ? [
          [name.place, compiler],
          [flag.place, '-b'],
        ]
      : [[name.place, `${compiler} -b`]];
  }
  if (name.quoted) return undefined;
  if (!flag || !/^(-b|--build)$/.test(flag.value)) return [[name.place, compiler]];
  const project: Word | undefined = rest[0];
  if (flag.place?.script !== name.place.script || (project && project !== args[1])) return undefined;
  return [[{ ...name.place, end: flag.place.end }, project ? `${compiler} -p` : compiler]];
}

/** Groups the runs by the word that names the compiler: one script may be called by several, each with arguments of its own. */
function byName(runs: readonly TscRun[]): TscRun[][] {
  const groups = new Map<string, TscRun[]>();
  for (const [index, run] of runs.entries()) {
    const key = JSON.stringify(run.command.name.place ?? index);
    groups.set(key, [...(groups.get(key) ?? []), run]);
  }
  return [...groups.values()];
}

/** Replaces tsc wherever it writes JavaScript, and gives the compilers that it has put in or asked for. */
function replaceTsc(changes: Changes, facts: PackageFacts, runs: readonly TscRun[]): Compiler[] {
  const edited = new Map<string, MagicString>();
  return byName(runs).flatMap((group) => {
    const writing = group.filter(({ projects }) => projects.length);
    if (!writing.length) return [];
    const compiler = compilerFor(
      facts,
      writing.some(({ isIncremental }) => isIncremental),
    );
    const [replacements, ...others] = group.map((run) => replacementsFor(run, compiler));
    const commands = writing.map(({ command }) => command);
    if (!replacements || others.some((each) => JSON.stringify(each) !== JSON.stringify(replacements))) {
      const flag = writing[0]!.lacksBuildFlag ? ' -b' : '';
      const cure = compiler === 'typekey build' ? `${compiler}, which takes only -p and --watch,` : compiler + flag;
      changes.instruct(`Use ${cure} in place of tsc.`, commands);
      return [compiler];
    }
    const { script } = replacements[0]![0];
    const line = edited.get(script) ?? new MagicString(facts.manifest.scripts![script]!);
    edited.set(script, line);
    for (const [{ start, end }, text] of replacements) line.overwrite(start, end, text);
    const what = `use ${compiler} in place of ${commands[0]!.tool} in the script "${script}"`;
    changes.edit('package.json', what, (text) => setValue(text, ['scripts', script], line.toString()), commands);
    return [compiler];
  });
}

/** Adds the script "build" if tsconfig.json writes JavaScript, and gives its compiler. */
function addBuildScript(changes: Changes, facts: PackageFacts, workspace: Workspace): Compiler[] {
  const options = sourceProjects(workspace, 'tsconfig.json')
    .map(({ config }) => config.parsed.options)
    .filter(emits);
  const root = workspace.projectsFrom('tsconfig.json')[0]!.config;
  if (!options.length || (root.parsed.fileNames.length && !emits(root.parsed.options))) return [];
  const hasReferences = root.references.length > 0;
  const compiler = compilerFor(facts, hasReferences || options.some(({ incremental, composite }) => incremental || composite));
  const script = hasReferences && compiler === 'tspc' ? 'tspc -b' : compiler;
  changes.edit('package.json', `add the script "build": "${script}"`, (text) => setValue(text, ['scripts', 'build'], script));
  return [compiler];
}

/** Sets up each tsconfig that a script compiles, and the compiler. `bundles` is whether a bundler makes the project's JavaScript. */
export function setUpCompiler(changes: Changes, facts: PackageFacts, workspace: Workspace, bundles: boolean): void {
  const runs = facts.commands.filter(isCompiler).map((command) => readTscRun(facts, workspace, command));
  for (const { command, projects, obstacle } of runs) {
    if (obstacle) changes.instruct(obstacle, [command]);
    if (projects.length) changes.accountFor([command]);
    for (const project of projects) {
      // `typekey build` needs no entry.
      if (setUpProject(changes, facts, project) || command.tool === 'typekey') continue;
      const config = path.relative('.', project.configPath);
      changes.instruct(`${config} has no entry for typekey/transformer. Add it, or run init in that package.`, [command]);
    }
  }

  // `ts-patch install` puts the transformer into tsc itself.
  const isPatched =
    facts.installed.patchable &&
    facts.commands.some(({ tool, args }) => tool === 'ts-patch' && hasArgument(args, /^(i|install|patch)$/));
  const unpatched = runs.filter(({ command, lacksBuildFlag }) => lacksBuildFlag || (command.tool === 'tsc' && !isPatched));
  const used: string[] = [...runs.map(({ command }) => command.tool), ...replaceTsc(changes, facts, unpatched)];
  if (!bundles && !facts.manifest.scripts?.['build'] && !runs.some(({ projects }) => projects.length))
    used.push(...addBuildScript(changes, facts, workspace));

  addPackagesOf(changes, facts, used);
}

/** Adds the package of each of these compilers to devDependencies, unless it is listed. */
export function addPackagesOf(changes: Changes, facts: PackageFacts, used: readonly string[]): void {
  for (const [command, name, version] of PACKAGES) {
    if (!used.includes(command) || facts.has(name)) continue;
    changes.edit('package.json', `add ${name}@${version} to devDependencies`, (text) =>
      setValue(text, ['devDependencies', name], version),
    );
    changes.instruct('Run npm install, or the same in your package manager.');
  }
}

/** npm raises a project's TypeScript to the oldest that typekey takes, and says nothing of it. */
export function nameRaisedTypeScript(changes: Changes, { manifest, installed: { version } }: PackageFacts): void {
  const range = { ...manifest.dependencies, ...manifest.devDependencies }['typescript'] ?? '';
  if (!/^[~^>=\s]*([0-3]|4\.[0-8])(\.|$)/.test(range) || !version.startsWith('4.9.')) return;
  changes.instruct(
    `package.json asks for TypeScript ${range}, and ${version} is installed: typekey needs at least 4.9.5, so installing it may have raised yours. ` +
      `Write "^${version}" there, and upgrade the tools that were made for the older one: ts-node needs 10.9.`,
  );
}
