import * as fs from 'node:fs';
import { PROGRAM, REFUSAL, service } from '../support/far-type';
import { CLI, Project, tsconfig } from '../support/project';

const SHOP = {
  'src/storage.ts': `import { type Named, Singleton, bind, forAll } from 'typekey';
export interface User { name: string }
export interface Order { total: number }
export interface Repo<T> { item?: T }
export class SqlRepo<T> { item?: T; constructor(dsn: Named<string, 'dsn'>) {} }
export const storage = [
  forAll(<T,>() => bind<Repo<T>>().to(SqlRepo<T>).in(Singleton)),
  bind<Repo<User>>().toValue({}),
  bind<Named<string, 'dsn'>>().toValue('app.db'),
];`,
  'src/app.ts': `import { type Provider, bind, createInjector } from 'typekey';
import { type Order, type Repo, type User, storage } from './storage.js';
interface Mailer { send(): void }
class Shop { constructor(users: Repo<User>, orders: Provider<Repo<Order>>, mailer: Mailer) {} }
createInjector([storage, bind(Shop)]);
throw new Error('never run');`,
  'src/other.ts': `import { type Module, createInjector } from 'typekey';
export const make = (more: Module, test: boolean) => createInjector([more, test && []]);`,
};
const shop = new Project(SHOP);

describe('check', () => {
  test('prints each problem with a frame, and what it could not follow', () => {
    const { status, output } = shop.node(CLI, 'check');
    expect(output).toMatchSnapshot();
    expect(status).toBe(1);
  });

  test('prints JSON', () => expect(JSON.parse(shop.node(CLI, 'check', '--json').stdout)).toMatchSnapshot());

  test('passes a sound project', () => {
    expect(new Project(PROGRAM).node(CLI, 'check')).toMatchObject({
      status: 0,
      output: '0 problems. 1 injector: 1 proved. 1 request: 1 proved.\n',
    });
  });
});

test.each(['Repo<User>', 'Repo< Order >', "Named<string, 'dsn'>", 'Mailer', 'Repo<Usr>'])('why %s', (key) => {
  expect(shop.node(CLI, 'why', key).output).toMatchSnapshot();
});

test('a request counts through an open scope or a function, and elements show as such', () => {
  const project = new Project({
    'src/main.ts': `import { RequestScope, createInjector, injectable, intoSet } from 'typekey';
      interface Rule {}
      @injectable() class Handler { constructor(rules: Rule[]) {} }
      @injectable() class Job {}
      const make = () => createInjector([intoSet<Rule>().toValue(1), intoSet<Rule>().toValue(2)]);
      const request = make().openScope(RequestScope);
      request.get<Handler>();
      make().get<Job>();`,
  });
  expect(project.node(CLI, 'graph').output).toMatchSnapshot();
  expect(project.node(CLI, 'why', 'Rule').output).toMatchSnapshot();
});

describe('a decorator, an alias and a helper', () => {
  const main = `import { bind, createInjector, decorate, intoSet } from 'typekey';
    interface Mailer { send(): void }
    interface Clock { now(): number }
    interface Check { name: string }
    type Checks = readonly Check[];
    class Retrying { constructor(inner: Mailer, clock: Clock) {} send() {} }
    class Shop { constructor(mailer: Mailer, checks: Checks) {} }
    const check = (name: string) => intoSet<Check>().toValue({ name });
    const rules = [bind<Mailer>().toValue({ send() {} }), bind(Shop),
      decorate<Mailer>().with(Retrying),
      check('disk')];\n`;
  const project = new Project({ 'src/main.ts': `${main}createInjector([rules, bind<Clock>().toValue({ now: Date.now })]);` });

  test.each(['why Mailer', 'why Checks', 'why Check', 'graph', 'graph -f mermaid'])('%s', (command) => {
    expect(project.node(CLI, ...command.split(' ')).output).toMatchSnapshot();
  });

  test('the path of a message', () => {
    expect(new Project({ 'src/main.ts': `${main}createInjector(rules);` }).compile()).toMatchSnapshot();
  });
});

