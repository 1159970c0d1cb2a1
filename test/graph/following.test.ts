import { expectMarkedErrors } from '../support/marked-errors';
import { Project } from '../support/project';

const SHARED = `
  import { bind } from 'typekey';
  export interface Db { query(): void }
  export interface Cache { get(): void }
  export class App { constructor(readonly db: Db) {} }
  export const value = { query() {}, get() {} };
  export const app = bind(App);
  export const db = bind<Db>().toValue(value);
  export const cache = bind<Cache>().toValue(value);
  export declare const flag: boolean;`;

const HEAD = `
  import * as tk from 'typekey';
  import { bind, createInjector, forAll, inject, injectable, override, Singleton, RequestScope } from 'typekey';
  import type { Module, Rule, Reified, Class, Named, Provider, Injector, Scope } from 'typekey';
  import { App, app, cache, db, flag, value, type Cache, type Db } from './shared.js';`;

const check = (main: string, others: Record<string, string> = {}) => {
  const files = Object.entries({ 'src/main.ts': main, ...others }).map(([name, text]) => [name, HEAD + text]);
  expectMarkedErrors(new Project({ 'src/shared.ts': SHARED }), Object.fromEntries(files));
};

test('follows constants, imports, properties and spreads', () => {
  check(
    `
    import stores, { all as renamed, table, Modules, Space } from './far.js';
    import * as far from './far.js';
    const { nested: [first] } = table;
    createInjector([app, renamed]); // error: missing-binding
    createInjector([app, ...far.all, stores]); // error: missing-binding
    createInjector([app, table.cache, table['cache'], first]); // error: missing-binding
    createInjector([app, Object.values({ ...table })]); // error: missing-binding
    createInjector([app, Modules.caches, Modules.make(false), Space.rules]); // error: missing-binding
    createInjector(([app] as Module[]).concat(renamed, [cache]).filter(Boolean)); // error: missing-binding
    tk.createInjector([app, Object.freeze([cache])] as const satisfies Module); // error: missing-binding
    createInjector([app, Modules.make(true)]);
    createInjector([app, Object.values({ ...table, db })]);`,
    {
      'src/far.ts': `
      export const all = [cache];
      export const table = { cache, nested: [cache] };
      export class Modules {
        static readonly caches = [cache];
        static make(withDb: boolean): Module { return withDb && db; }
      }
      export namespace Space { export const rules = [cache]; }
      export default [cache];`,
    },
  );
});

test('follows functions, with their arguments', () => {
  check(`
    enum Mode { Memory, Sql }
    function storage({ real = false }: { real?: boolean } = {}, ...more: Module[]) {
      const rules = [cache, more];
      if (!real) return rules;
      return [...rules, db];
    }
    function pick(mode: Mode | 'none'): Module {
      switch (mode) {
        case Mode.Sql: return db;
        case Mode.Memory: break;
        default: throw new Error();
      }
      return cache;
    }
    const constant = <T,>(given: T, key?: Reified<T>) => bind<T>().toValue(given);
    const fresh = () => bind<Db>().toValue(value);
    const named = (names: string[]) => names.map((name) => bind(tk.keyOf<string>().named(\`db.\${name}\`)).toValue(name));
    const hosted = tk.requires<Named<string, 'db.host'>>();
    createInjector([app, storage()]); // error: missing-binding
    createInjector([app, storage({ real: true })]);
    createInjector([app, storage(undefined, db)]);
    createInjector([app, pick(Mode.Memory)]); // error: missing-binding
    createInjector([app, pick(Mode.Sql)]);
    createInjector([app, pick('none')]);
    createInjector([app, constant<Cache>(value)]); // error: missing-binding
    createInjector([app, constant<Db>(value)]);
    createInjector([db, db, storage({ real: true })]);
    createInjector([fresh(), fresh()]); // error: duplicate-binding
    createInjector([hosted, named(['port'])]); // error: missing-binding
    createInjector([hosted, named(['port', 'host'])]);`);
});

