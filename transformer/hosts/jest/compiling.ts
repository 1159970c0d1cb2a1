// Compiles a file for jest. A run that finds everything in its caches never loads this.
import { RUNTIME_PACKAGE } from '../../analysis/runtime-package.js';
import { digest } from '../../incremental/digest.js';
import { isSource } from '../file-names.js';
import { trackingOf } from '../mocks/tracking.js';
import type { Workspace } from '../projects/workspace.js';
import { transpile } from '../transpile.js';
import type { Context } from './context.js';
import { hoistMocks } from './hoisting.js';
import { followMocks, keepRuntimeReal } from './mocks.js';
import { nameSources } from './specifiers.js';

/** Changes whenever the code that jest gets for a file would, though the file itself has not. Throws the file's errors. */
export function fingerprintOf(workspace: Workspace, fileName: string, text?: string): string {
  const unit = workspace.unitOf(fileName, text);
  return digest(unit ? [unit.fingerprint, trackingOf(unit)] : workspace.nearestOptions(fileName));
}

/** An ES module's imports are mocked before any of its code could exempt typekey. The check shares a line, to keep the source map. */
function refuseMockedRuntime(code: string): string {
  const name = code.includes(`${RUNTIME_PACKAGE}/emitted`) ? RUNTIME_PACKAGE : 'typekey';
  const message = `typekey: jest's automock has replaced typekey itself. Add '/node_modules/${name}/' to unmockedModulePathPatterns.`;
  return code.replace(/^(__tk_*\.format)\(/m, `if ($1.mock) throw new Error(${JSON.stringify(message)}); $&`);
}

/** The JavaScript of a file. With no `workspace`, it is one of an installed package. */
export function compile(workspace: Workspace | undefined, fileName: string, text: string, context: Context): string {
  const unit = workspace?.unitOf(fileName, text);
  const specifiers = nameSources(fileName, context.config.moduleNameMapper ?? []);
  const options = unit?.compiler.options ?? workspace?.nearestOptions(fileName) ?? {};
  const source = { fileName, text, unit, options, tracksMocks: true };
  if (context.supportsStaticESM) {
    const code = transpile({ ...source, format: 'module' }, [specifiers]);
    return context.config.automock ? refuseMockedRuntime(code) : code;
  }
  const automocks = isSource(fileName) && (context.config.automock || /\b(enableAutomock|autoMockOn)\b/.test(text));
  const forMocks = [hoistMocks, followMocks, ...(automocks ? [keepRuntimeReal(fileName)] : [])];
  return transpile({ ...source, format: 'commonjs', onlyRequire: true }, [specifiers, ...forMocks]);
}