test('--injector takes the place that check prints, from another folder too', () => {
  const project = new Project({
    'app/package.json': { name: 'inner' },
    'app/tsconfig.json': tsconfig(),
    ...Object.fromEntries(Object.entries(SHOP).map(([name, text]) => [`app/${name}`, text])),
  });
  const [place] = /\S*app\.ts:\d+:\d+/.exec(project.node(CLI, 'check', '-p', 'app').output)!;
  expect(project.node(CLI, 'graph', '-p', 'app', '--injector', place).output.match(/^Injector at .*/gm)).toEqual([
    'Injector at src/app.ts:5',
  ]);
});

test('a project in which typekey is not installed is refused', () => {
  const project = new Project(PROGRAM);
  fs.unlinkSync(project.path('node_modules/typekey'));
  expect(project.node(CLI, 'check')).toMatchObject({
    status: 1,
    output: expect.stringMatching(/^typekey: src\/\w+\.ts:1 imports typekey, which is not installed there/),
  });
});

describe('graph', () => {
  test.each(['tree', 'mermaid', 'dot', 'json'])('as %s', (format) => {
    expect(shop.node(CLI, 'graph', '--format', format, '--injector', 'src/app.ts').output).toMatchSnapshot();
  });

  test('keeps markup and quotes as text', () => {
    const project = new Project({
      'src/main.ts': `import { type Named, bind, createInjector } from 'typekey';
        createInjector(bind<Named<string, '"]</script><b>&'>>().toValue(''));`,
    });
    const print = (format: string) => project.node(CLI, 'graph', '-f', format).output;
    expect(print('mermaid')).toContain('n0["Named#60;string, #34;#92;#34;#93;#60;#47;script#62;#60;b#62;#38;#34;#62;"]');
    expect(print('dot')).toContain('[label="Named<string, \\"\\\\\\"]</script><b>&amp;\\">"]');
    expect(JSON.parse(print('json')).injectors[0].nodes[0].key).toBe('Named<string, "\\"]</script><b>&">');
    expect(print('html')).not.toContain('</script><b>');
  });
});

describe('build', () => {
  test('builds referenced projects first, with declarations', () => {
    const project = new Project({
      'tsconfig.json': { files: [], references: [{ path: 'app' }] },
      'app/tsconfig.json': tsconfig({ plugins: [], lib: ['ES2022', 'DOM'] }, { references: [{ path: '../base' }] }),
      'app/src/main.ts': `import { keyOf } from 'typekey'; import type { Base } from '../../base/src/index.js'; console.log(keyOf<Base>().name);`,
      'base/tsconfig.json': tsconfig({ composite: true }),
      'base/src/index.ts': 'export interface Base {}',
    });
    expect(project.node(CLI, 'build')).toMatchObject({ status: 0, output: '' });
    expect(project.node('app/out/main.js').output).toBe('Base\n');
  });

  test('fails on an error, and does not write the refused file', () => {
    const project = new Project({ ...PROGRAM, ...service('any') });
    expect(project.node(CLI, 'build', '-p', '.')).toMatchObject({ status: 1, output: expect.stringMatching(REFUSAL) });
    expect(fs.existsSync(project.path('out/service.js'))).toBe(false);
  });
});

test.each([
  [['check', '-p', 'nowhere'], 'typekey: there is no nowhere.'],
  [['graph', '-i', 'src/x.ts'], 'typekey: no injector is made at src/x.ts. There are these: src/app.ts:5, src/other.ts:2'],
  [['graph', '-f', 'png'], 'Allowed choices are tree, mermaid, dot, json, html'],
  [['graph', '-o', 'no/such/folder'], 'typekey: could not write the graph. ENOENT'],
])('%j is refused', (args, message) => {
  expect(shop.node(CLI, ...args)).toMatchObject({ status: 1, output: expect.stringContaining(message) });
});
