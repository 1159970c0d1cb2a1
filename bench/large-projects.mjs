// Large projects in ordinary shapes, each of which could make the graph check's work multiply. `size` is 300 in a whole run.
const range = (count) => Array.from({ length: Math.ceil(count) }, (_, index) => index);
const lines = (count, write) => range(count).map(write).join('\n');
const files = (count, name, write) => Object.fromEntries(range(count).map((index) => [`src/${name}${index}.ts`, write(index)]));

const IMPORTS = `import { type Injector, type Module, Singleton, bind, createInjector, decorate, forAll, keyOf, override } from 'typekey';\n`;

/** `app` binds `size` services, each of which needs an earlier one. */
const application = (size) => ({
  'src/app.ts': `${IMPORTS}${lines(size, (at) => `export interface S${at} { n${at}?: 1 }\nclass C${at} { constructor(${at ? `s: S${at >> 1}` : ''}) {} }`)}
export const app = [${range(size).map((at) => `bind<S${at}>().to(C${at}).in(Singleton)`)}];`,
});
const USES_APP = `${IMPORTS}import * as all from './app.js';\n`;

const tests = (size) => ({
  ...application(size),
  'src/helper.ts': `${USES_APP}export const injectorWith = (fakes: Module) => createInjector(override(all.app, fakes));`,
  ...files(
    size,
    'test',
    (at) => `${USES_APP}import { injectorWith } from './helper.js';
${lines(5, () => `injectorWith(bind<all.S${(at % 30) % size}>().toValue({})).get<all.S${at}>();`)}`,
  ),
});

const locators = (size) => ({
  ...application(size),
  ...files(
    size,
    'locator',
    (at) => `${USES_APP}export class L${at} {
  constructor(private readonly injector: Injector) {}
${lines(4, (own) => `  m${own}() { return this.injector.get<all.S${(at + own) % size}>(); }`)}
}`,
  ),
  'src/main.ts': `${USES_APP}${lines(size, (at) => `import { L${at} } from './locator${at}.js';`)}
createInjector([all.app, ${range(size).map((at) => `bind(L${at})`)}]);`,
});

const helpers = (size) => ({
  ...application(size),
  ...files(5, 'layer', (depth) => {
    const body = depth ? lines(10, (at) => `below.h${at}(injector);`) : 'injector.get<all.S0>();';
    const below = depth ? `import * as below from './layer${depth - 1}.js';\n` : '';
    return `${USES_APP}${below}${lines(10, (at) => `export function h${at}(injector: Injector) { ${body} }`)}`;
  }),
  'src/main.ts': `${USES_APP}import { h0 } from './layer4.js';\nh0(createInjector(all.app));`,
});

const flagged = (size, ruleOf) => ({
  ...application(size),
  'src/main.ts': `${USES_APP}declare const flags: boolean[];
createInjector([override(all.app, [${lines(size / 3, (at) => `${ruleOf(`flags[${at}]`, at)},`)}])]);`,
});

const aliases = () => ({
  'src/main.ts': `${IMPORTS}type T0 = 0;\ntype T1 = 1;\n${lines(39, (at) => `type T${at + 2} = T${at} | T${at + 1} | ${at + 2};`)}\nkeyOf<T40[]>();`,
});

const constrained = (size) => {
  const kinds = Math.ceil(size / 6);
  return {
    'src/main.ts': `${IMPORTS}${lines(kinds, (at) => `interface Bound${at} { b${at}: 1 }\ninterface Repo${at}<T> {}`)}
const injector = createInjector([${range(kinds).map((at) => `forAll(<T extends Bound${at}>() => bind<Repo${at}<T>>().toValue({}))`)}]);
${lines(10 * kinds, (at) => `interface E${at} extends Bound${at % kinds} { e${at}: 1 }\ninjector.get<Repo${at % kinds}<E${at}>>();`)}`,
  };
};

export const largeProjects = (size) => ({
  'Test files that call one helper five times each': tests(size),
  'Classes that ask an injected `Injector` four times each': locators(size),
  'Five layers of ten helpers that pass an injector on': helpers(size),
  'Flags that each decorate one key': flagged(
    size,
    (flag) => `${flag} && decorate<all.S0>().withFactory((inner: all.S0) => inner)`,
  ),
  'Flags that each choose between two bindings': flagged(
    size,
    (flag, at) => `${flag} ? bind<all.S${at}>().toValue({}) : bind<all.S${at}>().toFactory(() => ({}))`,
  ),
  'A union of 40 aliases that share aliases': aliases(),
  'Types against constraints': constrained(size),
});
