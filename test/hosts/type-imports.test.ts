// The option `loadTypeImports`, and the warning of a browser's bundle where it is not set.
import { PLUGIN, Project } from '../support/project';

const marked = (name: string, members = '') =>
  `import { injectable } from 'typekey';\nconsole.log('${name} runs');\n@injectable() export class ${name} { ${members} }`;

const off = (files: object, checkGraph: boolean | string = 'strict') =>
  new Project({ 'src/secret.ts': marked('Secret'), ...files }, { plugins: [{ ...PLUGIN, checkGraph, loadTypeImports: false }] });

const asking = (imports: string, request = 'createInjector().get<Secret>()') => ({
  'src/main.ts': `import { createInjector } from 'typekey';\n${imports}\nconsole.log(${request});`,
});
const TYPE_IMPORT = `import type { Secret } from './secret.js';`;
const CURE = 'Secret is named only as a type, and loadTypeImports is off, so its module has not run. Import it as a value';

describe('with the option off', () => {
  test.each([
    TYPE_IMPORT,
    `import { type Secret } from './secret.js';`,
    `import { Secret } from './types.js';`,
    `import { Alias as Secret } from './types.js';`,
  ])('the build refuses %s, and so does the program', (imports) => {
    const files = {
      ...asking(imports),
      'src/types.ts': `import { Secret } from './secret.js'; export type { Secret }; export type Alias = Secret;`,
    };
    expect(off(files, true).compile()).toEqual([expect.stringMatching(`^src/main.ts:3 typekey.missing-binding[^]*${CURE}`)]);
    expect(() => off(files, false).run()).toThrow(CURE);
  });

  test.each([
    `import { Secret } from './secret.js';`,
    `import { Secret } from './barrel.js';`,
    `import * as all from './barrel.js'; type Secret = all.Secret;`,
    `${TYPE_IMPORT} import './barrel.js';`,
  ])('%s loads the class', (imports) => {
    expect(off({ ...asking(imports), 'src/barrel.ts': `export * from './secret.js';` }).run()).toEqual([
      'Secret runs',
      'Secret {}',
    ]);
  });

  test('an optional dependency is absent, and what it needs is not asked for', () => {
    const project = off({
      'src/secret.ts': `interface Db { query(): void }\n${marked('Secret', 'constructor(readonly db: Db) {}')}`,
      'src/cart.ts': `${TYPE_IMPORT}\n${marked('Cart', 'constructor(readonly secret?: Secret) {}')}`,
      ...asking(`import { Cart } from './cart.js';`, 'createInjector().get<Cart>()'),
    });
    expect(project.run()).toEqual(['Cart runs', 'Cart { secret: undefined }']);
  });

  test('a class that the rules load may be named as a type anywhere', () => {
    const project = off({
      'src/rules.ts': `import { bind } from 'typekey'; import { Secret } from './secret.js'; export const rules = [bind<object>().to(Secret)];`,
      'src/cart.ts': `${TYPE_IMPORT}\n${marked('Cart', 'constructor(readonly secret: Secret) {}')}`,
      ...asking(`import { Cart } from './cart.js'; import { rules } from './rules.js';`, 'createInjector(rules).get<Cart>()'),
    });
    expect(project.run().at(-1)).toBe('Cart { secret: Secret {} }');
  });

  test('each file that names the type is judged by what it loads itself, through a helper too', () => {
    const asker = (imports: string) =>
      `import { injector, use } from './di.js';\n${imports}\ninjector.get<Secret>();\nuse<Secret>();`;
    const project = off({
      'src/di.ts': `import { type Reified, createInjector } from 'typekey';
        export const injector = createInjector();
        export const use = <T>(key?: Reified<T>) => injector.get(key);`,
      'src/server.ts': asker(`import { Secret } from './secret.js';`),
      'src/client.ts': asker(TYPE_IMPORT),
    });
    expect(project.compile().map((each) => each.split(':').slice(0, 2).join(':'))).toEqual([
      'src/client.ts:3 typekey(missing-binding)',
      'src/client.ts:4 typekey(missing-binding)',
    ]);
  });

  test("an ImplementedBy's target is not loaded either", () => {
    const files = {
      'src/vault.ts': `import type { ImplementedBy } from 'typekey'; ${TYPE_IMPORT} export interface Vault extends ImplementedBy<Secret> {}`,
      ...asking(`import type { Vault } from './vault.js';`, 'createInjector().get<Vault>()'),
    };
    expect(off(files).compile()).toEqual([expect.stringContaining(CURE)]);
    const loading = asking(`import type { Vault } from './vault.js'; import './secret.js';`, 'createInjector().get<Vault>()');
    expect(off({ ...files, ...loading }).run()).toEqual(['Secret runs', 'Secret {}']);
  });
});

test('a value that is not true or false is refused', () => {
  expect(new Project({}, { plugins: [{ ...PLUGIN, loadTypeImports: 'no' }] }).compile()).toEqual([
    'typekey(invalid-option): The option "loadTypeImports" must be true or false, not "no".',
  ]);
});

test.each([
  ['browser', undefined, true, true],
  ['browser', true, false, true],
  ['browser', false, false, false],
  ['node', undefined, false, true],
])('a bundle for %s, with the option %s: warns %s, has the module %s', (platform, loadTypeImports, warns, hasModule) => {
  const files = {
    'src/secret.ts': marked('Secret'),
    ...asking(TYPE_IMPORT, 'createInjector().get<Secret | undefined>()'),
    'build.js': `require('esbuild').build({
      entryPoints: ['src/main.ts'], bundle: true, platform: '${platform}', outdir: 'out', plugins: [require('typekey/esbuild')()],
    });`,
  };
  const project = new Project(files, { plugins: [{ ...PLUGIN, loadTypeImports }] }).link('esbuild');
  const warning = /^src\/main\.ts\(2,15\): warning .*typekey\(loads-type-import\): Secret .* puts src\/secret\.ts in the browser/;
  expect(project.node('build.js')).toMatchObject({ status: 0, output: warns ? expect.stringMatching(warning) : '' });
  expect(project.read('out/main.js').includes('Secret runs')).toBe(hasModule);
});
