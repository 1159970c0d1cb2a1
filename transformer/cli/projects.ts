import * as fs from 'node:fs';
import * as path from 'node:path';
import { BuildError } from '../build-error.js';
import type { Project } from '../hosts/projects/project.js';
import type { Workspace } from '../hosts/projects/workspace.js';

function nearestConfig(folder: string): string | undefined {
  const config = path.join(folder, 'tsconfig.json');
  return fs.existsSync(config) ? config : path.dirname(folder) === folder ? undefined : nearestConfig(path.dirname(folder));
}

/** The tsconfig that `-p` names, as `tsc` reads it: a file, a folder, or else the nearest one. */
export function configPathOf(given: string | undefined): string {
  if (given === undefined) {
    const nearest = nearestConfig(process.cwd());
    if (!nearest)
      throw new BuildError('typekey: there is no tsconfig.json here or above. Name one with -p, or run: npx typekey init');
    return nearest;
  }
  const config = fs.statSync(given, { throwIfNoEntry: false })?.isDirectory() ? path.join(given, 'tsconfig.json') : given;
  if (!fs.existsSync(config)) throw new BuildError(`typekey: there is no ${config}.`);
  return config;
}

/** The projects with files among a tsconfig and its references, each after those that it references. */
export function projectsInOrder(workspace: Workspace, configPath: string): Project[] {
  const [root] = workspace.projectsFrom(configPath);
  const ordered = new Set<Project>();
  const visit = (project: Project, above: readonly Project[]): void => {
    if (above.includes(project)) throw new BuildError(`typekey: ${project.configPath} references itself, directly or not.`);
    if (ordered.has(project)) return;
    for (const reference of project.config.references) visit(workspace.projects.get(reference)!, [...above, project]);
    ordered.add(project);
  };
  visit(root!, []);
  const projects = [...ordered].filter(({ config }) => config.parsed.fileNames.length);
  if (!projects.length) throw new BuildError(`typekey: ${configPath} includes no files.`);
  return projects;
}
