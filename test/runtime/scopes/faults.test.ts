import {
  type Binding,
  type Provider,
  type Qualified,
  RequestScope,
  Singleton,
  bind,
  createInjector,
  inject,
  provide,
} from 'typekey';
import { gate, idle, outline, problems, raise, rejected, thrown } from '../outcomes';
import { type A, type B, type C, type Order, type User, Plain } from '../shop';

type Stage = 'build' | 'start' | 'stop';
const POSITIONS = [0, 1, 2, 3];
type Part<N extends number> = Qualified<{ index: number }, N>;

/** Four services in a chain: a class, a factory, an async factory and a class. `visit` hears each step before it is logged. */
function chain(visit: (stage: Stage, index: number) => unknown) {
  const log: Record<Stage, number[]> = { build: [], start: [], stop: [] };
  const build = (index: number) => (visit('build', index), log.build.push(index), index);
  const hook =
    (stage: Stage) =>
    async ({ index }: { index: number }) => {
      if (stage === 'stop') log.stop.push(index);
      await visit(stage, index);
      if (stage === 'start') log.start.push(index);
    };
  class First {
    readonly index = build(0);
  }
  class Last {
    readonly before = inject<Part<2>>();
    readonly index = build(3);
  }
  const bindings: Binding<{ index: number }>[] = [
    bind<Part<3>>().toConstructor(Last),
    bind<Part<2>>().toAsyncFactory(async (before: Part<1>) => (await visit('build', 2), log.build.push(2), { index: 2 })),
    bind<Part<1>>().toFactory((before: Part<0>) => ({ index: build(1) })),
    bind<Part<0>>().toConstructor(First),
  ];
  return {
    log,
    injector: createInjector(bindings.map((each) => each.in(Singleton).onStart(hook('start')).onStop(hook('stop')))),
  };
}

const boom = new Error('boom');
const failing = (at: Stage, position: number) => chain((stage, index) => stage === at && index === position && raise(boom));

test.each(POSITIONS)(
  'when building %i throws, the error has the cause and the path, and what was built is stopped',
  async (position) => {
    const { injector, log } = failing('build', position);
    const error = await rejected(injector.getAsync<Part<3>>());
    expect(error.cause).toBe(boom);
    expect(error.problems.map(({ code, path }) => [code, path.map((key) => key.qualifier!.literal)])).toEqual([
      ['provision-failed', POSITIONS.slice(position).reverse()],
    ]);
    await injector.dispose();
    expect(log.stop).toEqual(POSITIONS.slice(0, position).reverse());
  },
);

test.each(POSITIONS)('when building %i fails a start, nothing is started or stopped', async (position) => {
  const { injector, log } = failing('build', position);
  expect((await rejected(injector.start())).cause).toBe(boom);
  expect([log.start, log.stop]).toEqual([[], []]);
  expect(problems(() => injector.get<Plain>())).toEqual(['disposed']);
});

test.each(POSITIONS)('when starting %i throws, those before it are stopped, once', async (position) => {
  const { injector, log } = failing('start', position);
  const error = await rejected(injector.start());
  expect([error.cause, error.problems.map((each) => each.code)]).toEqual([boom, ['hook-failed']]);
  await injector.dispose();
  expect([log.start, log.stop]).toEqual([POSITIONS.slice(0, position), POSITIONS.slice(0, position).reverse()]);
});

test.each(POSITIONS)('when stopping %i throws, the others are stopped', async (position) => {
  const { injector, log } = failing('stop', position);
  await injector.start();
  expect((await rejected(injector.dispose())).cause).toBe(boom);
  await injector.dispose();
  expect(log.stop).toEqual([3, 2, 1, 0]);
});

test('a failed start reports the stop hooks that failed too, and keeps its own cause', async () => {
  const { injector } = chain((stage, index) =>
    stage === 'stop' ? raise('late') : stage === 'start' && index === 2 && raise(boom),
  );
  const error = await rejected(injector.start());
  expect([error.cause, error.problems.map(({ key }) => key!.qualifier!.literal)]).toEqual([boom, [2, 1, 0]]);
});

test.each(POSITIONS)('dispose while %i starts waits for it, and stops all that was started', async (position) => {
  const { passed, open } = gate();
  const { injector, log } = chain((stage, index) => stage === 'start' && index === position && passed);
  const starting = rejected(injector.start());
  await idle();
  const disposing = injector.dispose();
  await idle();
  expect(log.stop).toEqual([]);
  open();
  await disposing;
  expect(outline(await starting)).toEqual(['disposed']);
  expect([log.start, log.stop]).toEqual([POSITIONS.slice(0, position + 1), POSITIONS.slice(0, position + 1).reverse()]);
});

test('dispose waits for a factory in flight, stops its result, and builds no more', async () => {
  const { passed, open } = gate();
  const { injector, log } = chain((stage, index) => stage === 'build' && index === 2 && passed);
  const request = rejected(injector.openScope(RequestScope).getAsync<Part<3>>());
  await idle();
  const disposing = injector.dispose();
  await idle();
  expect(log.stop).toEqual([]);
  open();
  await disposing;
  expect([(await request).problems[0].code, log.build, log.stop]).toEqual(['disposed', [0, 1, 2], [2, 1, 0]]);
});

test('a request fails at once, and dispose waits for the factories beside the one that threw', async () => {
  const log: string[] = [];
  const injector = createInjector([
    bind<A>().toAsyncFactory(() => raise(boom)),
    bind<B>().toAsyncFactory(async () => (await idle(), `${log.push('b')}`)),
    provide((a: A, b: B): C => a + b),
  ]);
  expect([(await rejected(injector.getAsync<C>())).cause, log]).toEqual([boom, []]);
  await injector.dispose();
  expect(log).toEqual(['b']);
});

test.each([undefined, null, 'text', Object.create(null)])('whatever is thrown is the cause: %p', (value) => {
  const error = thrown(() =>
    createInjector([provide((): A => raise(value)), provide((a: Provider<A>): B => `${a.get()}`)]).get<B>(),
  );
  expect(['cause' in error, error.cause === value, error.problems[0].path.length]).toEqual([true, true, 3]);
});

test('a constructor that catches a failure can go on injecting', () => {
  class Careful {
    readonly failure = thrown(() => inject<A>()).cause;
    readonly b = inject<B>();
  }
  const injector = createInjector([
    bind(Careful),
    provide((): A => raise(boom)),
    bind<B>().toValue('wrong'),
    bind<B>().toValue('b').for<Careful>(),
  ]);
  expect({ ...injector.get<Careful>() }).toEqual({ failure: boom, b: 'b' });
  expect(problems(() => inject<Plain>())).toEqual(['no-injection-context: Plain']);
});

test('a start reports each factory that failed, once', async () => {
  const injector = createInjector([
    bind<User>()
      .toAsyncFactory(() => raise(boom))
      .in(Singleton),
    bind<Order>()
      .toAsyncFactory(() => raise('other'))
      .in(Singleton),
    provide((user: User): A => 'a').eager(),
  ]);
  const error = await rejected(injector.start());
  expect([outline(error), error.cause]).toEqual([['provision-failed: User', 'provision-failed: Order'], boom]);
});

test('a start that is disposed before its factories run says so once', async () => {
  const injector = createInjector([
    bind<User>()
      .toAsyncFactory(() => raise(boom))
      .eager(),
    bind<Order>()
      .toAsyncFactory(() => raise(boom))
      .eager(),
  ]);
  const [error] = await Promise.all([rejected(injector.start()), injector.dispose()]);
  expect(outline(error)).toEqual(['disposed: User']);
});
