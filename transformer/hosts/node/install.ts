// Hooks into both of Node's module loaders, as soon as it runs.
import Module, { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { MessageChannel, isMainThread, parentPort, receiveMessageOnPort } from 'node:worker_threads';
import { compile, formatOf, needsCompiling, reportInputsTo, resolveSource } from './sources.js';
import { isBesideTsx } from './tsx.js';

interface CommonJsModule {
  _compile(code: string, file: string, format?: 'module'): void;
}

/** The parts of the CommonJS loader that every tool of this kind hooks into. */
interface CommonJsLoader {
  _extensions: Record<string, (module: CommonJsModule, file: string) => void>;
  _resolveFilename(
    specifier: string,
    parent?: { filename?: string } | null,
    isMain?: boolean,
    options?: { paths?: unknown },
  ): string;
}

type Hook = (subject: string, context: { conditions?: Iterable<string> }, next: (...args: any[]) => unknown) => unknown;

// This is the message by which Node's own loader tells `node --watch` of a file.
const watch = (paths: string[]): unknown => process.send?.({ 'watch:require': paths });

/** Has the hooks run on this thread. These hear of `require` too, which is left to the CommonJS loader's hooks below. */
function hookHere(registerHooks: (hooks: Record<string, Hook>) => unknown): (file: string) => unknown {
  const { load, required, resolve } = createRequire(__filename)('./hooks.js') as typeof import('./hooks.js');
  const forImports =
    (hook: Hook): Hook =>
    (subject, context, next) =>
      [...(context.conditions ?? [])].includes('import') ? hook(subject, context, next) : next(subject, context);
  registerHooks({ resolve: forImports(resolve as Hook), load: forImports(load) });
  return (file) => required.add(file);
}

function hookOnThread(): (file: string) => unknown {
  const { port1: toHooks, port2: data } = new MessageChannel();
  // Under `--require`, Node runs this file on the hooks' own thread too. Registering there ends the process without a word.
  if (isMainThread || parentPort) Module.register('./hooks.js', pathToFileURL(__filename), { data, transferList: [data] });
  toHooks.on('message', watch).unref();
  process.once('exit', () => {
    for (let next; (next = receiveMessageOnPort(toHooks));) watch(next.message as string[]);
  });
  return (file) => toHooks.postMessage(file);
}

process.setSourceMapsEnabled(true);
reportInputsTo(watch);
const { registerHooks } = Module as { registerHooks?: Parameters<typeof hookHere>[0] };
const noteRequired = registerHooks ? hookHere(registerHooks) : hookOnThread();

const loader = Module as unknown as CommonJsLoader;
const { _resolveFilename } = loader;
loader._resolveFilename = (specifier, parent, isMain, options) => {
  // If tsx is loaded later, it takes the extensions for itself.
  if (isBesideTsx) hookExtensions();
  // `require.resolve(name, { paths })` looks from other folders than its caller's.
  const source = options?.paths ? undefined : resolveSource(specifier, parent?.filename, ['node', 'require']);
  return _resolveFilename.call(loader, source ?? specifier, parent, isMain, options);
};

/** Runs a source for `require`, such that `import` gives the same instance of it. */
function loadSource(module: CommonJsModule, file: string): void {
  const isModule = formatOf(file) === 'module';
  if (isModule && process.features.require_module) {
    try {
      return module._compile(compile(file), file, 'module');
    } catch (error) {
      // Node 20 looks for the imports of a required ES module without the hooks, and fails before any code has run.
      if (
        !/^ERR_(MODULE_NOT_FOUND|UNKNOWN_FILE_EXTENSION|UNSUPPORTED_DIR_IMPORT|IMPORT_A)/.test(
          (error as NodeJS.ErrnoException)?.code ?? '',
        )
      )
        throw error;
    }
  }
  if (isModule) noteRequired(file);
  module._compile(compile(file, 'commonjs'), file);
}

const loadJavaScript = loader._extensions['.js']!;
const loadFile: typeof loadJavaScript = (module, file) =>
  needsCompiling(file) ? loadSource(module, file) : loadJavaScript(module, file);

function hookExtensions(): void {
  // Node hands the hook for `.js` each file whose extension has none of its own, such as `.cjs` and `.jsx`.
  for (const extension of ['.js', '.ts', '.tsx', '.cts', '.mts']) loader._extensions[extension] = loadFile;
}

hookExtensions();
