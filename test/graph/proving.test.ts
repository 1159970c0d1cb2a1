// The shapes that applications have, in the default mode and in strict mode.
import { Linker } from '../../dist/transformer/graph/link/linker.js';
import { expectMarkedErrors } from '../support/marked-errors';
import { PLUGIN, Project } from '../support/project';

const SHARED = `
  import { bind } from 'typekey';
  export interface Db { query(): void }
  export interface Mail { send(): void }
  export class App { constructor(readonly db: Db) {} }
  export const value = { query() {}, send() {} };
  export const app = bind(App);
  export const db = bind<Db>().toValue(value);
  export const mail = bind<Mail>().toValue(value);
  export declare const config: { db: boolean; mail: boolean; driver: 'disk' | 'cloud'; name: string; flags: boolean[] };`;

const HEAD = `
  import { bind, createInjector, inject, injectable, intoSet, override, privateModule, expose, provide, supply, RequestScope, Singleton } from 'typekey';
  import type { Module, Reified, Injector, Named, Provider } from 'typekey';
  import { App, app, config, db, mail, value, type Mail, type Db } from './shared.js';`;

function check(checkGraph: true | 'strict', main: string, others: Record<string, string> = {}, options: object = {}) {
  const files = Object.entries({ 'src/main.ts': main, ...others }).map(([name, text]) => [name, HEAD + text]);
  const project = new Project({ 'src/shared.ts': SHARED }, { plugins: [{ ...PLUGIN, checkGraph }], ...options });
  for (const name of ['fastify', 'react', '@types']) project.link(name);
  expectMarkedErrors(project, Object.fromEntries(files));
  return project;
}

test("in a project with no injector of its own, a child's unknown rules are unchecked", () => {
  check(
    'strict',
    `declare const more: Module;\nexport const extend = (parent: Injector) => parent.child(more); // error: unchecked`,
  );
});

test('an untraced request that no known injector serves is only unchecked, if another injector is not known', () => {
  const request = `declare const lost: Injector;\ncreateInjector();\nlost.get<Db>(); // error:`;
  check('strict', `${request} missing-binding`);
  check('strict', `${request} unchecked\n[[db]].map(createInjector as (rules: Module) => Injector); // error: unchecked`);
});

describe('an injector that is kept on the global object, beside another', () => {
  const kept = `
    createInjector();
    const shared = globalThis as { injector?: Injector };
    const injector = (shared.injector ??= createInjector([db]));`;

  test('is followed', () => {
    check('strict', `${kept}\ninjector.get<Db>();\nshared.injector.get<Db>();\ninjector.get<Mail>(); // error: missing-binding`);
  });

  test('may be any that is put there', () => {
    const other = `declare global { var injector: Injector | undefined } export const reset = () => (injector = createInjector());`;
    check('strict', `${kept}\ninjector.get<Db>(); // error: missing-binding`, { 'src/other.ts': other });
  });

  test.each([
    'Object.assign(globalThis, { injector: createInjector() });',
    '((holder: { injector?: Injector }) => (holder.injector = createInjector()))(shared);',
  ])('is not known after %s', (write) => {
    check('strict', `${kept}\n${write}\ninjector.get<Db>(); // error: unchecked`);
  });
});

