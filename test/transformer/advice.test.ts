// Messages name a type as its user wrote it, and point at what is already bound.
import { errorsOf, project } from '../support/compiling';
import { CLI, Project } from '../support/project';

const TYPES = `
  import { Singleton, bind, createInjector, injectable, keyOf, provide } from 'typekey';
  interface Base { level: string }
  interface Extras<L> { levels: L[] }
  type Logger<L = never> = Base & Extras<L>;
  interface Server<Request = string, Reply = number> { handle(request: Request): Reply }
  interface Repo<T> { all(): T[] }
  const users = { id: { type: 'serial', primary: true }, name: { type: 'text', primary: false } };
  interface Database { query(): void }
  abstract class Sql implements Database { query() {} }
  class Sqlite extends Sql implements Repo<string> { all() { return [] } }
  declare function serve(): Server & PromiseLike<Server>;
  declare function levels(): Logger<'audit'>;
  interface Marker {}`;

/** The message of one request: as the build gives it, and as the running program does. */
function messagesOf(requests: string[], rules = '[]') {
  const main = `${TYPES}
    const injector = createInjector(${rules});
    function attempt(action: () => unknown) { try { action(); } catch (error) { console.log(JSON.stringify((error as Error).message)); } }
    ${requests.map((request) => `attempt(() => ${request});`).join('\n')}`;
  const built = errorsOf(new Project({ 'src/main.ts': main }).program()).map(([, message]) =>
    message.replace(/^typekey\((.*?)\)/, '$1'),
  );
  return {
    built,
    run: project({ 'src/main.ts': main })
      .run()
      .map((line) => JSON.parse(line) as string),
  };
}

test('names', () => {
  const long = (last: string) =>
    `{ first: 'aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa'; second: 'bbbbbbbbbbbbbbbbbbbbbbbbbbbbbb'; third: '${last}' }`;
  const written = [
    'Logger',
    'Server',
    'Server<Date>',
    'Server<string, Date>',
    'Repo<typeof users>',
    'Repo<Logger>[]',
    'Repo<Server>',
  ];
  const { built, run } = messagesOf([...written, long('c'), long('d')].map((type) => `injector.get<${type}>()`));
  const names = run.map((message) => /nothing provides (.*)/.exec(message)![1]);
  expect(names.slice(0, -2)).toEqual(written);
  expect(names.slice(-2).map((name) => name.length < 80 && name.includes('…'))).toEqual([true, true]);
  expect(names.at(-1)).not.toBe(names.at(-2));
  expect(built).toEqual(run);
});

test('a type that is only inferred is named by its alias, and ids and toString stay whole', () => {
  const main = `${TYPES}
    console.log(keyOf<Logger>().id, String(keyOf<Server>()));
    try { createInjector([provide(() => levels()), provide(() => levels())]); } catch (error) { console.log((error as Error).message); }`;
  expect(project({ 'src/main.ts': main }).run().slice(0, 2)).toEqual([
    '(app:main#Base&app:main#Extras<never>) Server<string, number>',
    'duplicate-binding: Logger<"audit"> is bound 2 times',
  ]);
});

test('two types of one name in a chain are told apart', () => {
  const subject = new Project({
    'src/other.ts': 'export interface Mail { other: true }',
    'src/main.ts': `import { bind, createInjector } from 'typekey';
      import type * as other from './other.js';
      class Mail { constructor(inner: other.Mail) {} }
      createInjector(bind(Mail));`,
  });
  expect(subject.compile()[0]).toMatch(/Mail \(app:main#Mail\).*\n.*└ Mail \(app:other#Mail\)/);
});

test('why and graph take and give those names', () => {
  const subject = new Project({ 'src/main.ts': `${TYPES}\ncreateInjector(bind<Logger>().toValue({ level: '', levels: [] }));` });
  expect(subject.node(CLI, 'why', 'Logger').output).toContain('Logger is served by the binding');
  expect(subject.node(CLI, 'graph').output).toMatch(/^Logger {2}src/m);
});

test('a bound key that is assignable is listed, with the line that would link it', () => {
  const { built, run } = messagesOf(
    ['Database', 'Sql', 'Repo<string>', 'Server', 'Marker', '{ query(): void }'].map((type) => `injector.get<${type}>()`),
    '[bind(Sqlite), provide(() => serve())]',
  );
  const linksIn = (messages: string[]) => messages.map((message) => /To use it, add (.*)\./.exec(message)?.[1]);
  const declared = [
    'bind<Database>().to<Sqlite>()',
    'bind<Sql>().to<Sqlite>()',
    'bind<Repo<string>>().to<Sqlite>()',
    'bind<Server>().to<PromiseLike<Server> & Server>()',
    undefined,
  ];
  expect(linksIn(run)).toEqual([...declared, undefined]);
  expect(linksIn(built)).toEqual([...declared, 'bind<{ query: () => void }>().to<Sqlite>()']);
  expect(run[0]).toBe(
    `missing-binding: nothing provides Database
  Assignable: Sqlite, bound at src/main.ts:15. To use it, add bind<Database>().to<Sqlite>().
  Or add bind<Database>().`,
  );
});

test('a marked method with no scope is a warning, also where it is inherited; but not in a class that is only a base', () => {
  const subject = new Project({
    'src/main.ts': `import { Singleton, bind, createInjector, injectable, onStart, onStop } from 'typekey';
      class Base { @onStart() open() {} }
      @injectable() class Heir extends Base {}
      @injectable({ scope: Singleton }) class Kept extends Base {}
      @injectable() class Marked { @onStop() close() {} }
      class Bound { @onStop() close() {} }
      createInjector([bind(Heir), bind(Kept), bind(Bound)]);`,
  });
  expect(subject.node(CLI, 'check').output.match(/The on\w+ of \w+/g)).toEqual([
    'The onStart of Heir',
    'The onStop of Marked',
    'The onStop of Bound',
  ]);
});

test('a hook with no scope is a warning, unless a rule gives the class one', () => {
  const subject = new Project({
    'src/main.ts': `import { Singleton, Transient, bind, createInjector, injectable } from 'typekey';
      @injectable({ onStop() {} }) class Lost {}
      @injectable({ onStart() {}, scope: Transient }) class AlsoLost {}
      @injectable({ onStop() {}, scope: Singleton }) class Own {}
      @injectable({ onStop() {}, eager: true }) class Eager {}
      @injectable({ onStop() {} }) class Bound {}
      @injectable({ onStop() {} }) class Linked {}
      // typekey-ignore
      @injectable({ onStop() {} }) class ForOthers {}
      interface Port {}
      createInjector([bind(Lost), bind(Bound).in(Singleton), bind<Port>().to(Linked).in(Singleton)]);`,
  });
  for (const command of [[CLI, 'build'], [CLI, 'check'], [require.resolve('ts-patch/bin/tspc.js')]]) {
    const { status, output } = subject.node(...command);
    expect([status, output.match(/^.*warning.*never runs/gm)]).toEqual([
      0,
      [
        'src/main.ts(2,19): warning TS990000: typekey(unscoped-hook): The onStop of Lost never runs',
        'src/main.ts(3,19): warning TS990000: typekey(unscoped-hook): The onStart of AlsoLost never runs',
      ],
    ]);
  }
});
