// How the program comes to a site: through which calls, and with which injector building the class that the code is in.
import type * as ts from 'typescript';
import type { Node } from '../../runtime/graph/model.js';
import type { Key } from '../../runtime/keys/key.js';
import { resolve } from '../../runtime/linking/resolve.js';
import { remember } from '../../runtime/maps.js';
import type { Compiler } from '../analysis/compiler.js';
import type { Call } from '../analysis/results.js';
import { bare, constantValue, contains, referent } from '../analysis/symbols.js';
import { argumentAt } from './evaluation/arguments.js';
import { argumentsOf } from './evaluation/calls.js';
import { HeldInjector, Provided, childOf } from './evaluation/injectors.js';
import { Instance, anyInstanceOf } from './evaluation/objects.js';
import { reaches } from './evaluation/reaching.js';
import { Closure, Frame, type Scenario, Unknown, type Value, realOf } from './evaluation/values.js';
import { type Arrival, Scenarios } from './scenarios.js';
import { type Site, askedBy } from './sites.js';
import { calleeOf } from './source/callees.js';
import { ownerOf } from './source/members.js';

/** Whose code calls `inject`: a class that is being built, the factory of the rule at a site, or the function of an `injector.call`. */
export type Asker = ts.ClassLikeDeclaration | string | Site;

export interface Route {
  /** The calls that lead to the site, outermost first. Each gives its arguments to the function that holds the next. */
  readonly calls: readonly Call[];
  readonly site: Site;
  /** The route to the injector or the request that builds the object in whose code the outermost call stands. */
  readonly builder?: Route;
  readonly asker?: Asker;
  /** For `useInject`: the `injector` of a provider, then the `rules` of each provider within it. */
  readonly providers?: readonly ts.Expression[];
  /** Whether the conditions round the outermost call count too. */
  readonly isGuarded?: boolean;
}

/** The call that a route's problems are reported on. */
export const startOf = ({ calls, site }: Route): Call => calls[0] ?? site.call;

/** The nodes that an injector builds for these requests; or, with none, those that its rules reach. */
export function nodesBuiltFor({ linked, layer }: HeldInjector, keys: readonly Key[]): Node[] {
  const nodes = new Set(
    keys.length ? keys.flatMap((key) => (linked.request(key, layer), resolve(layer, { key }) ?? [])) : linked.created,
  );
  for (const node of nodes) for (const target of node.targets) if (target) nodes.add(target);
  return [...nodes].filter(({ placeholder }) => !placeholder);
}

/** Whether a node builds this class or a subclass, or is made by the rule at this site. */
export function isBuiltBy(frame: Frame, { plan, site }: Node, asker: ts.ClassLikeDeclaration | string): boolean {
  if (typeof asker === 'string') return site === asker;
  const [built, dummy] = [plan.constructs?.implementation, realOf(frame.scenario.dummies.of(frame, asker)) as new () => object];
  return built === dummy || built?.prototype instanceof dummy;
}

/** The injector that `asker` is given. It may be used long after it was given, in whatever scope is current then. */
function injectorGivenTo(
  frame: Frame,
  builder: HeldInjector,
  keys: readonly Key[],
  asker: ts.ClassLikeDeclaration | string,
): Value {
  const node = nodesBuiltFor(builder, keys).find((each) => isBuiltBy(frame, each, asker));
  let { linked } = builder;
  while (node && linked.parent && linked.layer !== node.layer.owner) linked = linked.parent;
  return node && new HeldInjector(linked, [undefined], node.layer);
}

/** The frame of the code that `call` runs, in which `next` stands. */
function enter(frame: Frame, call: Call, next: ts.Node): Frame | Unknown {
  const { compiler, scenario } = frame;
  const { ts } = compiler;
  const callee = calleeOf(compiler, call)!;
  const owner = ownerOf(compiler, callee);
  const args = argumentsOf(frame, call);
  if (args instanceof Unknown) return args;
  if (ts.isConstructorDeclaration(callee)) {
    const made = ts.isNewExpression(call) ? frame.read(call) : undefined;
    const object = made instanceof Instance ? made : new Instance(owner!, frame, args);
    return contains(callee, next) ? object.constructionOf(owner!) : object.frameOf(owner!);
  }
  const receiver = owner && ts.isPropertyAccessExpression(call.expression) ? frame.read(call.expression.expression) : undefined;
  if (receiver instanceof Provided)
    scenario.injectorFor = (node) => injectorGivenTo(frame, receiver.injector, [receiver.key], node);
  const value = frame.read(call.expression);
  const outer =
    value instanceof Closure && value.node === callee
      ? value.frame
      : owner
        ? anyInstanceOf(frame, owner).frameOf(owner)
        : frame.of(undefined);
  return new Frame(scenario, compiler, { callee, args, outer });
}

