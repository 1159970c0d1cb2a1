// Random families of injectors, used by many callers at once, against a plain model of the laws.
import fc from 'fast-check';
import {
  type Binding,
  InjectionError,
  type Injector,
  type Key,
  type Named,
  type OpenScope,
  type Provider,
  RequestScope,
  SessionScope,
  Singleton,
  Transient,
  bind,
  createInjector,
  keyOf,
  supply,
} from 'typekey';

/** From the longest-lived to the shortest. */
const SCOPES = [Singleton, SessionScope, RequestScope];
type SessionName = Named<string, 'session'>;
type RequestName = Named<string, 'request'>;

const rarely = fc.nat(9).map((number) => number === 0);
const recipe = fc.record({
  owner: fc.nat(),
  scope: fc.constantFrom(Transient, ...SCOPES),
  needs: fc.array(fc.nat(), { maxLength: 3 }),
  isAsync: fc.boolean(),
  hasStart: fc.boolean(),
  failsToBuild: rarely,
  failsToStart: rarely,
  failsToStop: rarely,
});
const action = fc.record({
  kind: fc.constantFrom('get', 'get', 'get', 'get', 'get', 'start', 'start', 'dispose'),
  place: fc.nat(),
  current: fc.option(fc.nat()),
  part: fc.nat(),
});
const story = fc.record({
  places: fc.array(fc.record({ scope: fc.constantFrom(...SCOPES, RequestScope), parent: fc.nat() }), {
    minLength: 2,
    maxLength: 7,
  }),
  recipes: fc.array(recipe, { minLength: 3, maxLength: 10, size: 'max' }),
  actions: fc.array(action, { minLength: 4, maxLength: 20, size: 'max' }),
});
type Story = typeof story extends fc.Arbitrary<infer T> ? T : never;

/** An injector, which has the scope `Singleton`, or an open scope. */
interface Place {
  name: string;
  scope: typeof Singleton;
  parent?: Place;
  injector: Injector;
  /** Whether anything has been done that closes it. */
  mayBeClosing?: boolean;
}
interface Part extends Omit<Story['recipes'][number], 'owner' | 'needs'> {
  key: Key<Thing>;
  owner: Place;
  needs: Part[];
  /** The position in SCOPES of the shortest-lived thing that it is or holds. */
  rank: number;
}
interface Thing {
  part: Part;
  held: Thing[];
  /** Where its factory found itself. A transient has none. */
  home?: Place;
  builtAt: number;
  startedAt: number[];
  stoppedAt: number[];
}

const around = (place: Place | undefined): Place[] => (place ? [place, ...around(place.parent)] : []);
const pick = <T>(items: T[], number: number) => items[number % items.length];
const nearest = (place: Place | undefined, scope: unknown) => around(place).find((each) => each.scope === scope);

/** Laws 2 and 3. */
function homeOf({ scope, owner }: Part, asked: Place, current?: Place): Place | undefined {
  if (scope === Singleton) return owner;
  const open = nearest(asked, scope) ?? nearest(current, scope);
  return open && open === nearest(owner, scope) ? owner : open;
}

function codeOf(error: unknown) {
  if (!(error instanceof InjectionError)) throw error;
  return error.problems[0].code;
}

function nameFrom(provider: Provider<string>) {
  try {
    return provider.get();
  } catch (error) {
    return codeOf(error) === 'out-of-scope' ? undefined : 'closed';
  }
}

class Family {
  readonly places: Place[] = [{ name: 'root', scope: Singleton } as Place];
  readonly parts: Part[] = [];
  readonly things: Thing[] = [];
  readonly faults: string[] = [];
  /** When each start began. One that fails does not wait, so what is built from then on may stop late. */
  firstFailedStart = Infinity;
  private clock = 0;
  private readonly currentRequest: Provider<RequestName>;

