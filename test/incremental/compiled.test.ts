// A compiled injector's code follows from files that its own does not import. After any edits, each kind of host has it fresh.
import { COMPILING } from '../compiled/programs';
import { tsconfig } from '../support/project';
import { EditedProject, type FilesFor, editsFor } from './edited-project';
import { builder, bundler, languageService, oneShot } from './hosts';

jest.setTimeout(180_000);

const SWITCHES = [
  'a constructor parameter',
  'an inject call in a base class',
  "a marked class's scope",
  'a far alias',
  'a rule in the body of a function',
  'a condition',
  "a factory's parameter",
  'a request in a new file',
  'a request in a body',
  'a method of the injector, called in a body',
  'a child, made in a body',
  'an injector that is left to the linker',
  'a class that comes to fit a glob',
  'a start hook',
  'a constraint that comes to be met',
  'a rule that cannot be compiled',
  'the option',
] as const;

const filesFor: FilesFor<(typeof SWITCHES)[number]> = (on) => {
  const pick = (name: (typeof SWITCHES)[number], off: string, set: string) => (on(name) ? set : off);
  const uses = (names: string) => `import { ${names} } from 'typekey';\n`;
  return {
    'tsconfig.json': tsconfig({ plugins: [{ ...COMPILING, compile: !on('the option') }] }),
    'src/far.ts': `${uses('injectable')}@injectable() export class Apple { a = 1; }\n@injectable() export class Pear { p = 1; }
      @injectable() export class Plum { m = 1; }\n@injectable() export class Fig { f = 1; }\n@injectable() export class Lime { l = 1; }
      export type Chosen = ${pick('a far alias', 'Apple', 'Pear')};`,
    'src/base.ts': `${uses('inject')}import type { Fig } from './far.js';
      export class Base { fig: Fig | null = ${pick('an inject call in a base class', 'null', 'inject<Fig>()')}; }`,
    'src/mail.ts': `${uses('Singleton, injectable')}import { Base } from './base.js';\nimport type { Chosen, Plum } from './far.js';
      @injectable(${pick("a marked class's scope", '', '{ scope: Singleton }')}) export class Mail extends Base {
        constructor(readonly chosen: Chosen, ${pick('a constructor parameter', '', 'readonly plum: Plum')}) { super(); }
      }`,
    'src/db.ts': `${uses('Singleton, injectable, onStart')}
      @injectable({ scope: Singleton }) export class Db { ${pick('a start hook', '', '@onStart()')} open(): void {} }`,
    'src/row.ts': `export interface Row { id${pick('a constraint that comes to be met', '?', '')}: 1 }`,
    'src/plugins/one.ts': `${uses('injectable')}@injectable() export class One { ${pick('a class that comes to fit a glob', 'walk', 'run')}() {} }`,
    'src/plugins/two.ts': `${uses('injectable')}@injectable() export class Two { run() {} }`,
    'src/rules.ts': `${uses('type Module, Singleton, bind, discover, forAll, intoSet, onBinding')}import { Lime } from './far.js';
      declare const isSet: boolean;
      export class Clock {}
      export function settings(): Module {
        return [
          bind(Clock).in(Singleton),
          bind<string>().toFactory((${pick("a factory's parameter", '', '_: Lime')}) => ''),
          ${pick('a condition', 'true', 'isSet')} && bind<boolean>().toValue(true),
          ${pick('a rule in the body of a function', '[]', 'bind<number>().toValue(1)')},
          ${pick('a rule that cannot be compiled', '[]', 'onBinding(() => {})')},
          forAll(<T extends { id: 1 }>() => bind<T[]>().toValue([])),
          discover<{ run(): void }>('./plugins/*.ts').map(({ key }) => intoSet<{ run(): void }>().to(key)),
        ];
      }`,
    'src/injector.ts': `${uses('createInjector')}import { settings } from './rules.js';\nexport const injector = createInjector(settings());`,
    'src/main.ts': `import type { Db } from './db.js';\nimport type { Lime } from './far.js';\nimport { injector } from './injector.js';
      import type { Mail } from './mail.js';\nimport type { Row } from './row.js';
      export function main(): void {
        injector.get<Mail>();
        injector.get<Db>();
        injector.get<ReadonlySet<{ run(): void }> | undefined>();
        injector.get<Row[] | undefined>();
        injector.get<boolean | undefined>();
        ${pick('a request in a body', '', 'injector.get<Lime | undefined>();')}
        ${pick('a method of the injector, called in a body', '', 'void injector.dispose();')}
        ${pick('a child, made in a body', '', 'injector.child([]).get<Mail>();')}
      }`,
    'src/late.ts':
      on('a request in a new file') && `import { injector } from './injector.js';\ninjector.get<Date | undefined>();`,
    'src/spec.ts': `${uses('createInjector')}export function spec(): void {
      ${pick('an injector that is left to the linker', '', '// typekey-ignore\ncreateInjector();')}
    }`,
  };
};

test.each(Object.entries({ builder, languageService, bundler, oneShot }))('%s', (name, open) => {
  const project = new EditedProject(filesFor);
  const host = open(project);
  const check = (edits: readonly (typeof SWITCHES)[number][]) => {
    for (const each of edits) project.flip(each);
    expect({ edits, ...host.incremental() }).toEqual({ edits, ...host.scratch() });
  };
  check([]);
  for (const edits of editsFor(SWITCHES, name.length)) {
    check(edits);
    // While either of these is on there is no code to go stale.
    const hiding = edits.filter((each) => each === 'the option' || each === 'a rule that cannot be compiled');
    if (hiding.length) check(hiding);
  }
});

test("each kind of edit changes the injector's file, and its undoing restores it", () => {
  const project = new EditedProject(filesFor);
  const { incremental } = bundler(project);
  const first = incremental();
  expect(Object.values(first).join()).not.toMatch(/error TS|createInjector\(/);
  for (const name of SWITCHES) {
    project.flip(name);
    const isChanged = incremental()['/src/injector.ts'] !== first['/src/injector.ts'];
    expect([name, isChanged]).toEqual([name, true]);
    project.flip(name);
    expect(incremental()).toEqual(first);
  }
});
