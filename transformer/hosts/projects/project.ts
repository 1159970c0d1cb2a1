import * as path from 'node:path';
import type * as ts from 'typescript';
import { Compiler, type TypeScript } from '../../analysis/compiler.js';
import { componentName, programName } from '../../analysis/component-names.js';
import { searchedFolders } from '../../analysis/discovery.js';
import { stampOf } from '../../analysis/disk.js';
import { spellingsOf } from '../../analysis/spellings.js';
import { BuildError } from '../../build-error.js';
import { Results } from '../../incremental/results.js';
import { type Options, entryIn, readOptions } from '../../options.js';
import { type Installed, installedTypeScript, loadTypeScript } from '../typescript.js';
import { parseComponent } from './components.js';
import { type Config, readConfig } from './config.js';
import { Inputs, changedAmong, watchedAmong } from './inputs.js';

/** A tsconfig and its program, for hosts that have no program of their own. Each is made when first needed. */
export class Project {
  /** The TypeScript that analyses it, and the one that it has installed. */
  readonly ts: TypeScript;
  readonly installed: Installed | undefined;
  /** All that the config and the program have been read from. */
  inputs = new Inputs();
  private current: { config?: Config; compiler?: Compiler; options?: Options } = {};
  /** The last program, if only the text of its files has changed since. The next one need not resolve their imports again. */
  private reusable: ts.Program | undefined;
  /** Parsed files, which outlive a program for as long as they and the options stay the same. */
  private readonly files = new Map<string, readonly [version: string, file: ts.SourceFile | undefined]>();
  private results: Results | undefined;
  private readonly adopted = new Set<string>();

  /** `bySource` reads referenced projects by their sources, as an editor does, so that they need not be built. */
  constructor(
    readonly configPath: string,
    private readonly bySource: boolean,
    private readonly openResults: () => Results = () => new Results(),
  ) {
    this.installed = installedTypeScript(path.dirname(configPath));
    this.ts = loadTypeScript(path.dirname(configPath));
  }

  get config(): Config {
    if (this.installed) this.inputs.add(`${this.installed.folder}/package.json`);
    return (this.current.config ??= readConfig(this.ts, this.configPath, this.inputs, !!this.installed?.native, this.bySource));
  }

  get options(): Options {
    if (this.current.options) return this.current.options;
    const { options, mistakes } = readOptions(entryIn(this.config.parsed.options));
    if (mistakes.length) throw new BuildError(`${this.configPath}: typekey(invalid-option): ${mistakes.join(' ')}`);
    return (this.current.options = options);
  }

  get compiler(): Compiler {
    return (this.current.compiler ??= this.compileAll());
  }

  /** The folders that `discover` has searched so far. */
  get searched(): string[] {
    return this.current.compiler ? searchedFolders(this.current.compiler) : [];
  }

  /** The files whose change could change what becomes of `file`. */
  inputsOf(file: ts.SourceFile): string[] {
    // Any file may give a structural key its name, or ask something new of a compiled injector.
    const isOpenToAll = this.compiler.compilesInjectors || spellingsOf(this.compiler, file).structural.length;
    const sources = isOpenToAll ? undefined : this.results!.sourcesOf(file.fileName);
    const isUnrelated = (name: string): boolean => {
      const own = this.compiler.program.getSourceFile(programName(name));
      return !!own && !!sources && !sources.has(own.fileName) && !name.endsWith('.json');
    };
    return watchedAmong([...this.inputs.stamps]).filter((name) => !isUnrelated(name));
  }

  /** Forgets the program if anything that it came from has changed, and tells whether it has. See `changedAmong` for `quickly`. */
  refresh(quickly = false): boolean {
    const changed = changedAmong(this.inputs.stamps, quickly);
    if (!changed.length) return false;
    const program = this.current.compiler?.program ?? this.reusable;
    const { config } = this.current;
    const stamps = changed.map((name) => [name, stampOf(name)] as const);
    // An editor may save a file by renaming another onto it, which changes the stamp of its folder too.
    const isMereEdit = ([name, stamp]: (typeof stamps)[number]): boolean =>
      stamp.startsWith('file')
        ? !!this.inputs.stamps.get(name) && !!program?.getSourceFile(programName(name)) && !name.endsWith('.json')
        : !!config?.hasSameEntries(name);
    const areMereEdits = stamps.every(isMereEdit);
    this.reusable = areMereEdits ? program : undefined;
    this.current = areMereEdits ? { config } : {};
    if (areMereEdits) for (const [name, stamp] of stamps) this.inputs.stamps.set(name, stamp);
    else this.inputs = new Inputs();
    return true;
  }

  /** Has the program take in a file that the tsconfig does not include. */
  adopt(name: string): void {
    this.adopted.add(name);
    this.current = { config: this.config };
  }

  /** The program of all the project's files, which uses the results of the one before. */
  compileAll(overrides?: ts.CompilerOptions): Compiler {
    const adopted = [...this.adopted].filter((name) => this.inputs.add(name));
    const compiler = this.compile([...this.config.parsed.fileNames, ...adopted], overrides, this.reusable);
    this.reusable = compiler.program;
    return (this.results ??= this.openResults()).attach(compiler);
  }

  /** A program of these files, under the project's options. */
  compile(rootNames: readonly string[], overrides?: ts.CompilerOptions, oldProgram?: ts.Program): Compiler {
    const { ts, inputs, files } = this;
    const { projectReferences, options: written } = this.config.parsed;
    // With no plugins, or a TypeScript that ts-patch has patched would run typekey a second time.
    const options = { ...written, ...overrides, plugins: [] };
    const optionsText = JSON.stringify(options);
    const plain = ts.createCompilerHost(options);
    const onDisk = (name: string): string => (this.bySource ? componentName(name, (each) => inputs.add(each)) : name);
    const host = {
      ...plain,
      ...inputs.hostOn(ts.sys),
      fileExists: (name: string) => inputs.add(onDisk(name)).startsWith('file'),
      getSourceFile(name: string, kind: ts.ScriptTarget | ts.CreateSourceFileOptions) {
        const version = `${inputs.add(onDisk(name))} ${typeof kind === 'object' && kind.impliedNodeFormat} ${optionsText}`;
        if (files.get(name)?.[0] !== version)
          files.set(name, [version, onDisk(name) === name ? plain.getSourceFile(name, kind) : parseComponent(ts, name, kind)]);
        return files.get(name)![1];
      },
      useSourceOfProjectReferenceRedirect: () => this.bySource,
      // As tsc does: the doc comments of TypeScript files are not needed, and take long to parse.
      jsDocParsingMode: ts.JSDocParsingMode?.ParseForTypeErrors,
    };
    plain.jsDocParsingMode = host.jsDocParsingMode;
    const program = ts.createProgram({ rootNames, options, projectReferences, host, oldProgram });
    return new Compiler(ts, program, readOptions(entryIn(written)).options, (name) => inputs.add(name));
  }
}
