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
  process(text: string, fileName: string, context: Context): { code: string; map: string };
}

/** jest makes a transformer for each test file, and a program is too costly to make as often. */
const workspaces = new Map<string | undefined, Workspace>();
/** What each file was when this process last handed it to jest. */
const served = new Map<string, { readonly stamp: string; readonly fingerprint: string; readonly workspace: Workspace }>();

/** Within one process, jest asks for a file again only once that file itself has changed. */
function checkServed(workspace: Workspace): void {
  for (const [fileName, { stamp, fingerprint, workspace: own }] of served) {
    if (own !== workspace || stampOf(fileName) !== stamp || workspace.unitOf(fileName)?.fingerprint === fingerprint) continue;
    throw new BuildError(
      `typekey: a type that ${fileName} uses has changed, and this jest process holds on to the old keys. Run jest again; with --watch, drop --runInBand.`,
    );
  }
}

const unchecked = new Set<Workspace>();

/** Called by jest. */
function createTransformer(options: HostOptions = {}): Transformer {
  let workspace: Workspace | undefined;
  const open = ({ config: { rootDir } }: Context): Workspace => {
    const tsconfig = options.tsconfig && path.resolve(rootDir, options.tsconfig.replace('<rootDir>', '.'));
    const opened = remember(workspaces, tsconfig, () => new Workspace({ ...options, tsconfig }));
    if (opened.refresh()) unchecked.add(opened);
    if (unchecked.has(opened)) checkServed(opened);
    unchecked.delete(opened);
    return opened;
  };
  const unitOf = (text: string, fileName: string, context: Context): Unit | undefined =>
    isSource(fileName) ? (workspace ??= open(context)).unitOf(fileName, text) : undefined;

  return {
    getCacheKey(text, fileName, context) {
      const unit = unitOf(text, fileName, context);
      if (unit) served.set(fileName, { stamp: stampOf(fileName), fingerprint: unit.fingerprint, workspace: workspace! });
      const { configString, instrument, supportsStaticESM } = context;
      const parts = [stampOf(__filename), text, fileName, configString, instrument, supportsStaticESM, unit?.fingerprint];
      return createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 32);
    },
    process(text, fileName, context) {
      const unit = unitOf(text, fileName, context);
      const specifiers = nameSources(fileName);
      return context.supportsStaticESM
        ? transpile({ fileName, text, unit, format: 'module' }, [specifiers])
        : transpile({ fileName, text, unit, format: 'commonjs' }, [specifiers, hoistMocks]);
    },
  };
}

export = { createTransformer };
