// Small projects on disk, with the built package installed, compiled by the real compiler.
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import * as os from 'node:os';
import * as path from 'node:path';
import typekey from 'typekey/transformer';
import ts from 'typescript';
import { ENV } from './processes';

export const ROOT = path.resolve(__dirname, '../..');
export const CLI = path.join(ROOT, 'dist/transformer/cli/main.js');
export const PLUGIN = { transform: 'typekey/transformer', transformProgram: true };

/** An object is written as JSON. */
export type Files = Record<string, string | Buffer | object>;

export const tsconfig = (compilerOptions: object = {}, rest: object = {}) => ({
  compilerOptions: {
    strict: true,
    target: 'ES2022',
    module: 'Node16',
    lib: ['ES2022', 'ESNext.Disposable'],
    types: [],
    skipLibCheck: true,
    rootDir: 'src',
    outDir: 'out',
    plugins: [PLUGIN],
    ...compilerOptions,
  },
  include: ['src'],
  ...rest,
});

export function writeFiles(root: string, files: Files) {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(
      path.join(root, name),
      typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content),
    );
  }
}

const folders: string[] = [];
afterAll(() => folders.forEach((folder) => fs.rmSync(folder, { recursive: true, force: true })));

/** The standard library and typekey's own declarations take longer to parse than all else in a test. */
const libraries = new Map<string, ts.SourceFile | undefined>();

export class Project {
  readonly root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'typekey test ')));

  constructor(files: Files = {}, compilerOptions: object = {}) {
    folders.push(this.root);
    this.link('typekey', ROOT).link('typescript');
    this.write({
      'package.json': { name: 'app' },
      'tsconfig.json': tsconfig(compilerOptions),
      'src/console.d.ts': 'declare var console: { log(...values: unknown[]): void };',
      ...files,
    });
  }

  path(name: string) {
    return path.join(this.root, name);
  }

  /** Installs a package as a symbolic link; by default, to the copy that this repository has. */
  link(name: string, target = path.join(ROOT, 'node_modules', name)) {
    const link = this.path(`node_modules/${name}`);
    fs.mkdirSync(path.dirname(link), { recursive: true });
    fs.symlinkSync(target, link, 'junction');
    return this;
  }

  write(files: Files) {
    writeFiles(this.root, files);
    return this;
  }

  read(name: string) {
    return fs.readFileSync(this.path(name), 'utf8');
  }

  /** The program of a tsconfig, with the plugin applied as ts-patch applies it, if the tsconfig names it. */
  program(config = 'tsconfig.json') {
    const parsed = ts.getParsedCommandLineOfConfigFile(this.path(config), undefined, ts.sys as never)!;
    const host = ts.createCompilerHost(parsed.options);
    const { getSourceFile } = host;
    host.getSourceFile = (name, ...rest) => {
      if (![host.getDefaultLibLocation!(), path.join(ROOT, 'dist')].some((each) => name.startsWith(each)))
        return getSourceFile(name, ...rest);
      if (!libraries.has(name)) libraries.set(name, getSourceFile(name, ...rest));
      return libraries.get(name);
    };
    const program = ts.createProgram({ ...parsed, rootNames: parsed.fileNames, host });
    const [entry] = (parsed.options.plugins ?? []) as unknown as Record<string, unknown>[];
    return entry ? typekey(program, host, entry, { ts }) : program;
  }

  /** Emits, and gives each error as `src/main.ts:3 message`. */
  compile(config?: string) {
    const program = this.program(config);
    const diagnostics = [...ts.getPreEmitDiagnostics(program), ...program.emit().diagnostics];
    return diagnostics.map(({ file, start, messageText }) => {
      const place = file
        ? `${path.relative(this.root, file.fileName)}:${file.getLineAndCharacterOfPosition(start!).line + 1} `
        : '';
      return place + ts.flattenDiagnosticMessageText(messageText, '\n');
    });
  }

  /** Runs Node in the project's folder. */
  node(...args: string[]) {
    const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: this.root, env: ENV, encoding: 'utf8' });
    return { status, stdout, output: stdout + stderr };
  }

  /** Compiles, which must give no errors, and gives the lines that the program prints. */
  run(main = 'out/main.js') {
    expect(this.compile()).toEqual([]);
    const { status, stdout, output } = this.node(main);
    if (status !== 0) throw new Error(output);
    return stdout.trimEnd().split('\n');
  }
}
