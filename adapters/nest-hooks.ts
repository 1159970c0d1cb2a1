// Fits typekey's starting and stopping into Nest's. Nest calls the hooks of each object that has crossed the bridge when its module's
// turn comes. Those calls say how far Nest is, so typekey starts all that it can by then, and stops all that it must.
import { lifecycleOf, rootOf } from '../runtime/scopes/home.js';
import { type Home, type Hook, type Resource, type Slot, edgesOf } from '../runtime/scopes/model.js';
import { isServer, reachedFrom } from '../runtime/scopes/order.js';
import type { HookFailure } from '../runtime/scopes/resources.js';
import { startOnly } from '../runtime/scopes/start.js';
import { close, resourcesOf, stopExcept } from '../runtime/scopes/stop.js';
import { isInTask } from '../runtime/scopes/tasks.js';

type HookName = 'onModuleInit' | 'onModuleDestroy';

function hookOf(value: unknown, name: HookName): (() => unknown) | undefined {
  const hook = (value as Partial<Record<HookName, unknown>> | null | undefined)?.[name];
  return typeof hook === 'function' ? (hook as () => unknown) : undefined;
}

/** `held`, and those of `ordered` that hold one of them, directly or not. */
function holdersOf(held: ReadonlySet<Slot>, ordered: readonly Slot[]): Set<Slot> {
  const holders = new Set(held);
  for (const slot of ordered)
    if (edgesOf(slot).some(([target, { mode }]) => mode !== 'provider' && holders.has(target))) holders.add(slot);
  return holders;
}

/** The resource of `value`, which `slot` has given. It makes one if the object had nothing to start or to stop. */
function resourceOf(slot: Slot, value: unknown): Resource {
  const reached = reachedFrom([slot]);
  const known = reached.map(({ owner }) => owner.lifecycle?.resources.get(value)).find(Boolean);
  if (known) return known;
  const source = reached.find((each) => each.value === value) ?? slot;
  const resource = { value, slot: source, home: source.owner, onStart: undefined, onStop: undefined, dispose: undefined };
  lifecycleOf(source.owner).resources.set(value, resource);
  return resource;
}

/** @internal The state of one family of injectors in Nest's start and shutdown. */
export class NestHooks {
  /** The injectors that have a `nestLifecycle`. */
  readonly managed: Home[] = [];
  /** What Nest has asked to start. */
  private readonly due = new Set<Slot>();
  /** Nest's objects whose `onModuleInit` has yet to end, and those whose `onModuleDestroy` has been called. */
  private readonly uninitialised = new Set<Slot>();
  private readonly destroyed = new Set<Slot>();
  /** typekey's objects that Nest has been given, and has yet to destroy. */
  private readonly inUse = new Set<Slot>();
  private readonly followed = new Set<unknown>();
  private readonly restorers: (() => unknown)[] = [];
  private isStarting = false;

  /** Follows one of Nest's objects: what holds it starts after its `onModuleInit`, and stops before its `onModuleDestroy`. */
  followNests(slot: Slot, value: unknown): void {
    if (!this.managed.length) return;
    this.followed.add(value);
    const init = async (own: () => unknown): Promise<void> => {
      await own();
      this.uninitialised.delete(slot);
      await this.startDue();
    };
    const destroy = (own: () => unknown): unknown => {
      this.destroyed.add(slot);
      const kept = this.managed.flatMap(resourcesOf).map((resource) => resource.slot);
      const holders = holdersOf(new Set([slot]), reachedFrom(kept));
      return kept.some((each) => holders.has(each)) ? this.stopUnused().then(own) : own();
    };
    if (hookOf(value, 'onModuleInit') && this.intercept(value, 'onModuleInit', init)) this.uninitialised.add(slot);
    if (hookOf(value, 'onModuleDestroy')) this.intercept(value, 'onModuleDestroy', destroy);
  }

  /** Follows one of typekey's objects. Nest's hooks on it run in typekey's order, and only where it has none of typekey's. */
  followTypekeys(slot: Slot, value: unknown, newHookHolder: () => object): void {
    if (!slot.owner.nearest((home) => this.managed.includes(home)) || this.followed.has(value)) return;
    if (Object(value) === value) this.followed.add(value);
    const [onStart, onStop] = (['onModuleInit', 'onModuleDestroy'] as const).map((name): Hook | undefined => {
      const own = hookOf(value, name);
      return own && (() => own.call(value));
    });
    const follow = (holder: unknown): boolean =>
      this.intercept(holder, 'onModuleInit', () => this.start([slot])) &&
      this.intercept(holder, 'onModuleDestroy', () => (this.inUse.delete(slot), this.stopUnused()));
    this.inUse.add(slot);
    if (!follow(value)) follow(newHookHolder());
    else if (onStart ?? onStop) {
      const resource = resourceOf(slot, value);
      resource.onStart ??= onStart;
      resource.onStop ??= onStop;
    }
  }

  /** Starts what `roots` need. What holds an object that Nest has yet to initialise starts when Nest has. */
  start(roots: readonly Slot[]): Promise<void> {
    // From now on, what has not started gets no `onStop`.
    if (!this.isStarting) for (const home of this.managed) lifecycleOf(home).starts++;
    this.isStarting = true;
    for (const slot of roots) this.due.add(slot);
    return this.startDue();
  }

  /** Stops each object that Nest is done with, and each that holds an object that Nest is destroying. */
  async stopUnused(): Promise<void> {
    const holders = holdersOf(this.destroyed, reachedFrom([...this.inUse]));
    const inUse = [...this.inUse].filter((slot) => !holders.has(slot));
    // A server may ask for anything, so all stay until it stops (law 8).
    if (!this.destroyed.size && inUse.some(isServer)) return;
    const spared = new Set(reachedFrom(inUse.filter((slot) => !isServer(slot))).filter((slot) => !holders.has(slot)));
    // A failure would end Nest's shutdown halfway, so the last step, `dispose`, reports it.
    for (const home of this.managed)
      await stopExcept(home, spared, (lifecycleOf(rootOf(home)).unreported ??= []) as HookFailure[]);
  }

  /** Gives each object its own hooks back. A value may go on to serve another application. */
  restore(): void {
    for (const restore of this.restorers.splice(0).reverse()) restore();
  }

  private async startDue(): Promise<void> {
    const reached = reachedFrom([...this.due]);
    const waiting = holdersOf(this.uninitialised, reached);
    try {
      await startOnly(reached.filter((slot) => !waiting.has(slot)));
    } catch (error) {
      // Law 9.
      for (const home of this.managed) await close(home, [], false);
      throw error;
    }
  }

  /** Has Nest's call of a hook go to `instead`, which gets the object's own. Gives whether the object has allowed that. */
  private intercept(value: unknown, name: HookName, instead: (own: () => unknown) => unknown): boolean {
    const object = value as object;
    const own = hookOf(value, name);
    const callOwn = (): unknown => own?.call(value);
    // In `onStop((db) => db.onModuleDestroy())`, the caller is not Nest.
    const hook = (): unknown => (isInTask() ? callOwn() : instead(callOwn));
    // It keeps what a decorator or a test's spy has put on the method.
    if (own) Object.setPrototypeOf(hook, own);
    try {
      const saved = Reflect.getOwnPropertyDescriptor(object, name);
      Object.defineProperty(object, name, { value: hook, configurable: true, writable: true });
      this.restorers.push(() => (saved ? Reflect.defineProperty(object, name, saved) : Reflect.deleteProperty(object, name)));
      return hookOf(value, name) === hook;
    } catch {
      return false;
    }
  }
}
