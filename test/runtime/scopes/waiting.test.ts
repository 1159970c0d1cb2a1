// Work that waits for itself fails with `cycle`. Work that only looks like it goes on as usual.
import { type Injector, Singleton, bind, createInjector } from 'typekey';
import { gate, idle, outline, rejected } from '../outcomes';
import type { A, B } from '../shop';

const a = (factory: (injector: Injector) => Promise<string>) =>
  bind<A>()
    .toAsyncFactory((injector: Injector) => factory(injector))
    .in(Singleton);
const b = (factory: (injector: Injector) => Promise<string>) =>
  bind<B>()
    .toAsyncFactory((injector: Injector) => factory(injector))
    .in(Singleton);
const value = () =>
  bind<A>()
    .toFactory(() => 'a')
    .in(Singleton);

describe('an async factory', () => {
  const ways: Record<string, (injector: Injector) => Promise<string>> = {
    'returns its own key': (injector) => injector.getAsync<A>(),
    'awaits it after a timer': async (injector) => idle().then(() => injector.getAsync<A>()),
    'awaits it much later': async (injector) => {
      const own = injector.getAsync<A>();
      await idle();
      return await own;
    },
    'awaits what is chained to it': async (injector) => await injector.getAsync<A>().then(String).finally(idle),
    'awaits it among others': async (injector) => (await Promise.all([idle(), injector.getAsync<A>()]))[1],
  };
  test.each(Object.keys(ways))('that %s', async (way) => {
    expect(outline(await rejected(createInjector(a(ways[way])).getAsync<A>()))).toEqual(['cycle: Named<string, "a">']);
  });

  test('that awaits what depends on it', async () => {
    const injector = createInjector([a((own) => own.getAsync<B>()), bind<B>().toFactory((first: A) => `${first}!`)]);
    expect((await rejected(injector.getAsync<A>())).problems[0].code).toBe('cycle');
  });

  test('that awaits another, which was started apart and awaits it', async () => {
    const injector = createInjector([a((own) => idle().then(() => own.getAsync<B>())), b((own) => own.getAsync<A>())]);
    expect((await rejected(injector.start())).message).toMatch(
      /^(2 problems\s+)?cycle: .* is awaited by an async factory that it needs/,
    );
  });

  test('may ask for its own key, and leave the promise to others', async () => {
    const seen: string[] = [];
    const injector = createInjector(
      a(async (own) => {
        own
          .getAsync<A>()
          .then(
            (text) => seen.push(text),
            () => seen.push('failed'),
          )
          .finally(() => seen.push('done'));
        await idle();
        return 'a';
      }),
    );
    await injector.getAsync<A>();
    await idle();
    expect(seen).toEqual(['a', 'done']);
  });

  test('may set up a callback that awaits its key while it is still running', async () => {
    const called = gate();
    let answer!: Promise<string>;
    const injector = createInjector(
      a(async (own) => {
        setImmediate(() => {
          answer = (async () => await own.getAsync<A>())();
          called.open();
        });
        await called.passed.then(idle);
        return 'a';
      }),
    );
    expect([await injector.getAsync<A>(), await answer]).toEqual(['a', 'a']);
  });

  test('may share another factory with a second one', async () => {
    const injector = createInjector([
      a(async (own) => (await own.getAsync<B>()) + (await own.getAsync<B>())),
      b(() => idle().then(() => 'b')),
    ]);
    expect(await Promise.all([injector.getAsync<B>(), injector.getAsync<A>()])).toEqual(['b', 'bb']);
  });
});

describe('a hook', () => {
  test('that awaits dispose() while stopping fails, and the other hooks still run', async () => {
    const stopped: string[] = [];
    const injector: Injector = createInjector([
      value().onStop(() => stopped.push('a')),
      bind<B>()
        .toFactory((first: A) => `${first}b`)
        .in(Singleton)
        .onStop(() => idle().then(() => injector.dispose())),
    ]);
    injector.get<B>();
    expect((await rejected(injector.dispose())).message).toContain(
      'cycle: dispose() is awaited by a hook or a factory that it waits for',
    );
    expect(stopped).toEqual(['a']);
  });

  test("of a child that awaits its parent's dispose()", async () => {
    const parent = createInjector();
    const child = parent.child(value().onStop(() => parent.dispose()));
    child.get<A>();
    expect((await rejected(child.dispose())).message).toContain('cycle: dispose()');
    await parent.dispose();
  });

  test.each(['start', 'dispose'] as const)('that awaits %s() while starting', async (method) => {
    const injector: Injector = createInjector(value().onStart(async () => await injector[method]()));
    expect((await rejected(injector.start())).message).toContain(`cycle: ${method}()`);
  });

  test('may call dispose() without await', async () => {
    let second!: Promise<void>;
    const injector: Injector = createInjector(value().onStop(() => void (second = injector.dispose())));
    injector.get<A>();
    expect([await injector.dispose(), await second]).toEqual([undefined, undefined]);
  });
});
