import { type InjectionPoint, RequestScope, Singleton, bind, createInjector, inject } from 'typekey';
import { type Extension, defineRule } from 'typekey/extension';
import { type A, type B, type C, Asks, Needs } from '../shop';

test('provision changes nothing in the graph', async () => {
  const freezing: Extension = { name: 'freezing', linked: (node) => [node, node.targets, node.plan].forEach(Object.freeze) };
  const stopped: string[] = [];
  const injector = createInjector([
    defineRule({ extension: freezing }),
    bind<A>()
      .toAsyncFactory(async () => 'a')
      .in(Singleton)
      .onStop((text) => stopped.push(text)),
    bind<B>()
      .toFactory(() => `${inject<A>()}b`)
      .in(RequestScope),
    bind<C>().toFactory((point: InjectionPoint) => String(point.parameter)),
  ]);
  await injector.start();
  const request = injector.openScope(RequestScope);
  expect([request.get<Needs<B>>().value, injector.get<Asks<C>>().provider.get()]).toEqual(['ab', 'provider']);
  await injector.dispose();
  expect(stopped).toEqual(['a']);
});