function injectorAt({ site, providers }: Route, frame: Frame): Value {
  const { ts } = frame.compiler;
  const { call, name, subject } = site;
  if (providers) {
    const outermost = frame.of(undefined);
    return providers
      .slice(1)
      .reduce((parent, rules) => childOf(parent, outermost, rules, outermost.read(rules)), outermost.read(providers[0]!));
  }
  if (!subject)
    return new Unknown(
      call,
      name === 'inject'
        ? 'it asks whichever injector is building something'
        : 'it asks whichever injector is above its component',
    );
  if (name !== 'child' || !ts.isPropertyAccessExpression(call.expression)) return frame.read(subject);
  const args = argumentsOf(frame, call);
  // A child's own rules can be checked even if its parent is unknown.
  return args instanceof Unknown
    ? args
    : childOf(frame.read(call.expression.expression), frame, call, argumentAt({ node: call, frame, args }, 0));
}

/** Nothing, if the program passes the site by. */
function follow(route: Route, scenario: Scenario): Arrival | undefined {
  const { compiler } = scenario;
  const { calls, site, builder, asker, isGuarded } = route;
  let frame = scenario.frameOf(compiler);
  let given: Value;
  if (builder) {
    const built = follow(builder, scenario);
    const asked = built && askedBy(builder.site, built.frame);
    if (!asked) return undefined;
    const { value } = built;
    if (asked instanceof Unknown || !(value instanceof HeldInjector))
      return { value: asked instanceof Unknown ? asked : value, frame };
    const injectorFor = (who: ts.ClassLikeDeclaration | string): Value => injectorGivenTo(built.frame, value, asked.keys, who);
    given = typeof asker === 'object' && 'call' in asker ? value : injectorFor(asker!);
    if (!given) return undefined;
    scenario.injectorFor = injectorFor;
  }
  if (isGuarded && !reaches(frame, startOf(route), startOf(route).getSourceFile())) return undefined;
  for (const [index, call] of calls.entries()) {
    const next = calls[index + 1] ?? site.call;
    const entered = enter(frame, call, next);
    if (entered instanceof Unknown) return { value: entered, frame };
    frame = entered;
    if (!reaches(frame, next, frame.call!.callee)) return undefined;
  }
  return { value: site.name === 'inject' && given ? given : injectorAt(route, frame), frame };
}

const placeOf = (node: ts.Node): string => `${node.getSourceFile().fileName} ${node.pos} ${node.end}`;

/** The same text for the same route. */
export function textOfRoute({ calls, site, builder, asker, providers = [], isGuarded }: Route): string {
  const who = typeof asker === 'object' ? placeOf('call' in asker ? asker.call : asker) : asker;
  return JSON.stringify([[...calls, site.call, ...providers].map(placeOf), builder && textOfRoute(builder), who, isGuarded]);
}

/** The scenarios of a route. Every plain use of a constant shares those of the call that made it. */
export function scenariosOf(compiler: Compiler, route: Route): Scenarios {
  const { ts } = compiler;
  const { calls, site, builder, providers, isGuarded } = route;
  const known = compiler.tableOf<unknown, Scenarios>(scenariosOf);
  if (calls.length || builder || providers || isGuarded || !site.subject)
    return remember(
      known,
      textOfRoute(route),
      () => new Scenarios(compiler, startOf(route), (scenario) => follow(route, scenario)),
    );
  const subject = bare(compiler, site.subject);
  const value = ts.isIdentifier(subject) ? constantValue(compiler, referent(compiler, subject)?.valueDeclaration) : undefined;
  const node = value ? bare(compiler, value) : subject;
  const isChild =
    ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression) && node.expression.name.text === 'child';
  const own: Site = isChild ? { call: node, name: 'child', isRequest: false, subject: node } : { ...site, subject: node };
  return remember(known, node, () => new Scenarios(compiler, node, (scenario) => follow({ calls, site: own }, scenario)));
}
