// Works out what a `tsc` command compiles, from its arguments and the tsconfig files that they name.
import * as path from 'node:path';
import type * as ts from 'typescript';
import { BuildError } from '../../build-error.js';
import type { Project } from '../../hosts/projects/project.js';
import type { Workspace } from '../../hosts/projects/workspace.js';
import type { Command } from './commands.js';
import { type PackageFacts, isFile, pathIn } from './package-facts.js';
import { hasArgument } from './shell.js';
import { isSolution, sourceProjects } from './tsconfig.js';

export interface TscRun {
  readonly command: Command;
  /** The projects for which it writes JavaScript. */
  readonly projects: readonly Project[];
  /** Whether it builds a tsconfig of references without `-b`, and so writes nothing until it gets one. */
  readonly lacksBuildFlag: boolean;
  /** Whether it reuses earlier work: under `-b`, `--watch` or `--incremental`. */
  readonly isIncremental: boolean;
  /** The instruction, if `init` can't find a tsconfig to set up. */
  readonly obstacle?: string;
}

/** Whether tsc writes JavaScript under these options. */
export const emits = ({ noEmit, emitDeclarationOnly }: ts.CompilerOptions): boolean => !noEmit && !emitDeclarationOnly;

/** Reads a command of tsc, or of a compiler that takes the same arguments. */
export function readTscRun({ ts }: PackageFacts, workspace: Workspace, command: Command): TscRun {
  const idle: TscRun = { command, projects: [], lacksBuildFlag: false, isIncremental: false };
  const args = command.args.map(({ value }) => value).slice(command.tool === 'typekey' ? 1 : 0);
  const hasBuildFlag = /^(-b|--build)$/.test(args[0] ?? '');
  const { options, fileNames } = ts.parseCommandLine(args.slice(hasBuildFlag ? 1 : 0));
  const onlyTells = hasBuildFlag ? /^(--clean|--dry|-d)$/ : /^(-v|-h|--(version|help|init|showConfig|listFilesOnly))$/;
  if (!emits(options) || hasArgument(command.args, onlyTells)) return idle;
  if (fileNames.length && !hasBuildFlag)
    return {
      ...idle,
      obstacle: 'tsc reads no tsconfig when it is given files. List them in one, name it with -p, and run init again.',
    };

  const named = fileNames.length ? fileNames : [options.project ?? '.'];
  const configs = named
    .map((each) => pathIn(command, each))
    .map((each) => (isFile(each) ? each : path.join(each, 'tsconfig.json')));
  try {
    const roots = configs.map((each) => workspace.projectsFrom(each)[0]!);
    const buildsReferences = hasBuildFlag || command.tool === 'typekey';
    const lacksBuildFlag =
      !buildsReferences && roots.some(isSolution) && /build|compile|watch/.test(command.name.place?.script ?? '');
    const projects = configs
      .flatMap((each) => sourceProjects(workspace, each))
      .filter((each) => buildsReferences || lacksBuildFlag || roots.includes(each))
      .filter(({ config }) => emits({ ...config.parsed.options, ...options }));
    const reuses = [options, ...projects.map(({ config }) => config.parsed.options)].some(
      ({ watch, incremental, composite }) => watch || incremental || composite,
    );
    return { command, projects, lacksBuildFlag, isIncremental: hasBuildFlag || lacksBuildFlag || reuses };
  } catch (error) {
    if (!(error instanceof BuildError)) throw error;
    return {
      ...idle,
      obstacle: `init can't read ${named.join(' or ')}. Give that tsconfig typekey's entry, and compile with tspc or typekey build.`,
    };
  }
}