describe.each([true, 'strict'] as const)('with checkGraph %s', (mode) => {
  test('rules in a parameter are checked at each call, through other functions and files', () => {
    const make = `
      export const createApp = ({ extra = [] }: { extra?: Module } = {}) => createInjector(override(app, extra));
      export class Server {
        private readonly injector: Injector;
        constructor(private readonly rules: Module) { this.injector = createInjector([app, this.rules]); }
        listen() { return this.injector.get<Mail>(); }
      }`;
    check(
      mode,
      `
      import { Server, createApp } from './make.js';
      createApp({ extra: db });
      createApp(); // error: missing-binding
      const forTests = (extra: Module) => createApp({ extra: [mail, extra] });
      forTests(db).get<Mail>();
      forTests([]); // error: missing-binding
      new Server([db, mail]);
      new Server(db); ${mode === 'strict' ? '// error: missing-binding' : ''}
      new Server(mail); // error: missing-binding`,
      { 'src/make.ts': make },
    );
  });

  test('this, await and push are followed', () => {
    check(
      mode,
      `
      export class Fields {
        readonly #own = [app];
        private get storage(): Module { return db; }
        whole() { return createInjector([this.#own, this.storage]); }
        broken() { return createInjector(this.#own); } // error: missing-binding
      }
      const later = async () => [db];
      export async function boot() {
        createInjector([app, await later()]);
        createInjector([app, ...(await Promise.all([later(), Promise.resolve(mail)]))]);
        createInjector([app, (await import('./shared.js')).mail]); // error: missing-binding
      }
      export function pushed() {
        const rules: Module[] = [app];
        for (const each of [mail, db]) rules.push(each);
        const others: Module[] = [app];
        if (config.mail) others.push(mail);
        createInjector(rules);
        createInjector(others); // error: missing-binding
      }`,
    );
  });

  test('requests are followed through injected injectors, call, helpers and private modules', () => {
    check(
      mode,
      `
      @injectable() class Bus {
        private readonly injector = inject<Injector>();
        send<M>(key?: Reified<M>) { return this.injector.get<M[]>(); }
        lost() { return this.injector.get<Mail>(); } // error: missing-binding
      }
      @injectable() class Shop {
        constructor(private readonly bus: Bus) {}
        pay() { this.bus.send<Db>(); }
        refund() { this.bus.send<Mail>(); } // error: missing-binding
      }
      const injectDb = () => inject<Db>();
      const injectMail = () => inject<Mail>(); // error: missing-binding
      const injectAny = <T>(key?: Reified<T>) => inject<T>();
      @injectable() class Helped { a = injectDb(); b = injectMail(); }
      class Inner { constructor(private readonly injector: Injector) {} use() { return this.injector.get<Named<Db, 'own'>>(); } }
      const injector = createInjector([
        db,
        intoSet<Db>().toValue(value),
        provide((): string => String(injectAny<Date>())), // error: missing-binding
        privateModule([bind(Inner), bind<Named<Db, 'own'>>().toValue(value), expose<Inner>()]),
      ]);
      injector.get<Shop>();
      injector.get<Helped>();
      injector.call((db: Db) => db);
      injector.call((mail: Mail) => mail); // error: missing-binding`,
    );
  });

  test('a request that needs an async factory, a scope or a supplied value', () => {
    check(
      mode,
      `
      @injectable({ scope: RequestScope }) class Basket { constructor(readonly mail: Mail) {} }
      export async function run() {
        const injector = createInjector([
          bind<Db>().toAsyncFactory(async () => value).in(Singleton),
          bind<string>().toAsyncFactory(async () => ''),
          bind<Mail>().suppliedBy(RequestScope),
        ]);
        await injector.start();
        injector.get<Db>();
        injector.get<string>(); // error: async-required
        injector.get<Provider<Basket>>();
        injector.get<Basket>(); // error: out-of-scope
        injector.openScope(RequestScope).get<Basket>(); // error: missing-supply
        const scope = injector.openScope(RequestScope, supply<Mail>(value));
        scope.run(() => injector.get<Basket>());
        scope.child([]).get<Basket>();
      }`,
    );
  });

  test('a value that the program may supply late is not missing, and a lifetime is built in', () => {
    check(
      mode,
      `const request = createInjector(bind<Mail>().suppliedBy(RequestScope)).openScope(RequestScope);
      request.supply(supply<Mail>(value));
      request.get<Mail>();
      request.get<import('typekey').Lifetime>();`,
    );
  });

  test("the adapters' requests", () => {
    const page = `
      import { InjectorProvider, RulesProvider, useInject } from 'typekey/react';
      const Query = () => <p>{String(useInject<Db>())}</p>;
      const Send = () => <p>{String(useInject<Mail>())}</p>;
      const Lost = () => <p>{String(useInject<Date>())}</p>; // error: missing-binding
      export const page = <InjectorProvider injector={createInjector(db)}><Query /><Lost /><RulesProvider rules={[mail]}><Send /></RulesProvider><RulesProvider rules={mail}><Send /></RulesProvider></InjectorProvider>;`;
    check(
      mode,
      `
      import type { FastifyRequest } from 'fastify';
      import { fastifyRules, handle } from 'typekey/fastify';
      import { fromNest, toNest } from 'typekey/nest';
      @injectable({ scope: RequestScope }) class Visitor { constructor(readonly request: FastifyRequest<{ Body: 1 }>) {} }
      const injector = createInjector([fastifyRules(), fromNest<Db>('DB'), app]);
      handle(injector, (visitor: Visitor, app: App) => 1);
      handle(injector, (mail: Mail) => 1); // error: missing-binding
      toNest(injector, App);
      toNest<Mail>(injector, 'MAIL'); // error: missing-binding`,
      { 'src/page.tsx': page },
      { jsx: 'react-jsx' },
    );
  });
});

