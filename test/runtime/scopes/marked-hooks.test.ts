import { type Module, Singleton, bind, createInjector, decorate, injectable, onStart, onStop } from 'typekey';
import { idle, raise, rejected } from '../outcomes';

const log: string[] = [];

class Service {
  @onStart() open() {
    log.push('open');
  }
  @onStop() close() {
    log.push('close');
  }
}
@injectable({ scope: Singleton })
class Worker extends Service {
  @onStart() async poll() {
    await idle();
    log.push('poll');
  }
  @onStop() drain() {
    log.push('drain');
  }
}
@injectable({ scope: Singleton, onStart: () => log.push('+option'), onStop: () => log.push('-option') })
class WithOptions extends Service {}
class Overriding extends Worker {
  @onStart() override open() {
    log.push('reopen');
  }
  override close() {
    log.push('reclose');
  }
}
class Wrapper extends Service {
  constructor(readonly inner: Service) {
    super();
  }
}

async function life(rules: Module) {
  const injector = createInjector(rules);
  await injector.start();
  await injector.dispose();
  return log.splice(0).join();
}

test.each<[string, Module, string]>([
  ['base class first, and in reverse to stop', bind(Worker), 'open,poll,drain,close'],
  ['in a class that is not marked, behind a link', bind<object>().to(Service).in(Singleton), 'open,close'],
  ["not where the binding's own hook wins", bind(Worker).onStart(() => log.push('own')), 'own,drain,close'],
  ["beside the class's options", bind(WithOptions), 'open,+option,-option,close'],
  ['once where they are overridden', bind(Overriding).in(Singleton), 'reopen,poll,drain,reclose'],
  ['in a wrapper', [bind<Service>().to(Worker), decorate<Service>().with(Wrapper)], 'open,poll,open,close,drain,close'],
])('marked methods run %s', async (_, rules, expected) => {
  expect(await life(rules)).toBe(expected);
});

test('each onStop runs even if some throw, and all failures are told', async () => {
  class Stuck extends Service {
    @onStop() first() {
      raise('one');
    }
    @onStop() second() {
      raise('two');
    }
  }
  expect((await rejected(life(bind(Stuck).in(Singleton)))).message).toContain('two; one');
  expect(log.splice(0)).toEqual(['open', 'close']);
});
