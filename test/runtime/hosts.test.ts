// The runtime in processes of its own: untransformed, loaded twice, and without what Node gives it.
import { Project } from '../support/project';

const project = new Project({
  'src/main.ts': `
import { InjectionError, RequestScope, bind, createInjector, inject, injectable, supply, type Provider } from 'typekey';
interface User { name: string }
@injectable() class Greeter { user = inject<User>(); }
async function main() {
  const rules = bind<User>().suppliedBy(RequestScope);
  const other = await import('typekey');
  const injector = other.createInjector(rules);
  const greeters = injector.get<Provider<Greeter>>();
  const ask = () => {
    try { return greeters.get().user.name; } catch (error) { return error instanceof InjectionError && error.problems[0].code; }
  };
  const scope = injector.openScope(other.RequestScope, supply<User>({ name: 'Ann' }));
  console.log(other.createInjector === createInjector, scope.run(ask), await scope.run(async () => (await 0, ask())), ask());
}
void main();`,
  'browser.js': 'delete process.getBuiltinModule;',
  'bare.js': `try { require('typekey').inject(); } catch (error) { console.log(error.message.split('\\n  ')[1]); }`,
  'vitest.js': `process.env.VITEST = 'true';`,
});
beforeAll(() => expect(project.compile()).toEqual([]));

test('the ESM and CommonJS builds share keys, rules, scopes, errors and the context', () => {
  expect(project.node('out/main.js').output).toBe('false Ann Ann out-of-scope\n');
});

test('with no AsyncLocalStorage, the current scope ends at an await', () => {
  expect(project.node('-r', './browser.js', 'out/main.js').output).toBe('false Ann out-of-scope out-of-scope\n');
});

test('untransformed code is told of the tool in use', () => {
  expect(project.node('bare.js').output).toContain('to plugins in tsconfig.json, and build with tspc;');
  expect(project.node('-r', './vitest.js', 'bare.js').output).toBe('Add the plugin typekey/vite to the Vitest config.\n');
});

test.each(['commonjs', 'module'])('a package that was not compiled, among %s that was, is named by its file', (type) => {
  const imports = type === 'module' ? `import { keyOf } from 'typekey';` : `const { keyOf } = require('typekey');`;
  const workspace = new Project({
    'package.json': { name: 'app', type },
    'stale/package.json': { name: 'stale', type, main: 'dist/index.js' },
    'stale/dist/index.js': `${imports}\nkeyOf();`,
    'src/main.ts': `import { keyOf } from 'typekey'; import 'stale'; keyOf<Date>();`,
  });
  expect(() => workspace.link('stale', workspace.path('stale')).run()).toThrow(
    /or is stale\. .* list that in "references"\.\n +The call is in .*stale.dist.index\.js\./,
  );
});
