import { project, testCases } from '../support/compiling';

const file = (code: string) => `import { injectable } from 'typekey'; import type { Loader } from '../loader';\n${code}`;

testCases(
  {
    'finds exported, marked, assignable classes, by path and then position': [
      `return names(discover<Loader<string>>('../more/*.ts'));`,
      'Yaml,Toml,Json',
    ],
    'narrows by type argument': [`return names(discover<Loader<'json'>>('../more/*.ts'));`, 'Json'],
    'gives the supertypes that fit': [
      `return discover<Loader<string>>('../more/a.ts')[0].supertypes;`,
      'Base<"yml">,Loader<"yml">',
    ],
    'loads their modules': [`return createInjector().get(discover<Loader<'json'>>('../more/b.ts')[0].key).format;`, 'json'],
    "takes in this file's own folder when the glob starts above it": [
      `return names(discover<Loader<string>>('../**/*.ts'));`,
      'Near,Yaml,Toml,Json',
    ],
    'stays below where the glob starts': [`return names(discover<Loader<string>>('./**/*.ts'));`, 'Near'],
  },
  (code) =>
    project({
      'src/loader.ts': 'export interface Loader<F> { readonly format: F }',
      'src/more/b.ts': file(`@injectable() export default class Json implements Loader<'json'> { readonly format = 'json'; }`),
      'src/more/a.ts': file(`
        class Base<F extends string> implements Loader<F> { readonly format!: F; }
        @injectable() export class Yaml extends Base<'yml'> {}
        @injectable() export class Toml extends Base<'toml'> {}
        @injectable() class Hidden extends Base<'hidden'> {}
        @injectable() export class Other {}
        export class Unmarked extends Base<'unmarked'> {}`),
      'src/app/near.ts': file(`@injectable() export class Near implements Loader<'near'> { readonly format = 'near'; }`),
      'src/app/main.ts': `
        import { type Discovered, createInjector, discover } from 'typekey';
        import type { Loader } from '../loader';
        const names = (found: readonly Discovered<unknown>[]) => found.map(({ key }) => key.name);
        ${code}`,
    }).run('out/app/main.js'),
);

test('a generic class is found where the type fixes its parameters, and declared goes by what a class says', () => {
  const subject = project({
    'src/plugins.ts': `
      import { injectable } from 'typekey';
      export interface Listener<E> { hear: (event: E) => void }
      export interface Opened { id: string }
      @injectable() export class Plain { hear = (event: Opened) => {}; }
      abstract class Base<E> implements Listener<E> { hear = (event: E) => {}; }
      @injectable() export class Trace<E> extends Base<E> {}
      @injectable() export class Shaped<E> { hear = (event: E) => {}; }
      @injectable() export class Numbers<E extends number> extends Base<E> {}
      @injectable() export class Loose<E, Extra> extends Base<E> {}
      @injectable() export class Deaf<T> { hear = () => {}; }`,
    'src/main.ts': `
      import { discover } from 'typekey';
      import type { Listener, Opened } from './plugins.js';
      console.log(discover<Listener<Opened>>('./plugins.ts').map(({ key }) => key).join());
      console.log(discover<Listener<Opened>>('./plugins.ts', { declared: true }).map(({ key, supertypes }) => [key, ...supertypes]).join());`,
  });
  expect(subject.run()).toEqual(['Plain,Trace<Opened>,Shaped<Opened>', 'Trace<Opened>,Base<Opened>,Listener<Opened>']);
});
