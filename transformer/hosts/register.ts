// `node --import typekey/register src/main.ts`
import Module from 'node:module';
import { pathToFileURL } from 'node:url';
import { compile, resolveSource } from './node-hooks.js';

/** The parts of the CommonJS loader that every tool of this kind hooks into. */
interface CommonJsLoader {
  _extensions: Record<string, (module: { _compile(code: string, file: string): void }, file: string) => void>;
  _resolveFilename(specifier: string, parent: { filename?: string } | undefined, ...rest: unknown[]): string;
}

process.setSourceMapsEnabled(true);
Module.register('./node-hooks.js', pathToFileURL(__filename));

const loader = Module as unknown as CommonJsLoader;
const { _resolveFilename } = loader;
loader._resolveFilename = (specifier, parent, ...rest) =>
  _resolveFilename.call(loader, resolveSource(specifier, parent?.filename, ['node', 'require']) ?? specifier, parent, ...rest);
for (const extension of ['.ts', '.tsx', '.cts', '.mts']) {
  loader._extensions[extension] = (module, file) => module._compile(compile(file, 'commonjs'), file);
}
