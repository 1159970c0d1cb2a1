import { init, leftFor, manifest, scriptsIn } from './run-init';

test("TypeScript is patched after each install, and Nest's own tsconfig gets the entry", () => {
  const files = init({
    ...manifest({ scripts: { build: 'nest build', prepare: 'husky' } }),
    'tsconfig.build.json': { include: ['src'] },
  });
  expect(scriptsIn(files)).toEqual({ build: 'nest build', prepare: 'husky && (ts-patch install -s || exit 0)' });
  expect(JSON.parse(files['nest-cli.json']).compilerOptions.plugins).toEqual(['typekey/transformer']);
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

test('a prepare script that would fail a production install is mended', () => {
  const files = init(manifest({ scripts: { build: 'nest build', prepare: 'ts-patch install -s' } }));
  expect(scriptsIn(files).prepare).toBe('(ts-patch install -s || exit 0)');
});

test('the Rspack builder gets the plugin, and needs no patch', () => {
  const files = init({
    ...manifest({ scripts: { build: 'nest build' } }),
    'nest-cli.json': { compilerOptions: { builder: 'rspack', plugins: ['typekey/transformer', 'other'] } },
  });
  expect(files['rspack.config.js']).toContain('plugins: [typekey(), ...options.plugins]');
  expect(JSON.parse(files['nest-cli.json']).compilerOptions.plugins).toEqual(['other']);
  expect([scriptsIn(files), leftFor(files, 'build')]).toEqual([{ build: 'nest build' }, []]);
});
