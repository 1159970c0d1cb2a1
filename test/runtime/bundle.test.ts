import * as fs from 'node:fs';
import * as path from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { Project, ROOT } from '../support/project';

const project = new Project({
  'package.json': { name: 'app', type: 'module' },
  'src/main.ts': `
    import { createInjector, injectable } from 'typekey';
    @injectable() class Engine {}
    @injectable() class Car { constructor(readonly engine: Engine) {} }
    console.log(createInjector().get<Car>().engine instanceof Engine);`,
});
beforeAll(() => expect(project.compile()).toEqual([]));

function bundle(more = '') {
  const stdin = { contents: `${project.read('out/main.js')}\n${more}`, resolveDir: project.root };
  const { outputFiles, metafile } = buildSync({ stdin, bundle: true, minify: true, format: 'esm', write: false, metafile: true });
  const inputs = Object.entries(Object.values(metafile.outputs)[0].inputs).filter(([, { bytesInOutput }]) => bytesInOutput);
  return {
    text: outputFiles[0].text,
    extensions: inputs.flatMap(([name]) => /extensions\/(.*)\.js/.exec(name)?.[1] ?? []).sort(),
  };
}

test('an extension is in a bundle only if it is imported', () => {
  expect(bundle().extensions).toEqual([]);
  expect(bundle(`export { intoSet } from 'typekey';`).extensions).toEqual(['collection-kinds', 'elements', 'sets', 'usage']);
  expect(bundle(`export { decorate } from 'typekey';`).extensions).toEqual(['decorate', 'usage', 'wrappers']);
  expect(bundle(`export * from 'typekey';`).extensions).toHaveLength(
    fs.readdirSync(path.join(ROOT, 'runtime/extensions')).length,
  );
});

test('a two-class program runs minified, and has not grown', () => {
  const { text } = bundle();
  expect(project.write({ 'bundle.js': text }).node('--disallow-code-generation-from-strings', 'bundle.js').output).toBe('true\n');
  expect(gzipSync(text, { level: 9 }).length).toBeLessThan(24_000);
});

test('the runtime has no eval, Proxy or import of Node', () => {
  expect(bundle(`export * from 'typekey';`).text).not.toMatch(/\beval\(|\bFunction\(|\bProxy\b|from"node:/);
});
