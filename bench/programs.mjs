// Writes the programs of the benchmark to disk, and compiles them.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';

const require = createRequire(import.meta.url);
export const TSPC = require.resolve('ts-patch/bin/tspc.js');
export const PLUGIN = { transform: 'typekey/transformer', transformProgram: true };
export const COMPILING = { ...PLUGIN, checkGraph: 'strict', compile: true };
// Without class fields, a constructor is the same code whichever library it is written for.
export const OPTIONS = {
  strict: true,
  target: 'ES2022',
  module: 'Node16',
  useDefineForClassFields: false,
  types: [],
  skipLibCheck: true,
};

/** A new folder of this name, with these files. An object is written as JSON. */
export function folderWith(name, files) {
  const folder = path.join(import.meta.dirname, name);
  fs.rmSync(folder, { recursive: true, force: true });
  for (const [file, content] of Object.entries({ 'package.json': { name: 'app', type: 'module' }, ...files })) {
    fs.mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
    fs.writeFileSync(path.join(folder, file), typeof content === 'string' ? content : JSON.stringify(content));
  }
  return folder;
}

const named = (sources, extension, change = (text) => text) =>
  Object.fromEntries(sources.map((text, index) => [`${index}${extension}`, change(text)]));

function withDeepkit(text) {
  const load = createRequire(path.join(import.meta.dirname, 'deepkit/package.json'));
  const { ReflectionTransformer } = load('@deepkit/type-compiler');
  const transformers = { before: [(context) => new ReflectionTransformer(context).withReflection({ reflection: 'default' })] };
  return load('typescript').transpileModule(text, { compilerOptions: { ...OPTIONS, module: 'ES2022' }, transformers }).outputText;
}

/** Gives the path of each source's JavaScript. */
export function compile(name, sources, compiler) {
  // What a compiled injector has depends on its whole project, so each program is one.
  if (compiler === 'compiled' && sources.length > 1)
    return sources.flatMap((each, index) => compile(`${name}-${index}`, [each], compiler));
  const plugin = { typekey: PLUGIN, compiled: COMPILING }[compiler];
  const folder = plugin
    ? folderWith(`out/${name}`, {
        ...named(sources, '.ts'),
        'tsconfig.json': { compilerOptions: { ...OPTIONS, plugins: [plugin] } },
      })
    : compiler === 'deepkit'
      ? folderWith(`deepkit/out/${name}`, named(sources, '.js', withDeepkit))
      : folderWith(`out/${name}`, named(sources, '.js'));
  if (plugin) execFileSync(process.execPath, [TSPC], { cwd: folder, stdio: 'inherit' });
  return sources.map((_, index) => path.join(folder, `${index}.js`));
}
