// Projects that this one references: their declaration files stand in for their sources.
import type * as ts from 'typescript';
import { type Compiler, memoised } from '../compiler.js';
import { realPath } from './packages.js';

export interface Referenced {
  readonly source: string;
  readonly project: ts.ResolvedProjectReference;
  /** Whether this project's tsconfig lists it. */
  readonly direct: boolean;
}

const isDeclaration = (name: string): boolean => /\.d\.[cm]?ts$/.test(name);

const referencedFiles = memoised((compiler, _: void): Map<string, Referenced> => {
  const { ts, program } = compiler;
  const files = new Map<string, Referenced>();
  const direct = (program.getResolvedProjectReferences() ?? []).filter((each) => each !== undefined);
  const projects = new Set(direct);
  for (const project of projects) {
    for (const each of project.references ?? []) if (each) projects.add(each);
    for (const source of project.commandLine.fileNames.filter((name) => !name.endsWith('.json'))) {
      const outputs = isDeclaration(source)
        ? []
        : ts.getOutputFileNames(project.commandLine, source, !ts.sys.useCaseSensitiveFileNames);
      const declarations = outputs.filter(isDeclaration);
      for (const name of [source, ...declarations])
        files.set(realPath(compiler, name), { source, project, direct: direct.includes(project) });
    }
  }
  return files;
});

/** The source of a file that comes from a referenced project. */
export const referencedSource = (compiler: Compiler, fileName: string): Referenced | undefined =>
  referencedFiles(compiler).size ? referencedFiles(compiler).get(realPath(compiler, fileName)) : undefined;
