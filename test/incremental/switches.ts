// A small project with switches. Each switch is one kind of edit, and changes what typekey makes of some other file.
import { tsconfig } from '../support/project';
import type { FilesFor } from './edited-project';

export const SWITCHES = [
  'a far alias',
  'a renamed type',
  'a moved file',
  'a deleted file',
  'a merged declaration',
  'a global',
  "the manifest's exports",
  "an entry's exports",
  'a new entry',
  "a new file for an entry's pattern",
  'a folder that becomes a package',
  'a new file for a glob',
  'a class that comes to fit a glob',
  'broken syntax',
  'an inferred return type',
  'a longer method',
  'the body of a function that gives rules',
  'a body that writes to rules',
  'a renaming import that writes to rules',
  'a body that makes an import run',
  'the style of imports',
  'a constructor parameter',
  'a mark',
  'an option',
  'a constraint in a body',
  'the type of a constraint',
  'a function that passes rules on',
] as const;
export type Switch = (typeof SWITCHES)[number];

export const filesFor: FilesFor<Switch> = (on) => {
  const pick = <T>(name: Switch, off: T, set: T) => (on(name) ? set : off);
  const model = pick('a moved file', 'model', 'moved/model');
  const uses = (names: string) => `import { ${names} } from 'typekey';\n`;
  const plugin = (name: string, member = 'run() {}') => `${uses('injectable')}@injectable() export class ${name} { ${member} }`;
  const exports = { '.': './out/index.js', './extra': './out/extra.js', './parts/*': './out/parts/*.js' };
  return {
    'package.json': { name: 'app', exports: pick<object>("the manifest's exports", exports, { './main': './out/index.js' }) },
    'tsconfig.json': tsconfig({ lib: ['ES2020'], strictNullChecks: !on('an option') }),
    'src/a-first.ts': `import './far${pick('the style of imports', '.js', '')}';`,
    'src/far.ts': `export interface Apple { a: 1 }\nexport interface Pear { p: 1 }\nexport interface Plum { m: 1 }\nexport interface Fig { f: 1 }
      export type Chosen = ${pick('a far alias', 'Apple', 'Pear')};`,
    'src/near.ts': `import type { Chosen } from './far.js';\nexport type Item = Chosen;\nexport interface Slots { first: 1 }`,
    [`src/${model}.ts`]: `interface ${pick('a renamed type', 'User', 'Person')} { name: string }
      export type Row = ${pick('a renamed type', 'User', 'Person')};`,
    'src/rows.ts': `export type { Row } from './${model}.js';`,
    'src/maybe.ts': !on('a deleted file') && 'export interface Maybe { m: 1 }',
    'src/merge.ts': `import './near.js';\ndeclare module './near.js' { interface Slots { ${pick('a merged declaration', '', 'second: 2')} } }`,
    'src/global.d.ts': on('a global') && 'interface Everywhere { e: 1 }',
    'src/index.ts': `export type { Apple${pick("an entry's exports", '', ', Plum')} } from './far.js';`,
    'src/extra.ts': on('a new entry') && `export type { Fig } from './far.js';`,
    'src/parts/first.ts': 'export {};',
    'src/parts/pear.ts': on("a new file for an entry's pattern") && `export type { Pear } from '../far.js';`,
    'src/inner/package.json': { type: 'commonjs' },
    'src/inner/node_modules/.keep': on('a folder that becomes a package') && '',
    'src/inner/thing.ts': 'export interface Thing { t: 1 }',
    'src/plugins/one.ts': plugin('One', pick('a class that comes to fit a glob', 'walk() {}', 'run() {}')),
    'src/plugins/two.ts': on('a new file for a glob') && plugin('Two'),
    'src/broken.ts': `export interface Whole { w: 1 ${pick('broken syntax', '}', '} /*')}\nexport interface After { a: 1 }`,
    'src/make.ts': `export function make() { return ${pick('an inferred return type', '{ size: 1 }', '{ size: "1" }')}; }`,
    'src/plain.ts': `export class Plain {\n  first(): void {${pick('a longer method', '', '\n')}}\n  constructor(readonly size?: Date) {}\n}`,
    'src/base.ts': `${uses('inject')}import type { Sub } from './sub.js';\nexport class Base { sub = inject<Sub | undefined>(); }`,
    'src/sub.ts': `${uses('injectable')}import { Base } from './base.js';
      @injectable() export class Sub { base?: Base; make(): unknown { return ${pick('a body that makes an import run', 'null', 'new Base()')}; } }`,
    'src/mail.ts': `${uses('injectable')}import type { Apple } from './far.js';
      ${pick('a mark', '@injectable()', 'void injectable;')} export class Mail { constructor(${pick('a constructor parameter', '', 'readonly apple: Apple')}) {} }`,
    'src/rules.ts': `${uses('type Module, bind')}
      export function settings(): Module { return bind<${pick('the body of a function that gives rules', 'string', 'number')}>().toValue(null!); }`,
    'src/list.ts': `${uses('type Module')}export const list: Module[] = [];`,
    'src/writer.ts': `declare const all: typeof import('./list.js');
      export function write(): void { ${pick('a body that writes to rules', 'void 0', 'all.list.push(false)')}; }`,
    'src/spare.ts': `${uses('type Module')}export default [] as Module[];`,
    'src/renamer.ts': pick(
      'a renaming import that writes to rules',
      'export {};',
      `import mine from './spare.js';\nmine.push(false);`,
    ),

    ...Object.fromEntries(
      Object.entries({
        item: `import('../near.js').Item`,
        row: `import('../rows.js').Row`,
        maybe: `import('../maybe.js').Maybe`,
        slots: `keyof import('../near.js').Slots`,
        global: 'Everywhere',
        fruit: `[import('../far.js').Plum, import('../far.js').Fig, import('../far.js').Pear]`,
        thing: `import('../inner/thing.js').Thing`,
        after: `import('../broken.js').After`,
        made: `ReturnType<typeof import('../make.js').make>`,
        nullable: `Array<Date | null>`,
        empty: '{}',
        mail: `import('../mail.js').Mail`,
      }).map(([name, type]) => [`src/keys/${name}.ts`, `${uses('keyOf')}keyOf<${type}>();`]),
    ),
    'src/tagged.ts': `export interface Tagged { a${pick('the type of a constraint', '', '?')}: 1 }`,
    'src/templates.ts': `${uses('type Module, bind, forAll')}import type { Tagged } from './tagged.js';
      export function templates(): Module { return forAll(<T extends Tagged>() => bind<Set<T>>().toValue(new Set())); }`,
    'src/later.ts': `${uses('type Module, bind, forAll')}
      export function later(): Module { return ${pick('a constraint in a body', '[]', 'forAll(<T extends string>() => bind<T[]>().toValue([]))')}; }`,
    'src/app.ts': `${uses('type Module, createInjector')}
      export function start(rules: Module): void { createInjector(rules).get<${pick('a function that passes rules on', 'Date', 'Date | undefined')}>(); }`,
    'src/uses/app.ts': `${uses('bind')}import { start } from '../app.js';\nstart([]);\nstart(bind<Date>().toValue(new Date()));`,
    'src/uses/glob.ts': `${uses('discover')}discover<{ run(): void }>('../plugins/*.ts');`,
    'src/uses/plain.ts': `${uses('bind')}import { Plain } from '../plain.js';\nbind(Plain);`,
    'src/uses/mail.ts': `${uses('createInjector')}import type { Mail } from '../mail.js';\ncreateInjector().get<Mail>();`,
    'src/uses/rules.ts': `${uses('createInjector')}import { settings } from '../rules.js';\ncreateInjector(settings()).get<string>();`,
    'src/uses/list.ts': `${uses('createInjector')}import { list } from '../list.js';\ncreateInjector(list).get<Date>();`,
    'src/uses/spare.ts': `${uses('createInjector')}import reserve from '../spare.js';\ncreateInjector(reserve).get<Date>();`,
  };
};
