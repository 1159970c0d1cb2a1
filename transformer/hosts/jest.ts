// The transformer for jest: `transform: { '\\.tsx?$': 'typekey/jest' }`.
import { createHash } from 'node:crypto';
import * as path from 'node:path';
import { remember } from '../../runtime/maps.js';
import { BuildError } from '../diagnostics.js';
import type { HostOptions } from './host-options.js';
import { hoistMocks } from './jest-hoisting.js';
import { nameSources } from './jest-specifiers.js';
import { stampOf } from './projects/inputs.js';
import { type Unit, Workspace, isSource } from './projects/workspace.js';
import { transpile } from './transpile.js';

/** What jest tells a transformer, as far as it is used here. */
interface Context {
  readonly config: { readonly rootDir: string };
  readonly configString: string;
  readonly instrument: boolean;
  readonly supportsStaticESM: boolean;
}

interface Transformer {
  getCacheKey(text: string, fileName: string, context: Context): string;
  process(text: string, fileName: string, context: Context): { code: string };
}

/** jest makes a transformer for each test file, and a program is too costly to make as often. */
const workspaces = new Map<string | undefined, Workspace>();
/** What each file was when this process last handed it to jest. */
const served = new Map<string, { readonly stamp: string; readonly fingerprint: string; readonly workspace: Workspace }>();
let stale: string | undefined;

/** Catches up with the disk. Within one process, jest asks for a file again only once that file itself has changed. */
function refresh(): void {
  const changed = [...workspaces.values()].filter((workspace) => workspace.refresh());
  if (changed.length || stale) {
    const isStale = (fileName: string): boolean => {
      const { stamp, fingerprint, workspace } = served.get(fileName)!;
      return stampOf(fileName) === stamp && workspace.unitOf(fileName)?.fingerprint !== fingerprint;
    };
    // If a file now has errors, they are thrown from here, and again on each later call.
    stale = 'a file';
    stale = [...served.keys()].find(isStale);
  }
  if (!stale) return;
  throw new BuildError(
    `typekey: a type that ${stale} uses has changed, and this jest process holds on to the old keys. Run jest again; with --watch, drop --runInBand.`,
  );
}

/** Called by jest. */
function createTransformer(options: HostOptions = {}): Transformer {
  refresh();
  const workspaceOf = ({ config: { rootDir } }: Context): Workspace => {
    const tsconfig = options.tsconfig && path.resolve(rootDir, options.tsconfig.replace('<rootDir>', '.'));
    return remember(workspaces, tsconfig, () => new Workspace({ ...options, tsconfig }));
  };
  const unitOf = (text: string, fileName: string, context: Context): Unit | undefined =>
    isSource(fileName) ? workspaceOf(context).unitOf(fileName, text) : undefined;

  return {
    getCacheKey(text, fileName, context) {
      const unit = unitOf(text, fileName, context);
      if (unit)
        served.set(fileName, { stamp: stampOf(fileName), fingerprint: unit.fingerprint, workspace: workspaceOf(context) });
      const { configString, instrument, supportsStaticESM } = context;
      const parts = [stampOf(__filename), text, fileName, configString, instrument, supportsStaticESM, unit?.fingerprint];
      return createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 32);
    },
    process(text, fileName, context) {
      const unit = unitOf(text, fileName, context);
      const specifiers = nameSources(fileName);
      // jest reads the map at the end of the code. Given one apart, as text, it would leave coverage unmapped.
      const { code } = context.supportsStaticESM
        ? transpile({ fileName, text, unit, format: 'module' }, [specifiers])
        : transpile({ fileName, text, unit, format: 'commonjs' }, [specifiers, hoistMocks]);
      return { code };
    },
  };
}

export = { createTransformer };
