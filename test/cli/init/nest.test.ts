import { init, leftFor, manifest, scriptsIn } from './run-init';

test("TypeScript is patched after each install, and Nest's own tsconfig gets the entry", () => {
  const files = init({
    ...manifest({ scripts: { build: 'nest build', prepare: 'husky' } }),
    'tsconfig.build.json': { include: ['src'] },
  });
  expect(scriptsIn(files)).toEqual({ build: 'nest build', prepare: 'husky && ts-patch install -s' });
  expect(JSON.parse(files['package.json']).devDependencies).toHaveProperty('ts-patch');
  expect(files['tsconfig.build.json']).toContain('typekey/transformer');
  expect(leftFor(files, 'build')).toEqual([]);
});

test('a builder in nest-cli.json that skips the transformer is named', () => {
  const files = init({
    ...manifest({ scripts: { build: 'nest build' } }),
    'nest-cli.json': { compilerOptions: { builder: { type: 'swc' } } },
  });
  expect(scriptsIn(files)).toEqual({ build: 'nest build' });
  expect(leftFor(files, 'build')).toEqual([expect.stringContaining("Nest's swc builder")]);
});
