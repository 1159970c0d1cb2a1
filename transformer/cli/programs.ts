// Reads the projects that a command is about. None of their code is run.
import * as path from 'node:path';
import type * as ts from 'typescript';
import { componentName } from '../analysis/component-names.js';
import { siteOf } from '../analysis/identity/packages.js';
import { BuildError } from '../build-error.js';
import { type InjectorSite, injectorSitesOf } from '../explanations/injector-sites.js';
import type { Project } from '../hosts/projects/project.js';
import { Workspace } from '../hosts/projects/workspace.js';
import { configPathOf, projectsInOrder } from './projects.js';

export interface Selection {
  readonly project?: string;
  readonly injector?: string;
}

/** Where typekey's own types can't be found, none of its calls is seen, and all would seem to be well. */
function checkInstalled({ compiler }: Project): void {
  const { ts, program, checker } = compiler;
  const lost = program
    .getSourceFiles()
    .flatMap(({ statements }) => statements.filter(ts.isImportDeclaration).map(({ moduleSpecifier }) => moduleSpecifier))
    .find((name) => (name as ts.StringLiteral).text === 'typekey' && !checker.getSymbolAtLocation(name));
  if (lost)
    throw new BuildError(`typekey: ${siteOf(compiler, lost)} imports typekey, which is not installed there. Run npm install.`);
}

export function readProjects({ project }: Selection): Project[] {
  const projects = projectsInOrder(new Workspace(), configPathOf(project));
  projects.forEach(checkInstalled);
  return projects;
}

/** A project sees the sources of those that it references, so a place can come up twice. The first reading of it counts. */
export function eachOnce<T>(items: readonly T[], placeOf: (item: T) => string): T[] {
  const seen = new Set<string>();
  return items.filter((item) => !seen.has(placeOf(item)) && seen.add(placeOf(item)));
}

export const injectorSitesIn = (projects: readonly Project[]): InjectorSite[] =>
  eachOnce(
    projects.flatMap(({ compiler }) => injectorSitesOf(compiler)),
    ({ call }) => `${call.getSourceFile().fileName} ${call.end}`,
  );

/** The injectors that a command is to show. There is at least one. */
export function selectInjectors(selection: Selection): InjectorSite[] {
  const all = injectorSitesIn(readProjects(selection));
  if (!all.length) throw new BuildError('typekey: this project makes no injector.');
  const place = selection.injector?.replace(/^\.\//, '');
  // A message names a file from its package, and `check` from the working directory.
  const [, file = '', line = ''] = /^(.*?)(:\d+)?(:\d+)?$/.exec(place ?? '')!;
  const isThere = ({ site, call }: InjectorSite): boolean =>
    site.endsWith(line) &&
    (site.replace(/:\d+$/, '') === file || path.resolve(componentName(call.getSourceFile().fileName)) === path.resolve(file));
  const chosen = all.filter((each) => place === undefined || isThere(each));
  if (chosen.length) return chosen;
  throw new BuildError(`typekey: no injector is made at ${place}. There are these: ${all.map(({ site }) => site).join(', ')}`);
}
