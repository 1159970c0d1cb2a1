// What `init` finds in the working directory.
import * as fs from 'node:fs';
import type { TypeScript } from '../../analysis/compiler.js';
import { BuildError } from '../../build-error.js';
import { type Installed, installedTypeScript, loadTypeScript } from '../../hosts/typescript.js';
import { parseObject } from './json.js';

export interface Manifest {
  readonly type?: string;
  readonly scripts?: Record<string, string>;
  readonly dependencies?: Record<string, string>;
  readonly devDependencies?: Record<string, string>;
  readonly jest?: unknown;
}

export interface Survey {
  readonly ts: TypeScript;
  readonly installed: Installed;
  readonly manifest: Manifest;
  /** Whether package.json lists a package. */
  has(name: string): boolean;
  /** The config file of a tool, such as `vite.config.ts` for `vite`. */
  configOf(tool: string): string | undefined;
}

export function survey(): Survey {
  if (!fs.existsSync('package.json'))
    throw new BuildError('typekey: there is no package.json here. Run this in the root of a project.');
  const installed = installedTypeScript(process.cwd());
  if (!installed) throw new BuildError('typekey: TypeScript is not installed. Run: npm install --save-dev typescript@5.9');
  const ts = loadTypeScript(process.cwd());
  const manifest = parseObject<Manifest>(ts.sys.readFile('package.json')!);
  if (!manifest) throw new BuildError('typekey: package.json is not valid JSON. Nothing was changed.');
  const files = fs.readdirSync('.').sort();
  return {
    ts,
    installed,
    manifest,
    has: (name) => name in { ...manifest.dependencies, ...manifest.devDependencies },
    configOf: (tool) => files.find((file) => new RegExp(`^${tool}\\.config\\.([cm]?[jt]s|json)$`).test(file)),
  };
}
