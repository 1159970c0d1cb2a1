// Finds the project of each file that a host hands over, and what typekey makes of the file there.
import * as path from 'node:path';
import type * as ts from 'typescript';
import { remember } from '../../../runtime/maps.js';
import { type Compiler, memoised } from '../../analysis/compiler.js';
import { componentBehind, componentName, programName } from '../../analysis/component-names.js';
import { analyseFile } from '../../analysis/file.js';
import { realPath, slashed } from '../../analysis/identity/packages.js';
import { EMITTED_ENTRY } from '../../analysis/runtime-package.js';
import { BuildError } from '../../build-error.js';
import { diagnosticsOf, formatDiagnostics } from '../../diagnostics.js';
import { editsOf } from '../../emission/code.js';
import type { FileEdits } from '../../emission/edits.js';
import { digest } from '../../incremental/digest.js';
import { editsDigestOf } from '../../incremental/fingerprints.js';
import type { Results } from '../../incremental/results.js';
import { printWarnings } from '../../warnings.js';
import { isSource } from '../file-names.js';
import { type HostOptions, checkHostOptions } from '../host-options.js';
import { isolate } from '../isolation.js';
import { scriptTextOf } from './components.js';
import { Inputs, type Stamps, changedAmong } from './inputs.js';
import { Project } from './project.js';

/** A source file, as its project sees it. */
export interface Unit {
  readonly project: Project;
  readonly compiler: Compiler;
  readonly file: ts.SourceFile;
  readonly changes: FileEdits | undefined;
  readonly hasEdits: boolean;
  /** Changes whenever the edits or the options do. Unlike the edits, it is often known from an earlier program. */
  readonly fingerprint: string;
}

export const withoutBom = (text: string): string => text.replace(/^\uFEFF/, '');

/** Whether the text that a host has read is the one that was analysed. */
export function isTextOf(file: ts.SourceFile, text: string): boolean {
  const component = componentBehind(file.fileName);
  return withoutBom(text) === file.text || (!!component && file.text.startsWith(scriptTextOf(component, withoutBom(text))));
}

/** A file as a host's messages name it. */
export const shown = (file: string): string => path.relative(process.cwd(), componentName(file));

/** Hosts name a file by its real path, and a program by the link through which it came to it. */
const byRealPath = memoised((compiler, _: void): Map<string, ts.SourceFile> => {
  const sources = compiler.program.getSourceFiles().filter((file) => !file.isDeclarationFile);
  return new Map(sources.map((file) => [realPath(compiler, file.fileName), file]));
});

const settingsOf = memoised(({ ts, options }, _: void): string => digest([ts.version, options]));

export class Workspace {
  readonly projects = new Map<string, Project>();
  /** Gives the results that a project starts with, for a host that keeps them on disk. */
  openResults: ((configPath: string) => Results) | undefined;
  /** What has been read apart from any project, such as the places where a tsconfig has been looked for. */
  searched = new Inputs();
  private readonly configsByFolder = new Map<string, string[]>();

  /** See `Project` for `bySource`. `resolvesImports` is whether the host finds `./a.ts`, or leaves each import as written. */
  constructor(
    private readonly options: HostOptions = {},
    private readonly bySource = true,
    private readonly resolvesImports = true,
  ) {
    checkHostOptions(options);
  }

  /** Has later answers take account of every change on disk until now. Tells whether there was one. */
  refresh(quickly = false): boolean {
    const configsChanged = changedAmong(this.searched.stamps, quickly).length > 0;
    if (configsChanged) {
      this.searched = new Inputs();
      this.configsByFolder.clear();
    }
    return [...this.projects.values()].filter((project) => project.refresh(quickly)).length > 0 || configsChanged;
  }

  /** All that its answers have been read from. */
  get stamps(): Stamps {
    return this.inputs.flatMap(({ stamps }) => [...stamps]);
  }

  get inputs(): Inputs[] {
    return [this.searched, ...[...this.projects.values()].map(({ inputs }) => inputs)];
  }

  /** The project of a tsconfig, then those that it references, at any depth. */
  projectsFrom(configPath: string): Project[] {
    const paths = new Set([slashed(path.resolve(configPath))]);
    const projectOf = (each: string): Project =>
      remember(this.projects, each, () => new Project(each, this.bySource, this.openResults?.bind(undefined, each)));
    for (const each of paths) for (const reference of projectOf(each).config.references) paths.add(reference);
    return [...paths].map(projectOf);
  }

