// `node --import typekey/register src/main.ts`
import Module from 'node:module';
import { pathToFileURL } from 'node:url';
import { compile, needsCompiling, resolveSource } from './node-hooks.js';

/** The parts of the CommonJS loader that every tool of this kind hooks into. */
interface CommonJsLoader {
  _extensions: Record<string, (module: { _compile(code: string, file: string): void }, file: string) => void>;
  _resolveFilename(
    specifier: string,
    parent?: { filename?: string } | null,
    isMain?: boolean,
    options?: { paths?: unknown },
  ): string;
}

process.setSourceMapsEnabled(true);
Module.register('./node-hooks.js', pathToFileURL(__filename));

const loader = Module as unknown as CommonJsLoader;
const { _resolveFilename } = loader;
loader._resolveFilename = (specifier, parent, isMain, options) => {
  // `require.resolve(name, { paths })` looks from other folders than its caller's.
  const source = options?.paths ? undefined : resolveSource(specifier, parent?.filename, ['node', 'require']);
  return _resolveFilename.call(loader, source ?? specifier, parent, isMain, options);
};

// Node hands this hook each file whose extension has none of its own, such as `.cjs` and `.jsx`.
const loadJavaScript = loader._extensions['.js']!;
for (const extension of ['.js', '.ts', '.tsx', '.cts', '.mts']) {
  loader._extensions[extension] = (module, file) =>
    needsCompiling(file) ? module._compile(compile(file, 'commonjs'), file) : loadJavaScript(module, file);
}