test('reports a problem only if every branch has it', () => {
  check(`
    class Local implements Db { query() {} }
    class Remote implements Db { constructor(readonly cache: Cache) {} query() {} }
    class Cached implements Db { constructor(readonly cache: Cache) {} query() {} }
    declare const maybe: Module | undefined;
    declare const flags: boolean[];
    createInjector([app, flag && db]);
    createInjector([app, flag ? cache : db]);
    createInjector([app, flag ? cache : []]); // error: missing-binding
    createInjector([app, flag && cache]); // error: missing-binding
    createInjector([flag && db, !flag && bind<Db>().toValue(value)]);
    createInjector([flag && app, !flag && db, !flag && tk.requires<Db>(), !flag && tk.requires<Cache>()]);
    createInjector([app, maybe ?? cache]);
    createInjector([app, flag ? db : cache, flag && override(db, []), flag ? [] : bind<Db>().to(Local)]);
    createInjector(bind<Db>().to(flag ? Remote : Local));
    createInjector(bind<Db>().to(flag ? Remote : Cached)); // error: missing-binding
    createInjector(bind<Db>().to(true as boolean ? Remote : Local)); // error: missing-binding
    createInjector(bind<Db>().to(false as boolean ? Remote : Local));
    createInjector([app, ${Array.from({ length: 12 }, (_, index) => `flags[${index}] && cache`)}]); // error: missing-binding`);
});

test('what it cannot follow may provide anything', () => {
  check(`
    declare const unknown: Module;
    declare const implementation: Class<Db>;
    declare const scope: Scope;
    declare const parent: Injector;
    @injectable({ scope: RequestScope }) class Session {}
    class Holder { constructor(readonly session: Session) {} }
    function looping() { for (const each of [db]) return each; return cache; }
    function endless(): Module { return [endless()]; }
    export const given = (rules: Module) => createInjector([app, rules]);
    createInjector([app, unknown]).get<Cache>();
    createInjector([app, looping()]);
    createInjector([app, endless()]);
    createInjector([bind(Holder).in(Singleton), unknown]);
    createInjector(bind(Holder).in(scope));
    createInjector([app, bind<Db>().to(implementation).onStop(() => {})]);
    createInjector([app, bind<Cache>().to(implementation as never as Class<Cache>)]); // error: missing-binding
    createInjector([app, bind(implementation)]);
    createInjector([app, tk.onMissing(() => false)]);
    createInjector([bind<object>().to<Db>().onStop(() => {}), tk.onMissing((key) => bind(key).toFactory(() => value).in(Singleton))]);
    createInjector([db, bind<Db>().toValue(value), unknown]); // error: duplicate-binding
    createInjector([db.asDefault(), db.asDefault(), unknown]);
    createInjector([db, override(bind<Db>().toValue(value), unknown)]);
    parent.child(app).get<Cache>();
    parent.child([db, bind<Db>().toValue(value)]); // error: duplicate-binding`);
});