  constructor(
    { places, recipes }: Story,
    private readonly pause: () => Promise<void>,
  ) {
    places.forEach(({ scope, parent }, index) => {
      const name = `${scope.name} ${index}`;
      // A session does not lie within a request.
      const possible = this.places.filter((each) => scope !== SessionScope || !nearest(each, RequestScope));
      this.places.push({ name, scope, parent: pick(possible, parent) } as Place);
    });
    const injectors = this.places.filter(({ scope }) => scope === Singleton);
    recipes.forEach((each, index) => {
      const owner = pick(injectors, each.owner % 2 ? 0 : each.owner >> 1);
      const own = SCOPES.indexOf(each.scope);
      const possible = this.parts.filter((part) => around(owner).includes(part.owner) && (own < 0 || part.rank <= own));
      const needs = possible.length ? each.needs.map((number) => pick(possible, number)) : [];
      const rank = Math.max(own, 0, ...needs.map((part) => part.rank));
      this.parts.push({ ...each, key: keyOf<Thing>().named(`${index}`), owner, needs, rank });
    });

    for (const place of this.places) {
      const { parent, scope, name } = place;
      const rules = this.parts.filter(({ owner }) => owner === place).map((part) => this.ruleOf(part));
      const supplied = [bind<SessionName>().suppliedBy(SessionScope), bind<RequestName>().suppliedBy(RequestScope)];
      if (!parent) place.injector = createInjector([rules, supplied]);
      else if (scope === Singleton) place.injector = parent.injector.child(rules);
      else
        place.injector = parent.injector.openScope(
          scope,
          scope === SessionScope ? supply<SessionName>(name) : supply<RequestName>(name),
        );
    }
    this.currentRequest = this.places[0].injector.get<Provider<RequestName>>();
  }

  check(holds: unknown, { part }: { part: Part }, fault: string) {
    if (!holds) this.faults.push(`${part.key} in ${part.scope.name}: ${fault}`);
  }

  /** Law 1: the code of a scoped object sees the request that its home is in, and no other. */
  private checkAtHome(thing: Thing) {
    const seen = nameFrom(this.currentRequest);
    if (thing.home && seen !== 'closed') this.check(seen === nearest(thing.home, RequestScope)?.name, thing, `it saw ${seen}`);
  }

  private ruleOf(part: Part) {
    const begin = (sessions: Provider<string>, requests: Provider<string>, held: Thing[]): Thing => {
      const name = nameFrom(part.scope === SessionScope ? sessions : requests);
      const open = this.places.find((each) => each.name === name);
      const home = part.scope === Transient ? undefined : homeOf(part, open ?? part.owner);
      return { part, held, home, builtAt: 0, startedAt: [], stoppedAt: [] };
    };
    const finish = (thing: Thing) => {
      this.checkAtHome(thing);
      if (part.failsToBuild && this.clock++ % 2) throw new Error('planned');
      this.things.push(thing);
      return Object.assign(thing, { builtAt: ++this.clock, [Symbol.asyncDispose]: () => this.stop(thing) });
    };
    const providers = [keyOf<Provider<SessionName>>(), keyOf<Provider<RequestName>>()];
    const parameters = [...providers, ...part.needs.map(({ key }) => key)].map((key) => [key, 'need', 'here'] as const);
    const make = (...[sessions, requests, ...held]: any[]) => begin(sessions, requests, held);
    const binding: Binding<Thing> = part.isAsync
      ? bind(part.key).toAsyncFactory(async (...values) => {
          const thing = make(...values);
          await this.pause();
          return finish(thing);
        }, parameters)
      : bind(part.key).toFactory((...values) => finish(make(...values)), parameters);
    const hasStart = part.hasStart && part.scope !== Transient;
    return hasStart ? binding.in(part.scope).onStart((thing) => this.start(thing)) : binding.in(part.scope);
  }

  private async start(thing: Thing) {
    const unstarted = keptBy(thing).filter((each) => each.part.hasStart && !each.startedAt.length && !each.stoppedAt.length);
    this.check(!unstarted.length, thing, 'it started before what it holds');
    await this.pause();
    this.checkAtHome(thing);
    this.check(!thing.stoppedAt.length, thing, 'it stopped while it was starting');
    if (thing.part.failsToStart) throw new Error('planned');
    thing.startedAt.push(++this.clock);
  }

  private async stop(thing: Thing) {
    thing.stoppedAt.push(++this.clock);
    const keepers = [...around(thing.home), ...around(thing.part.owner)];
    this.check(thing.home && keepers.some((each) => each.mayBeClosing), thing, 'it stopped while its home was open');
    await this.pause();
    this.checkAtHome(thing);
    thing.stoppedAt.push(++this.clock);
    if (thing.part.failsToStop) throw new Error('planned');
  }

