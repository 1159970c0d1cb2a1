import { CLI, Project } from '../../support/project';
import { init, leftFor, manifest } from './run-init';

test('Vite gets no config if only Vitest runs it, with configs of its own', () => {
  const files = init({
    ...manifest({ scripts: { test: 'vitest run' }, devDependencies: { vite: '8', vitest: '4' } }),
    'vitest.config.ts': 'export default {};',
  });
  expect(Object.keys(files).filter((name) => name.includes('.config.'))).toEqual(['vitest.config.ts']);
});

test("Nuxt's generated files are left alone, and its config is asked for", () => {
  const generated = JSON.stringify({ include: ['../src'] });
  const files = init({
    ...manifest({ scripts: { build: 'nuxt build', postinstall: 'nuxt prepare' }, dependencies: { nuxt: '4' } }),
    'tsconfig.json': { files: [], references: [{ path: './.nuxt/tsconfig.app.json' }] },
    '.nuxt/tsconfig.app.json': generated,
    'nuxt.config.ts': 'export default defineNuxtConfig({});',
  });
  expect(files['.nuxt/tsconfig.app.json']).toBe(generated);
  expect(leftFor(files, 'build')).toEqual([expect.stringMatching(/In nuxt\.config\.ts, .*vite: .*nitro: /)]);
  expect(leftFor(files, 'postinstall')).toEqual([]);
});

test.each([
  [{ extends: './.svelte-kit/tsconfig.json' }, 'npx svelte-kit sync'],
  [{ files: [], references: [{ path: './.nuxt/tsconfig.app.json' }] }, 'npx nuxt prepare'],
])('a tsconfig that the framework has yet to write is named with its command: %j', (config, command) => {
  expect(new Project({ 'tsconfig.json': config }).node(CLI, 'init')).toMatchObject({
    status: 1,
    output: expect.stringContaining(`Run this first: ${command}`),
  });
});
