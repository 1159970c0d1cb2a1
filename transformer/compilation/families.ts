// Each compiled injector with the children that are made of it, and what the program asks of each.
import type * as ts from 'typescript';
import { required } from '../../runtime/composition/optional.js';
import { type Asker, type Node, askerOf } from '../../runtime/graph/model.js';
import type { Key } from '../../runtime/keys/key.js';
import { append, remember } from '../../runtime/maps.js';
import { type Compiler, memoised } from '../analysis/compiler.js';
import { reachable } from '../analysis/reachable.js';
import { noteBodyRead } from '../analysis/references.js';
import { type Entry, entriesIn } from '../graph/census/entries.js';
import { and } from '../graph/choice.js';
import { type Place, chainOf, forEachDecision, injectorsOf, keysAt, linkerOf, placesOf } from '../graph/link/places.js';
import { isSilenced } from '../graph/source/silence.js';
import { casesOf } from '../graph/values/cases.js';
import { keysOfLibraries } from '../graph/values/library-requests.js';
import { Unknown } from '../graph/values/model.js';
import { fallbackOf } from '../graph/values/reaching.js';
import { rootFrameOf } from '../graph/values/reader.js';
import { isWiring } from '../graph/values/wiring.js';
import { verdictsOn } from '../graph/verdicts/verdicts.js';
import { NotCompilable } from './code.js';
import { usesOf } from './uses.js';

export interface Ask {
  readonly entry: Entry['name'];
  readonly key: Key;
  /** Whether code in a private module asks. */
  readonly isPrivate: boolean;
  /** For an `inject` in a helper or a factory: who is being built. */
  readonly asker?: Asker | undefined;
}

/** One call that makes an injector, under one chain of parents. */
export class Member {
  readonly children = new Map<ts.Node, Member>();
  readonly asks: Ask[] = [];
  readonly refusals: NotCompilable[] = [];
  /** Whether it may be asked for a key that the build does not know. */
  isAskedBlindly = false;
  /** The first place at which the census has it. */
  entry: Entry | undefined;

  at(path: readonly Place[]): Member {
    return path.reduce<Member>((outer, { wiring }) => remember(outer.children, wiring.source.made, () => new Member()), this);
  }
}

/** A fault that the check has let pass, since the request is silenced or has a fallback. The code would not find it. */
function hiddenFault(compiler: Compiler, place: Place, key: Key): string | undefined {
  const explorations = forEachDecision((decided) =>
    linkerOf(compiler, place, false, decided).explore({ key, layer: place.layer }, and(place.guard, decided)),
  );
  const problems = explorations.flatMap(({ scenarios }) => scenarios.flatMap(({ answer }) => answer?.problems ?? []));
  return problems.find(({ code }) => code !== 'missing-binding')?.code;
}

function noteCreation(compiler: Compiler, entry: Entry, place: Place, member: Member): void {
  const { parent, wiring } = place;
  const refuse = (message: string): unknown => member.refusals.push(new NotCompilable(message, entry.node));
  member.entry ??= entry;
  if (typeof parent !== 'object') return;
  if (isSilenced(compiler, entry.node))
    refuse("A child of a compiled injector can't be left to the linker. Put typekey-ignore before its root's createInjector.");
  if (parent.layer) refuse("A child of a private module's Injector can't be compiled. Make it of the injector itself.");
  if (!isWiring(wiring.parent!) && chainOf(parent).some((each) => each.wiring.source.made === entry.node))
    refuse('This child may be made of itself, to any depth. Make it of one injector that is in sight.');
}

function noteRequest(compiler: Compiler, entry: Entry, place: Place, keys: readonly Key[] | undefined, member: Member): void {
  const { name, node } = entry;
  const refuse = (message: string): unknown => member.refusals.push(new NotCompilable(message, node));
  if (name === 'toNest') refuse('The bridge to Nest needs the linker.');
  if (!keys && name === 'has') refuse('The build must know the key that has is asked about. Write its type: has<T>().');
  member.isAskedBlindly ||= !keys;
  const isExcused = name !== 'has' && (isSilenced(compiler, node) || fallbackOf(rootFrameOf(compiler), node));
  for (const key of keys ?? []) {
    const fault = isExcused && hiddenFault(compiler, place, key);
    if (fault) refuse(`This request would fail with ${fault}, which only the linker finds.`);
    const asker = (name === 'inject' || name === 'new') && place.asker ? askerOf(place.asker, { key }) : undefined;
    member.asks.push({ entry: name, key, isPrivate: place.layer !== undefined, asker });
  }
}

/** Its children are the injectors that have no parent. */
export const familiesOf = memoised((compiler, _: void): Member => {
  const all = new Member();
  const entries = usesOf(compiler)!.asking.flatMap((file) => (noteBodyRead(compiler, file), entriesIn(compiler, file)));
  // This also finds what libraries ask for.
  verdictsOn(compiler, entries);
  for (const entry of entries) {
    const cases = casesOf(compiler, entry);
    const requests = cases instanceof Unknown ? [] : cases.all.flatMap((each) => each.requests);
    for (const { injector, keys } of requests) {
      if (!injector || (!entry.isRequest && !isWiring(injector))) continue;
      for (const place of placesOf(compiler, injector).places) {
        const member = all.at(chainOf(place));
        if (entry.isRequest)
          noteRequest(compiler, entry, place, keys instanceof Unknown ? undefined : keysAt(place, keys), member);
        else noteCreation(compiler, entry, place, member);
      }
    }
  }
  return all;
});

export const asksOfLibraries = (compiler: Compiler): Ask[] =>
  [...keysOfLibraries(compiler).keys()].flatMap((key) =>
    (['get', 'has'] as const).flatMap((entry) => [false, true].map((isPrivate) => ({ entry, key, isPrivate }))),
  );

/** Every node that the check has met, in any injector and any scenario. */
export const checkedNodes = memoised((compiler, _: void): Node[] => [
  ...reachable([...injectorsOf(compiler).nodes], ({ targets }) => targets.filter(Boolean)),
]);

/** The keys whose values may be, or hold, those of a scope that opens or has a policy. */
export const scopedKeys = memoised((compiler, _: void): ReadonlySet<Key> => {
  const holders = new Map<Key, Key[]>();
  const nodes = checkedNodes(compiler);
  for (const { key, plan, targets } of nodes)
    plan.dependencies.forEach((each, index) => {
      if (each.mode !== 'provider')
        for (const held of [each.key, targets[index]?.key ?? each.key]) append(holders, required(held), required(key));
    });
  const scoped = nodes.filter(({ scope }) => scope.opens ?? scope.wrap).map(({ key }) => required(key));
  return reachable(scoped, (key) => holders.get(key) ?? []);
});