  /** Checks that `thing`, and all that it holds, comes from the home that the model gives. */
  checkOrigin(thing: Thing, part: Part, asked: Place, current?: Place) {
    const home = part.scope === Transient ? undefined : homeOf(part, asked, current);
    this.check(thing.part === part && thing.home === home, thing, `${asked.name} got that of ${thing.home?.name}`);
    part.needs.forEach((need, index) => this.checkOrigin(thing.held[index], need, home ?? asked, home ? undefined : current));
  }

  async act({ kind, ...numbers }: Story['actions'][number]) {
    const place = pick(this.places, numbers.place);
    const scopes = this.places.filter(({ scope }) => scope !== Singleton);
    const current = numbers.current === null ? undefined : pick(scopes, numbers.current);
    const visible = this.parts.filter(({ owner }) => around(place).includes(owner));
    const part = pick(visible, numbers.part);
    const work = async () => {
      if (kind === 'get') return part && this.checkOrigin(await place.injector.getAsync(part.key), part, place, current);
      if (kind === 'dispose') return this.dispose(place);
      const began = this.clock;
      place.mayBeClosing ||= this.parts.some((each) => each.failsToBuild || each.failsToStart || each.rank > 0);
      await place.injector.start().catch((error) => {
        this.firstFailedStart = Math.min(this.firstFailedStart, began);
        throw error;
      });
    };
    await this.pause();
    try {
      await (current ? (current.injector as OpenScope).run(work) : work());
    } catch (error) {
      const code = codeOf(error);
      const isInScope = (each: Part): boolean =>
        each.scope === Transient
          ? each.needs.every(isInScope)
          : !!homeOf(each, place, current) && each.needs.every((need) => !need.rank);
      const reasons: Record<string, boolean> = {
        disposed: this.places.some((each) => each.mayBeClosing),
        'provision-failed': this.parts.some((each) => each.failsToBuild),
        'hook-failed': kind !== 'get',
        'out-of-scope': kind !== 'get' || (part && !isInScope(part)),
      };
      if (!reasons[code]) this.faults.push(`${kind} in ${place.name} gave ${code}`);
    }
  }

  async dispose(place: Place) {
    place.mayBeClosing = true;
    await place.injector.dispose().catch((error) => expect(codeOf(error)).toBe('hook-failed'));
    for (const thing of this.things.filter(({ home, part }) => home && [...around(home), ...around(part.owner)].includes(place)))
      this.check(thing.stoppedAt.length === 2, thing, `it had not stopped once when ${place.name} was disposed`);
  }

  checkEnd() {
    for (const thing of this.things) {
      const twins = this.things.filter(({ part, home }) => home && part === thing.part && home === thing.home);
      this.check(twins.length < 2, thing, 'its home built it twice');
      this.check(thing.startedAt.length < 2, thing, 'it started twice');
      if (!thing.home || thing.builtAt > this.firstFailedStart) continue;
      const isLast = keptBy(thing).every((each) => each.stoppedAt[0] > thing.stoppedAt[1]);
      this.check(isLast, thing, 'what it holds stopped first');
    }
  }
}

/** The scoped objects that it holds, directly or through transients. */
const keptBy = ({ held }: Thing): Thing[] => held.flatMap((each) => (each.home ? each : keptBy(each)));

test('no object reaches the wrong scope, and each is started and disposed once, in order', async () => {
  const seen = { built: 0, started: 0, ofChildInRequest: 0, failedStarts: 0 };
  const property = fc.asyncProperty(story, fc.scheduler(), async (each, scheduler) => {
    const family = new Family(each, () => scheduler.schedule(Promise.resolve()));
    await scheduler.waitFor(Promise.all(each.actions.map((one) => family.act(one))));
    await scheduler.waitFor(family.dispose(family.places[0]));
    family.checkEnd();
    expect(family.faults).toEqual([]);

    const { things, firstFailedStart } = family;
    seen.built += things.length;
    seen.started += things.filter(({ startedAt }) => startedAt.length).length;
    seen.ofChildInRequest += things.filter(({ part, home }) => part.owner.parent && home?.scope === RequestScope).length;
    seen.failedStarts += Number(firstFailedStart < Infinity);
  });
  await fc.assert(property, { seed: 7, numRuns: 1500 });
  expect(Object.entries(seen).filter(([, count]) => count < 50)).toEqual([]);
});