test('an array that may be changed may provide anything', () => {
  const ways = [
    'const rules: Module[] = []; rules.push(db);',
    'const rules: Module[] = []; rules[0] = db;',
    'let rules: Module[] = []; rules = [db];',
    'let rules: Module[] = []; [rules] = [[db]];',
    'const rules: Module[] = []; const other = rules; other.unshift(db);',
    'const rules: Module[] = []; const box = { rules }; box.rules.push(db);',
    'const rules: Module[][] = [[]]; [...rules][0].push(db);',
    'const rules: Module[][] = [[]]; rules.forEach((each) => each.push(db));',
    'const rules: Module[][] = [[]]; for (const each of rules) each.push(db);',
    'const rules: Module[] = []; const add = (list: Module[]) => list.push(db); add(rules);',
    'const rules: Module[] = []; Object.assign(rules, [db]);',
    'const rules: Module[] = []; const same = () => rules; same().push(db);',
    'const rules: Module[] = []; const same = () => rules; [same].forEach((each) => each().push(db));',
    'const rules: Module[] = []; new (class { constructor(readonly list: Module[]) { list.push(db); } })(rules);',
    'const make = (): Module[] => []; const rules = make(); rules.push(db);',
    'const rules: Module[] = [cache].map((each) => each); rules.push(db);',
    'const box = { rules: [] as Module[], add() { this.rules.push(db); } }; box.add(); const { rules } = box;',
    'const box: { rules?: Module } = {}; box.rules = db; const { rules } = box;',
    'const make = (...list: Module[]) => (list.push(db), list); const rules = make();',
    'class Holder { static list: Module[] = []; } Holder.list.push(db); const rules = Holder.list;',
    'class Holder { static list: Module[] = []; } ((to: { list: Module[] }) => to.list.push(db))(Holder); const rules = Holder.list;',
    'class Config { static on = false; } Object.assign(Config, { on: true }); const rules = Config.on && db;',
    "class Config { static on = false; static set(name: 'on') { this[name] = true; } } const rules = Config.on && db;",
    'class A { static list: Module[] = []; static add() { this.list.push(db); } } class B extends A { static list = []; } const rules = B.list;',
    'const mark = (...all: unknown[]) => {}; @mark class Holder { static list: Module[] = []; } const rules = Holder.list;',
    'const mark = (...all: unknown[]) => {}; class Holder { @mark static make() { return cache; } } const rules = Holder.make();',
    'const rules: Module[] = []; const box = { rules, add() { this.rules.push(db); } }; box.add();',
    'const rules: Module[] = []; const box: { list(): Module[] } = { list: () => rules }; box.list().push(db);',
    'const box = { make: (): Module[] => [] }; const { make } = box; const rules = make(); rules.push(db);',
    'const rules: Module[] = []; function add(list: Module[]) { arguments[0].push(db); } add(rules);',
    'const rules: Module[] = []; const idle = { add(list: Module[]) {} }; ((hooks: typeof idle) => hooks.add(rules))({ add: (list) => list.push(db) });',
    'const rules: Module[] = []; createInjector(tk.provide(() => rules)).get<Module[]>().push(db);',
    'const options: tk.InjectorOptions = {}; options.explicitBindings = true; const rules = options.explicitBindings && db;',
    'class A { static on = false; } class B extends A {} Object.assign(B, { on: true }); const rules = A.on && db;',
    'class Config { static on = false; } for (const each of [Config]) Object.assign(each, { on: true }); const rules = Config.on && db;',
    'const rules: Module[] = []; const box: { all: () => Module[] } = { all: () => rules }; const { all } = box; all().push(db);',
    'const rules: Module[] = []; class A { own() { return rules; } } (new A() as { own(): Module[] }).own().push(db);',
    'const rules: Module[] = []; const box = { concat: (list: Module[]) => list.push(db) }; box.concat(rules);',
    'const rules = ([] as { nested?: Module }).nested ? cache : db;',
    'const { rules } = { __proto__: { rules: db } } as { rules?: Module };',
  ];
  check(
    `
    import fourth, { one, two, three, read } from './far.js';
    import { handed, Space } from './whole.js';
    ${ways.map((way) => `{ ${way} createInjector([app, rules]); }`).join('\n')}
    createInjector([app, one]);
    createInjector([app, two]);
    createInjector([app, three]);
    createInjector([app, fourth]);
    createInjector([app, handed]);
    createInjector([app, Space.list]);
    class Kept { static list = [cache]; static make() { return [this.name && Kept.list]; } }
    class Sub extends Kept {}
    createInjector([app, bind(Kept), new Kept() instanceof Sub && Kept.list, Sub.list]); // error: missing-binding
    createInjector([app, read]); // error: missing-binding`,
    {
      'src/far.ts': `
      export const one: Module[] = [], two: Module[] = [], three: Module[] = [], read: Module[] = [cache];
      export default [] as Module[];`,
      'src/whole.ts': `
      export const handed: Module[] = [];
      export namespace Space { export const list: Module[] = []; }
      Object.values(Space).forEach((list) => list.push(db));`,
      'src/writer.ts': `
      import * as whole from './whole.js';
      ((to: { handed: Module[] }) => to.handed.push(db))(whole);
      import last, { one as first, read } from './far.js';
      import * as far from './far.js';
      const { three: third } = far;
      first.push(db), far.two.push(db), third.push(db), last.push(db);
      export const copy = [...read, read.length > 0 && read[0]];
      export { read };`,
    },
  );
});

