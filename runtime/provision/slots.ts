// Turns linked nodes into slots.
import { required } from '../composition/optional.js';
import { type Node, askerOf } from '../graph/model.js';
import type { TaggedPlan } from '../graph/plans.js';
import type { InjectionPoint } from '../keys/built-in.js';
import type { Key } from '../keys/key.js';
import { requestAsync } from '../scopes/async.js';
import { homeOf, inScope } from '../scopes/caches.js';
import { context, forHome } from '../scopes/context.js';
import { followScopes } from '../scopes/current-scope.js';
import { disposerOf, markOwned } from '../scopes/disposers.js';
import { failure } from '../scopes/failure.js';
import { asyncRequired } from '../scopes/faults.js';
import { lent } from '../scopes/home.js';
import type { Getter, Home, Slot } from '../scopes/model.js';
import { request } from '../scopes/requests.js';
import { Singleton, Transient } from '../scopes/scope.js';
import { build } from './build.js';
import { SlotFrame } from './frame.js';
import { slotOf, stateOf } from './layer-state.js';

/** Checks a key that the code of `asker` has passed to `inject`, and gives what serves it. */
export type LateLinker = (asker: Node, key: Key) => Slot;

const doNothing = (): void => {};

/** Whether the plan constructs a class that the transformer has seen to run nothing but its `inject` calls. */
const isPlainClass = (plan: TaggedPlan): boolean | undefined =>
  plan.kind === 'construct' &&
  plan.build === plan.ownBuild &&
  !plan.methods.length &&
  plan.constructs.plain === plan.constructs.implementation;

/** An inert slot's asker sets up no context, and restores none. So one whose class calls `inject` does both itself. */
function keepingContext(make: Getter): Getter {
  const get: Getter = (home) => {
    const { frame } = context;
    if (context.store !== home) return forHome(home, get);
    const value = make(home);
    context.frame = frame;
    return value;
  };
  return get;
}

/** The getter that makes a new value from these getters of the node's dependencies, with `inject` at work. */
function assemble(node: Node, slot: Slot, getters: readonly Getter[], linkLate: LateLinker): Getter {
  const plan = node.plan as TaggedPlan;
  const isPlain = isPlainClass(plan);
  const isOwn = plan.build === plan.ownBuild;
  const { constructs, arity, methods, generic } = plan as Partial<TaggedPlan & { kind: 'construct' }>;
  const frame =
    isPlain && arity === getters.length ? undefined : new SlotFrame(slot, getters, constructs, (key) => linkLate(node, key));
  const enter = frame ? (): void => void (context.frame = frame) : doNothing;

  // The class's own maker is slower to set up and faster to run: it is for values that are made many times.
  const maker = isOwn && methods?.length === 0 && constructs!.description[2];
  const isHot = maker && slot.scope !== Singleton && getters === slot.getters;
  if (isHot) frame?.addShortcuts(isPlain);
  const make = isHot
    ? maker(constructs!.implementation, enter, ...getters)
    : isOwn
      ? build(plan, getters, enter)
      : plan.build(getters, enter);
  return generic ? frame!.claiming(make) : frame && slot.inert ? keepingContext(make) : make;
}

/** @internal The slot of `node`, which `wire` has yet to join to others. */
export function newSlot(node: Node, linkLate: LateLinker): Slot {
  const { key, site, plan } = node;
  const { scope, onStart, onStop, async, awaits, holds } = node.linkage!;
  const slot: Slot = {
    key,
    site,
    scope,
    owner: stateOf(node.home).injector,
    onStart,
    onStop,
    foreign: plan.foreign,
    awaited: plan.awaited,
    async,
    awaits,
    holds,
    eager: false,
    deferred: plan.deferred,
    needs: plan.dependencies,
    targets: new Array<Slot>(plan.dependencies.length),
    getters: new Array<Getter>(plan.dependencies.length),
    late: undefined,
    assemble: (getters) => assemble(node, slot, getters, linkLate),
    inert: false,
    safeIn: false,
    get: doNothing,
    cell: undefined,
    content: undefined,
    ready: false,
    value: undefined,
  };
  return slot;
}

/** @internal What serves dependency `index` of `node`. A target whose value depends on who asks gets a slot for this asker. */
export function servedTo(node: Node, index: number, linkLate: LateLinker, point?: InjectionPoint): Slot {
  const target = node.linkage!.targets[index]!;
  if (!target.linkage!.contextual) return slotOf(target);
  const dependency = node.plan.dependencies[index]!;
  const asker = askerOf(node, dependency);
  const own = { key: required(dependency.key), consumer: asker?.consumer, parameter: asker?.parameter };
  const slot = newSlot(target, linkLate);
  // So that disposal and messages see what any slot of the node asks for.
  slot.late = slotOf(target).late ??= new Map();
  return wire(target, slot, linkLate, point && dependency.forwards && !node.asker ? point : own);
}