test('the default mode is silent where another injector, a subclass or an early call may differ', () => {
  check(
    true,
    `
    @injectable() class Locator { constructor(private readonly injector: Injector) {} mail() { return this.injector.get<Mail>(); } }
    createInjector().get<Locator>();
    createInjector(mail).get<Locator>();
    class Base { rules(): Module { return app; } start() { return createInjector(this.rules()); } }
    export class Derived extends Base { override rules() { return [app, db]; } }
    early();
    var extra: Module = db;
    function early() { return createInjector([db, extra]); }
    export function guarded(injector: Injector) { if (config.mail) injector.get<Mail>(); }
    guarded(createInjector(config.mail && mail));
    createInjector([config.db && app, config.mail && bind<string>().toFactory((db: Db) => '')]);`,
  );
});

test('strict mode needs every way to be whole, and knows one condition when it meets it twice', () => {
  check(
    'strict',
    `
    class Disk implements Db { query() {} }
    class Cloud implements Db { constructor(readonly mail: Mail) {} query() {} }
    const drivers = { disk: Disk, cloud: Cloud };
    createInjector([config.db && app, config.db && db]);
    createInjector([config.mail && app, config.db && db]); // error: missing-binding
    createInjector([app, config.db && db, !config.db && bind<Db>().to(Disk)]);
    createInjector([config.db && db, config.mail && bind<Db>().to(Disk)]); // error: duplicate-binding
    createInjector([app, config.driver === 'disk' && db, config.driver === 'cloud' && bind<Db>().to(Disk)]);
    createInjector([app, config.name === 'disk' && db, config.name === 'cloud' && bind<Db>().to(Disk)]); // error: missing-binding
    createInjector([bind<Db>().to(drivers[config.driver]), config.driver === 'cloud' && mail]);
    createInjector(bind<Db>().to(drivers[config.driver])); // error: missing-binding
    createInjector([bind(App).in(Singleton), config.db ? db : db.in(RequestScope)]); // error: captive-dependency
    const injector = createInjector([config.mail && mail, config.db && intoSet<Db>().toValue(value), config.mail && intoSet<Db>().to(Disk)]);
    injector.get<Mail>(); // error: missing-binding
    injector.get<Db[]>(); // error: missing-binding
    if (config.mail) injector.get<Mail>();
    if (injector.has<Db[]>()) injector.get<Db[]>();`,
  );
});

test('strict mode refuses what it cannot follow, and says how to write it', () => {
  const project = check(
    'strict',
    `
    let changing: Module = db;
    [changing] = [[]];
    createInjector([app, changing]).get<App>(); // error: unchecked
    const make = (extra: Module) => createInjector(extra); // error: unchecked
    new Set([db]).forEach(make.bind(null));
    createInjector(db);
    createInjector(mail);
    declare const somewhere: Injector;
    somewhere.get<Db>(); // error: unchecked
    // typekey-ignore
    somewhere.get<Db>();`,
  );
  expect(project.compile()[0]).toBe(
    "src/main.ts:7 typekey(unchecked): `changing` at src/main.ts:7 can't be followed: it is computed from its earlier value, or set by a pattern\n" +
      '  Make it a const, and choose with ? : or &&.\n' +
      '  Or put // typekey-ignore on the line before this call.',
  );
});

test.each([true, 'strict'] as const)('with checkGraph %s, forty independent flags take as many scenarios as four', (mode) => {
  const scenariosFor = (count: number) => {
    const each = (write: (index: number) => string) => Array.from({ length: count }, (_, index) => write(index)).join('\n');
    const read = jest.spyOn(Linker.prototype, 'linkUnder').mockClear();
    check(
      mode,
      `
      ${each((index) => `class F${index} { constructor(readonly mail: Mail) {} }`)}
      const features = [${each((index) => `config.flags[${index}] && [bind(F${index}), intoSet<object>().to(F${index})],`)}];
      createInjector(override([app, mail, features.filter(Boolean)], [])); // error: missing-binding`,
    );
    return read.mock.calls.length;
  };
  expect(scenariosFor(40)).toBe(scenariosFor(4));
});

test.each([true, 'strict'] as const)('with checkGraph %s, an injector is followed through useState and a prop', (mode) => {
  const page = `
    import { useState } from 'react';
    import { InjectorProvider, useInject } from 'typekey/react';
    const Query = () => <p>{String(useInject<Db>())}</p>;
    const Send = () => <p>{String(useInject<Mail>())}</p>; // error: missing-binding
    const Page = (props: { injector: Injector }) => <InjectorProvider injector={props.injector}><Query /><Send /></InjectorProvider>;
    export function Root() {
      const [injector] = useState(() => createInjector(db));
      return <Page injector={injector} />;
    }`;
  check(mode, 'createInjector(mail);', { 'src/page.tsx': page }, { jsx: 'react-jsx' });
});