  /**
   * What typekey makes of a file; nothing, if it lies in no project and has no need of one. `text` is what the host
   * has read of it. Throws the file's errors.
   */
  unitOf(fileName: string, text?: string): Unit | undefined {
    // On Windows, a host may give a drive's letter in lower case, and a real path has it in upper case.
    const name = programName(slashed(fileName).replace(/^[a-z]:/, (drive) => drive.toUpperCase()));
    if (!isSource(name) && !this.allowsJavaScript(name)) return undefined;
    let found = this.find(name);
    const differs = (): boolean => text !== undefined && !!found && !isTextOf(found[1], text);
    if ((!found || differs()) && this.refresh()) found = this.find(name);
    // JavaScript outside a project may be a library's compiled code.
    if (!found) return isSource(name) ? this.checkStray(name, text ?? '') : undefined;

    const [project, file] = found;
    const { compiler, ts } = project;
    const errors = diagnosticsOf(compiler, file, project.options, this.resolvesImports);
    if (errors.length) throw new BuildError(formatDiagnostics(ts, errors).trimEnd());
    printWarnings(compiler, file, project.options);
    const { resolvesImports } = this;
    const edits = editsDigestOf(compiler, file, resolvesImports);
    if (edits && differs()) {
      throw new BuildError(
        `typekey: ${shown(name)} is not as it is on disk. Put typekey ahead of any plugin or loader that changes or compiles it, and save it as UTF-8.`,
      );
    }
    const isolated = compiler.keep('isolated', file, () => digest(isolate(compiler, file)));
    return {
      project,
      compiler,
      file,
      hasEdits: edits !== '',
      fingerprint: `${settingsOf(compiler)} ${file.impliedNodeFormat} ${edits} ${isolated}`,
      get changes() {
        return editsOf(compiler, file, resolvesImports);
      },
    };
  }

  /**
   * Has a project with `allowJs` take in JavaScript of its own that needs keys, and that nothing imports: a route of Next.js,
   * whose tsconfig includes only TypeScript.
   */
  adopt(fileName: string, text: string): void {
    const name = slashed(fileName);
    if (!/\bimport\b/.test(text) || EMITTED_ENTRY.test(text) || !this.allowsJavaScript(name) || this.find(name)) return;
    const [nearest] = this.projectsNear(name);
    const isOwn = !!nearest?.config.parsed.options.allowJs && name.startsWith(`${path.posix.dirname(nearest.configPath)}/`);
    const compiler = isOwn ? nearest.compile([name]) : undefined;
    const file = compiler?.program.getSourceFile(name);
    if (file && (editsOf(compiler!, file, true) ?? analyseFile(compiler!, file).failures[0])) nearest!.adopt(name);
  }

  /** The project of the tsconfig that is nearest to a file, then those that it references. */
  projectsNear(fileName: string): Project[] {
    const [configPath] = this.configsFor(slashed(fileName));
    return configPath ? this.projectsFrom(configPath) : [];
  }

  /** The options for a file that lies in no project. */
  nearestOptions(fileName: string): ts.CompilerOptions {
    return this.projectsNear(fileName)[0]?.config.parsed.options ?? {};
  }

  /** The tsconfig files that may be a file's, nearest first. */
  private configsFor(name: string): string[] {
    if (this.options.tsconfig) return [this.options.tsconfig];
    return remember(this.configsByFolder, path.posix.dirname(name), () => {
      const folders = name.split('/').map((_, index, segments) => segments.slice(0, index).join('/'));
      // The working directory's comes last, for a file that it imports from outside its own folder.
      return [...folders.slice(1).reverse(), process.cwd()]
        .map((folder) => `${folder}/tsconfig.json`)
        .filter((each) => this.searched.add(each));
    });
  }

  /** Whether a project that may have this file takes JavaScript. */
  allowsJavaScript(name: string): boolean {
    const projects = this.configsFor(slashed(name)).flatMap((configPath) => {
      try {
        return this.projectsFrom(configPath);
      } catch (error) {
        // A package of JavaScript may lie beside a tsconfig that is not meant to work here.
        if (error instanceof BuildError) return [];
        throw error;
      }
    });
    return projects.some(({ config: { parsed } }) => parsed.options.allowJs ?? parsed.options.checkJs);
  }

  private find(name: string): [Project, ts.SourceFile] | undefined {
    for (const configPath of this.configsFor(name)) {
      const projects = this.projectsFrom(configPath);
      // A project that lists the file comes ahead of one that only imports it.
      const listing = projects.filter(({ config }) => config.files.has(name));
      for (const project of [...listing, ...projects]) {
        const file = project.compiler.program.getSourceFile(name) ?? byRealPath(project.compiler).get(name);
        if (file) return [project, file];
      }
    }
    return undefined;
  }

  /** Keys made under guessed options could differ from the project's, so a file that needs any must be in a project. */
  private checkStray(name: string, text: string): undefined {
    this.searched.add(name);
    const [nearest] = this.projectsNear(name);
    const compiler = /\b(import|require)\b/.test(text) ? nearest?.compile([name]) : undefined;
    const file = compiler?.program.getSourceFile(name);
    const result = file && analyseFile(compiler!, file);
    if (!/from\s*['"]typekey['"]/.test(text) && !result?.calls.size && !result?.failures.length) return undefined;
    const cure = nearest ? `Add it to "include" in ${shown(nearest.configPath)}.` : 'Create a tsconfig.json: npx typekey init';
    throw new BuildError(`typekey: no tsconfig includes ${shown(name)}, so its types are unknown. ${cure}`);
  }
}