function providerOf(node: Node, index: number, linkLate: LateLinker): Getter {
  // What lies behind a provider may not have been wired yet.
  let slot: Slot | undefined;
  const isHeld = node.origin !== 'built-in' || !!node.asker?.consumer;
  followScopes();
  return (asked) => {
    const home = lent(asked);
    return { get: () => request((slot ??= servedTo(node, index, linkLate)), home, isHeld) };
  };
}

const promiseOf =
  (slot: Slot): Getter =>
  (home) => {
    const promise = requestAsync(slot, lent(home), true);
    // Its holder may await it much later, or never.
    promise.catch(doNothing);
    return promise;
  };

const constant =
  (value: unknown): Getter =>
  () =>
    value;

/** It is small enough for the engine to inline. */
const singletonOf =
  (slot: Slot): Getter =>
  (home) =>
    slot.ready === true ? slot.value : buildSingleton(slot, home);

/** Leaves the frame as it was, which an inert asker counts on. */
function buildSingleton(slot: Slot, home: Home): unknown {
  const { frame } = context;
  const value = slot.get(home);
  context.frame = frame;
  return value;
}

function refuseSync(slot: Slot): never {
  throw failure(asyncRequired(slot.key, slot.scope), slot);
}

/** See `Slot.inert`. A scope must also have nothing to start or to stop in it. */
function isInert({ scope, async, onStart, onStop, targets, needs }: Slot, plan: TaggedPlan): boolean {
  const isKept = scope !== Transient;
  if (async || scope.wrap || scope === Singleton || !targets.every((each) => each.inert || each.scope === Singleton))
    return false;
  if (!isPlainClass(plan)) return !isKept && plan.build === plan.ownBuild && (plan.kind === 'value' || plan.kind === 'link');
  // An outer scope need not be open.
  if (isKept && targets.some(({ holds }) => holds.some((held) => held !== scope))) return false;
  const hasHooks = isKept && (onStart ?? onStop ?? disposerOf(plan.constructs!.implementation.prototype));
  return !hasHooks && needs.every(({ mode }) => !mode || mode === 'inject');
}

/** @internal Joins `slot` to those of the nodes that `node` needs, and gives it its `get`. `asked` says who asks for it. */
export function wire(node: Node, slot: Slot, linkLate: LateLinker, asked?: InjectionPoint): Slot {
  const plan = node.plan as TaggedPlan;
  const { targets, contextual } = node.linkage!;
  const point = contextual ? (asked ?? { key: node.key, consumer: undefined, parameter: undefined }) : undefined;
  // A template's node has no target for a dependency such as `T`, which only a real type can resolve.
  for (let index = 0; index < targets.length; index++) {
    const target = targets[index];
    if (!target) continue;
    const { mode } = plan.dependencies[index]!;
    const served = (slot.targets[index] = mode === 'provider' ? slotOf(target) : servedTo(node, index, linkLate, point));
    if (mode !== 'provider') slot.deferred ||= served.deferred;
    if (mode === 'provider') slot.getters[index] = providerOf(node, index, linkLate);
    else if (mode === 'promise') slot.getters[index] = promiseOf(served);
    else if (target.plan.kind === 'point') slot.getters[index] = constant(point);
    else slot.getters[index] = served.scope === Singleton && slot.scope !== Singleton ? singletonOf(served) : served.get;
  }
  if (plan.kind === 'injector') followScopes();
  if (plan.kind === 'value' && slot.scope === Transient) markOwned(plan.value);
  slot.inert = isInert(slot, plan);
  const make = plan.awaited ? () => refuseSync(slot) : slot.assemble(slot.getters);
  const isOwn = plan.build === plan.ownBuild;
  const readDisposer = isOwn && plan.constructs?.description[4];
  // Its scope has a supplied value already, and never disposes it.
  const isKeptAlready = isOwn && plan.kind === 'supplied' && plan.scope === slot.scope && !(slot.onStart ?? slot.onStop);
  slot.get = isKeptAlready
    ? (home) => make(home.scope === slot.scope ? home : homeOf(slot, home))
    : inScope(slot, make, typeof readDisposer === 'function' ? readDisposer : undefined);
  return slot;
}
