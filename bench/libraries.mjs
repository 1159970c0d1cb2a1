// How each library is used. An adapter gives the source of a program for a graph: its classes, which are loaded before
// the clock starts, and `setUp`, which makes the injector and returns the operation to time.

const lines = (items, write) => items.map(write).join('\n');
const assign = ({ needs }) => needs.map((need, index) => `this.d${index} = ${need};`).join(' ');
const plainClass = (each) => `class ${each.name} { constructor(${each.needs}) { ${assign(each)} } }`;
const typedClass = ({ name, needs }, decorator = '') =>
  `${decorator} class ${name} { constructor(${needs.map((need, index) => `readonly d${index}: ${need}`)}) {} }`;
const quoted = (names) => names.map((name) => `'${name}'`).join(', ');
const inRequest = ({ classes }) => classes.filter(({ scope }) => scope === 'request');
const outsideRequest = ({ classes }) => classes.filter(({ scope }) => scope !== 'request');

/** `get` asks the injector of that name for one class. `open` gives a new request scope. */
function program({ roots, opens, cold }, head, setUp, get, open) {
  const operation = cold ? `[${roots.map((name) => get('injector', name))}]` : get(opens ? open : 'injector', roots[0]);
  return `${head}\nexport function setUp() {\n${setUp}\nreturn () => ${operation};\n}`;
}

function byHand(graph) {
  const classes = new Map(graph.classes.map((each) => [each.name, each]));
  const make = (name) => `new ${name}(${classes.get(name).needs.map(use)})`;
  const use = (name) => (classes.get(name).scope === 'singleton' ? `the${name}` : make(name));
  const singletons = graph.classes.filter(({ scope }) => scope === 'singleton');
  return program(
    graph,
    lines(graph.classes, plainClass),
    lines(singletons, ({ name }) => `const the${name} = ${make(name)};`),
    (_, name) => use(name),
  );
}

const SCOPES = { transient: '', singleton: '.in(Singleton)', request: '.in(RequestScope)' };
const TYPEKEY = `import { RequestScope, Singleton, bind, createInjector, forAll, inject, injectable } from 'typekey';`;

/** `more` is run once the injector is made. */
function typekey(
  graph,
  { declare = (each) => typedClass(each, '@injectable()'), rule, type = (name) => name, head = '', more = '' } = {},
) {
  const rules = graph.classes.map(rule ?? (({ name, scope }) => `bind(${name})${SCOPES[scope]}`));
  const setUp = `const injector = createInjector([\n${rules.join(',\n')}]);\n${more}`;
  return program(
    graph,
    `${TYPEKEY}\n${head}\n${lines(graph.classes, declare)}`,
    setUp,
    (from, name) => `${from}.get<${type(name)}>()`,
    'injector.openScope(RequestScope)',
  );
}

const OTHERS = Array.from({ length: 1000 }, (_, index) => ({
  name: `Other${index}`,
  needs: index % 2 ? [`Other${index - 1}`] : [],
}));

/** Other ways of using typekey, each of which is held against one of the plain cases. */
export const VARIANTS = {
  // The transformer can't tell what a call does, so the injector sets up a context for it.
  'typekey, with a call': (graph) =>
    typekey(graph, {
      head: 'function check() {}',
      declare: (each) => typedClass(each, '@injectable()').replace('{} }', '{ check(); } }'),
    }),
  'typekey, forAll': (graph) =>
    typekey(graph, {
      head: `interface User { name: string }\n${lines(graph.classes, ({ name }) => `interface I${name}<T> {}`)}`,
      declare: ({ name, needs }) => typedClass({ name: `${name}<T>`, needs: needs.map((need) => `I${need}<T>`) }),
      rule: ({ name }) => `forAll(<T,>() => bind<I${name}<T>>().to(${name}<T>))`,
      type: (name) => `I${name}<User>`,
    }),
  'typekey, inject()': (graph) =>
    typekey(graph, {
      declare: ({ name, needs }) =>
        `@injectable() class ${name} { ${needs.map((need, index) => `readonly d${index} = inject<${need}>();`).join(' ')} }`,
    }),
  'typekey, after 1,000 keys': (graph) =>
    typekey(graph, {
      head: lines(OTHERS, (each) => typedClass(each, '@injectable()')),
      more: `for (let round = 0; round < 100; round++) {\n${lines(OTHERS, ({ name }) => `injector.get<${name}>();`)}\n}`,
    }),
};

function inversify(graph) {
  const methods = { transient: 'inTransientScope', singleton: 'inSingletonScope', request: 'inSingletonScope' };
  const bind =
    (to) =>
    ({ name, scope }) =>
      `${to}.bind(${name}).toSelf().${methods[scope]}();`;
  const declare = (each) =>
    `${plainClass(each)}\ndecorate(injectable(), ${each.name}); ${each.needs.map((need, index) => `decorate(inject(${need}), ${each.name}, ${index});`).join(' ')}`;
  return program(
    graph,
    `import { Container, decorate, inject, injectable } from 'inversify';\n${lines(graph.classes, declare)}`,
    `const injector = new Container({ jitless: false });\n${lines(outsideRequest(graph), bind('injector'))}
     const open = () => { const child = new Container({ parent: injector, jitless: false }); ${lines(inRequest(graph), bind('child'))} return child; };`,
    (from, name) => `${from}.get(${name})`,
    'open()',
  );
}