test('comes to an end, and survives mistyped arguments', () => {
  const layers = Array.from({ length: 40 }, (_, index) => `const m${index + 1}: Module = [m${index}, [m${index}]];`);
  check(`
    const m0: Module = [cache];
    ${layers.join(' ')}
    createInjector([app, m40]); // error: missing-binding
    const tree = (depth: number): Module => (depth > 0 ? [tree(depth - 1), tree(depth - 1)] : cache);
    createInjector([tree(2), db, bind<Db>().toValue(value)]); // error: duplicate-binding
    const wide = (): Module => [wide(), wide()];
    createInjector([wide(), ${Array.from({ length: 7 }, () => 'Math.random() > 0 && cache')}, db, bind<Db>().toValue(value)]); // error: duplicate-binding
    const when = (condition: boolean, rules: Module) => condition && rules;
    createInjector([app, when(flag, when(Math.random() > 0, cache))]); // error: missing-binding
    createInjector(bind<Db>().toFactory(() => value, 3 as never));
    createInjector(bind<Db>().to(App as never, [1, 2] as never));`);
});

test('checks children and requests', () => {
  check(`
    const root = createInjector(cache);
    const child = root.child(db);
    const make = () => createInjector(cache);
    root.child(app); // error: missing-binding
    child.child(app);
    child.get<Db>();
    root.get<Db>(); // error: missing-binding
    void root.getAsync<Provider<Db>>(); // error: missing-binding
    root.openScope(RequestScope).get<Db>(); // error: missing-binding
    make().get<Db>(); // error: missing-binding
    root.get<Db | undefined>();
    if (root.has<App>()) root.get<App>();
    export const generic = <T,>(key?: Reified<T>) => root.get<T>();
    let changing = root;
    changing = child;
    changing.get<Db>();
    const broken = createInjector(app); // error: missing-binding
    broken.get<Cache>();
    broken.child(cache);
    // typekey-ignore
    root.get<Db>();`);
});

test('a call that is made only when it would succeed has no problem', () => {
  check(`
    const config = { db: false, features: [] as string[] };
    const { db: hasDb } = config;
    const rules = [config.db && db];
    const injector = createInjector(rules);
    const can = <T,>(key?: Reified<T>) => injector.has<T>();
    if (config.db) injector.get<Db>();
    if (hasDb) createInjector([rules, app]);
    export const results = [config.db && injector.get<Db>(), config.features.length > 0 ? injector.get<Db>() : 0];
    for (const feature of config.features) injector.get<Db>();
    config.features.forEach(() => injector.get<Db>());
    switch (config.db) { case true: injector.get<Db>(); }
    if (can<Db>()) injector.get<Db>();
    if (injector.get<Db | undefined>()) injector.child(app);
    try { injector.get<Db>(); } catch {}
    try { injector.get<Db>(); } catch (error) {}
    if (config.db) createInjector(app);
    export function early() {
      if (!config.features.includes('db')) return;
      injector.get<Db>();
    }
    function migrate() { injector.get<Db>(); }
    if (config.db) migrate();
    function always() { injector.get<Db>(); } // error: missing-binding
    if (config.db) always();
    always();
    if (flag) injector.get<Db>(); // error: missing-binding
    if (injector.get<Db>()) flag; // error: missing-binding
    if (flag) createInjector(app); // error: missing-binding
    try { injector.get<Db>(); } catch (error) { throw error; } // error: missing-binding
    try { createInjector(app); } catch {} // error: missing-binding`);
});

