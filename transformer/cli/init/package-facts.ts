// Reads what `init` needs to know about the package in the working directory: its tools, scripts and config files.
import * as fs from 'node:fs';
import * as path from 'node:path';
import type { TypeScript } from '../../analysis/compiler.js';
import { BuildError } from '../../build-error.js';
import { type Installed, installedTypeScript, loadTypeScript } from '../../hosts/typescript.js';
import { type Command, commandsOf } from './commands.js';
import { parseObject } from './json.js';

export interface Manifest {
  readonly type?: string;
  readonly scripts?: Record<string, string>;
  readonly dependencies?: Record<string, string>;
  readonly devDependencies?: Record<string, string>;
  readonly jest?: unknown;
  readonly babel?: unknown;
}

export interface PackageFacts {
  readonly ts: TypeScript;
  readonly installed: Installed;
  readonly manifest: Manifest;
  /** What the scripts ran before `init` changed them. */
  readonly commands: readonly Command[];
  /** Whether package.json lists a package. */
  has(name: string): boolean;
  /** The config file of a tool, such as `vite.config.ts` for `vite`. */
  configOf(tool: string, folder?: string): string | undefined;
}

/** The extensions of config files, in the order in which Vite tries them. */
const EXTENSIONS = ['js', 'mjs', 'ts', 'cjs', 'mts', 'cts', 'json'];

/** Whether there is a file at a path, which may be any word of a script. */
export const isFile = (file: string): boolean => fs.existsSync(file) && fs.statSync(file).isFile();

/** The text of a file, which is empty if there is none. */
export const textOf = (file: string): string => (isFile(file) ? fs.readFileSync(file, 'utf8') : '');

/** The path of a file that a command names, from the working directory. */
export const pathIn = ({ folder }: Command, file: string): string => path.relative('.', path.resolve(folder, file)) || '.';

/** The major version of a package that is installed here, or else the one to which package.json holds it. */
export function majorVersionOf({ manifest }: PackageFacts, name: string): number {
  const installed = parseObject<{ version?: string }>(textOf(`node_modules/${name}/package.json`))?.version;
  const range = installed ?? { ...manifest.dependencies, ...manifest.devDependencies }[name] ?? '';
  return Number(/^[~^]?(\d+)[\w.-]*$/.exec(range)?.[1] ?? Infinity);
}

/** Throws if there is no package here, or no TypeScript. */
export function readPackageFacts(): PackageFacts {
  if (!fs.existsSync('package.json'))
    throw new BuildError('typekey: there is no package.json here. Run this in the root of a project.');
  const installed = installedTypeScript(process.cwd());
  if (!installed) throw new BuildError('typekey: TypeScript is not installed. Run: npm install --save-dev typescript@5.9');
  const ts = loadTypeScript(process.cwd());
  const manifest = parseObject<Manifest>(ts.sys.readFile('package.json')!);
  if (!manifest) throw new BuildError('typekey: package.json is not valid JSON. Nothing was changed.');
  return {
    ts,
    installed,
    manifest,
    commands: commandsOf(manifest.scripts ?? {}),
    has: (name) => name in { ...manifest.dependencies, ...manifest.devDependencies },
    configOf: (tool, folder = '.') => EXTENSIONS.map((each) => path.join(folder, `${tool}.config.${each}`)).find(isFile),
  };
}