function tsyringe(graph) {
  const lifecycles = { transient: 'Transient', singleton: 'Singleton', request: 'ContainerScoped' };
  const declare = (each) =>
    `${plainClass(each)}\nReflect.defineMetadata('design:paramtypes', [${each.needs}], ${each.name}); injectable()(${each.name});`;
  return program(
    graph,
    `import 'reflect-metadata';\nimport { Lifecycle, container as injector, injectable } from 'tsyringe';\n${lines(graph.classes, declare)}`,
    lines(
      graph.classes,
      ({ name, scope }) => `injector.register(${name}, { useClass: ${name} }, { lifecycle: Lifecycle.${lifecycles[scope]} });`,
    ),
    (from, name) => `${from}.resolve(${name})`,
    'injector.createChildContainer()',
  );
}

function awilix(graph) {
  const methods = { transient: 'transient', singleton: 'singleton', request: 'scoped' };
  return program(
    graph,
    `import { InjectionMode, asClass, createContainer } from 'awilix';\n${lines(graph.classes, plainClass)}`,
    `const injector = createContainer({ injectionMode: InjectionMode.CLASSIC });
     injector.register({ ${graph.classes.map(({ name, scope }) => `${name}: asClass(${name}).${methods[scope]}()`)} });`,
    (from, name) => `${from}.resolve('${name}')`,
    'injector.createScope()',
  );
}

function typedInject(graph) {
  const provide = ({ name, scope }) =>
    `.provideClass('${name}', ${name}, Scope.${scope === 'transient' ? 'Transient' : 'Singleton'})`;
  // It has no scopes to open: a request provides its own classes again, and its parent holds on to them.
  const lasting = graph.opens ? graph.classes.filter(({ scope }) => scope === 'singleton') : graph.classes;
  const perRequest = graph.classes.filter((each) => !lasting.includes(each));
  return program(
    graph,
    `import { Scope, createInjector } from 'typed-inject';\n${lines(graph.classes, (each) => `${plainClass(each)}\n${each.name}.inject = [${quoted(each.needs)}];`)}`,
    `let injector = createInjector();\n${lines(lasting, (each) => `injector = injector${provide(each)};`)}`,
    (from, name) => `${from}.resolve('${name}')`,
    `injector${perRequest.map(provide).join('')}`,
  );
}

/** Written as its compiler writes it. It has no scopes. */
function wessberg(graph) {
  const declare = (each) =>
    `${plainClass(each).slice(0, -1)} static get [Symbol.for('___CTOR_ARGS___')]() { return [${quoted(each.needs)}]; } }`;
  const register = ({ name, scope }) =>
    `injector.register${scope === 'singleton' ? 'Singleton' : 'Transient'}(undefined, { identifier: '${name}', implementation: ${name} });`;
  const head = `import { DIContainer } from '@wessberg/di';\n${lines(graph.classes, declare)}`;
  const setUp = `const injector = new DIContainer();\n${lines(graph.classes, register)}`;
  return graph.opens ? undefined : program(graph, head, setUp, (from, name) => `${from}.get({ identifier: '${name}' })`);
}

/** With `resolver`, it fetches the function for the class beforehand, and calls that in place of `get`. */
const deepkit = (resolver) => (graph) => {
  const settings = { transient: 'transient: true', singleton: '', request: `scope: 'request'` };
  // What needs an object of a scope has to be in that scope.
  const provider = ({ name, scope }) =>
    `{ provide: ${name}, ${graph.opens && scope === 'transient' ? settings.request : settings[scope]} }`;
  const prefetches = resolver && !graph.cold;
  return program(
    graph,
    `import { InjectorContext } from '@deepkit/injector';\n${lines(graph.classes, (each) => typedClass(each))}`,
    `const injector = InjectorContext.forProviders([${graph.classes.map(provider)}]);
     ${prefetches ? `const resolve = injector.getRootInjector().getResolver(${graph.roots[0]});` : ''}`,
    (from, name) => (prefetches ? `resolve(${graph.opens ? `${from}.scope` : ''})` : `${from}.get(${name})`),
    `injector.createChildScope('request')`,
  );
};

/** `compiler` names what turns the source into JavaScript. */
export const LIBRARIES = {
  'hand-written': { write: byHand },
  typekey: { write: typekey, compiler: 'typekey' },
  'typekey, compiled': { write: typekey, compiler: 'compiled' },
  'Deepkit, resolver': { write: deepkit(true), compiler: 'deepkit' },
  Deepkit: { write: deepkit(false), compiler: 'deepkit' },
  inversify: { write: inversify },
  'typed-inject': { write: typedInject },
  awilix: { write: awilix },
  tsyringe: { write: tsyringe },
  '@wessberg/di': { write: wessberg },
};