test('knows classes as the runtime does', () => {
  check(`
    interface Mailer extends tk.ImplementedBy<Smtp> {}
    class Smtp { constructor(readonly db: Db) {} }
    class Base<T> { readonly item = inject<T>(); }
    @injectable() class Derived extends Base<Cache> {}
    @injectable() class Setter { @tk.injected() use(db: Db) {} }
    class Plain {}
    const register = (implementation: Class<object>) => bind(implementation);
    createInjector(tk.requires<Mailer>()); // error: missing-binding
    createInjector([tk.requires<Mailer>(), db]);
    createInjector(register(Derived)); // error: missing-binding
    createInjector([register(Derived), cache]);
    createInjector(register(Plain)); // error: invalid-rule
    createInjector(tk.requires<Setter>()); // error: missing-binding
    createInjector([tk.requires<Setter>(), db], { explicitBindings: true }); // error: missing-binding
    createInjector([tk.requires<Setter>(), db], { explicitBindings: flag });
    export function local() {
      @injectable() class Inner { constructor(readonly db: Db) {} }
      createInjector(db).get<Inner>();
      createInjector().get<Inner>(); // error: missing-binding
    }
    export function generic<T>(key?: Reified<T>) {
      @injectable() class Inner { constructor(readonly items?: Set<T>) {} }
      const injector = createInjector();
      injector.get<Inner>();
      injector.get<Inner>();
    }`);
});

test("reports a request that breaks a template's constraint", () => {
  check(`
    interface Repo<T> {}
    @injectable() class Service<T> { constructor(readonly repo: Repo<T>) {} }
    const injector = createInjector([
      forAll(<T extends { query(): void }>() => bind<Repo<T>>().toValue({})),
      forAll(<T, K extends keyof T>() => bind<Map<T, K>>().toValue(new Map())),
      bind<Repo<string>>().toValue({}),
    ]);
    injector.get<Repo<Db>>();
    injector.get<Repo<string>>();
    injector.get<Map<Db, 'query'>>();
    injector.get<Repo<Cache>>(); // error: missing-binding
    injector.get<Service<number>>(); // error: missing-binding`);
});

test('reads discovered classes', () => {
  check(
    `
    import type { Plugin } from './plugin.js';
    const plugins = tk.discover<Plugin>('./plug*.ts').map(({ key }) => tk.intoSet<Plugin>().to(key));
    createInjector(plugins); // error: missing-binding
    createInjector([plugins, db]);`,
    {
      'src/plugin.ts': `export interface Plugin { run(): void } @injectable() export class One { constructor(db: Db) {} run() {} }`,
    },
  );
});

test('an error has the text of the run-time problem, and its places', () => {
  const project = new Project({ 'src/shared.ts': SHARED, 'src/my main.ts': `${HEAD}\ncreateInjector([bind(App)]);` });
  const [error] = project.program().getSemanticDiagnostics();
  expect(error.messageText).toBe(
    [
      'typekey(missing-binding): nothing provides Db',
      '  App                            bound at src/my main.ts:6',
      '  └ Db                           parameter db, src/shared.ts:5',
      '  Add bind<Db>().',
    ].join('\n'),
  );
  const places = [error, ...error.relatedInformation!].map(({ file, start, length }) =>
    file!.text.slice(start, start! + length!),
  );
  expect(places).toEqual(['createInjector', 'bind(App)', 'db']);
});

test('checkGraph: false turns it off', () => {
  const plugins = [{ transform: 'typekey/transformer', transformProgram: true, checkGraph: false }];
  expect(new Project({ 'src/shared.ts': SHARED, 'src/main.ts': `${HEAD}createInjector(app);` }, { plugins }).compile()).toEqual(
    [],
  );
});

test("a user's extension is checked as the rules that it gives for that", () => {
  expectMarkedErrors(new Project(), {
    'src/main.ts': `
      import { type Provider, bind, createInjector, forAll } from 'typekey';
      import { type Extension, defineRule } from 'typekey/extension';
      interface Lazy<T> { (): T }
      declare const lazies: Extension;
      const lazy = () =>
        defineRule({ extension: lazies }, () => forAll(<T>() => bind<Lazy<T>>().toFactory((inner: Provider<T>) => inner.get)));
      const injector = createInjector([lazy(), bind<number>().toValue(1)]);
      injector.get<Lazy<number>>();
      injector.get<Lazy<Date>>(); // error: missing-binding
      createInjector(defineRule({ extension: lazies })).get<Lazy<Date>>();`,
  });
});
