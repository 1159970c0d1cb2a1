import * as path from 'node:path';
import type * as ts from 'typescript';
import { Compiler, type TypeScript } from '../../analysis/compiler.js';
import { searchedFolders } from '../../analysis/discovery.js';
import { BuildError } from '../../diagnostics.js';
import { type Options, entryIn, readOptions } from '../../options.js';
import { type Installed, installedTypeScript, loadTypeScript } from '../typescript.js';
import { type Config, readConfig } from './config.js';
import { Inputs, areCurrent } from './inputs.js';

/** A tsconfig and its program, for hosts that have no program of their own. Each is made when first needed. */
export class Project {
  /** The TypeScript that analyses it, and the one that it has installed. */
  readonly ts: TypeScript;
  readonly installed: Installed | undefined;
  /** All that the config and the program have been read from. */
  inputs = new Inputs();
  private current: { config?: Config; compiler?: Compiler } = {};
  /** Parsed files, which outlive a program for as long as they and the options stay the same. */
  private readonly files = new Map<string, readonly [version: string, file: ts.SourceFile | undefined]>();

  /** `bySource` reads referenced projects by their sources, as an editor does, so that they need not be built. */
  constructor(
    readonly configPath: string,
    private readonly bySource: boolean,
  ) {
    this.installed = installedTypeScript(path.dirname(configPath));
    this.ts = loadTypeScript(path.dirname(configPath));
  }

  get config(): Config {
    return (this.current.config ??= readConfig(this.ts, this.configPath, this.inputs, !!this.installed?.native));
  }

  get options(): Options {
    const { options, mistakes } = readOptions(entryIn(this.config.parsed.options));
    if (mistakes.length) throw new BuildError(`${this.configPath}: typekey(invalid-option): ${mistakes.join(' ')}`);
    return options;
  }

  get compiler(): Compiler {
    return (this.current.compiler ??= this.compile(this.config.parsed.fileNames));
  }

  /** The folders that `discover` has searched so far. */
  get searched(): string[] {
    return this.current.compiler ? searchedFolders(this.current.compiler) : [];
  }

  /** Forgets the config and the program if anything that they came from has changed, and tells whether it has. */
  refresh(): boolean {
    if (areCurrent(this.inputs.stamps)) return false;
    this.inputs = new Inputs();
    this.current = {};
    return true;
  }

  /** A program of these files, under the project's options. */
  compile(rootNames: readonly string[], overrides?: ts.CompilerOptions): Compiler {
    const { ts, inputs, files } = this;
    const { projectReferences, options: written } = this.config.parsed;
    // With no plugins, or a TypeScript that ts-patch has patched would run typekey a second time.
    const options = { ...written, ...overrides, plugins: [] };
    const optionsText = JSON.stringify(options);
    const plain = ts.createCompilerHost(options);
    const host = {
      ...plain,
      fileExists: (name: string) => inputs.add(name).startsWith('file'),
      directoryExists: (name: string) => inputs.add(`${name}/`) !== '',
      getDirectories: (name: string) => (inputs.add(name), ts.sys.getDirectories(name)),
      readFile: (name: string) => (inputs.add(name), ts.sys.readFile(name)),
      getSourceFile(name: string, kind: ts.ScriptTarget | ts.CreateSourceFileOptions) {
        const version = `${inputs.add(name)} ${typeof kind === 'object' && kind.impliedNodeFormat} ${optionsText}`;
        if (files.get(name)?.[0] !== version) files.set(name, [version, plain.getSourceFile(name, kind)]);
        return files.get(name)![1];
      },
      useSourceOfProjectReferenceRedirect: () => this.bySource,
      // As tsc does: the doc comments of TypeScript files are not needed, and take long to parse.
      jsDocParsingMode: ts.JSDocParsingMode?.ParseForTypeErrors,
    };
    plain.jsDocParsingMode = host.jsDocParsingMode;
    return new Compiler(ts, ts.createProgram({ rootNames, options, projectReferences, host }), (name) => inputs.add(name));
  }
}
