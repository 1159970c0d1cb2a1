// Finds the injectors of a request that names none: one on an injected `Injector`, an `inject` in a helper, a `useInject`.
import type * as ts from 'typescript';
import { type Compiler, memoised } from '../analysis/compiler.js';
import { siteOf } from '../analysis/identity/packages.js';
import { typekeyName } from '../analysis/markers.js';
import { namesLike, noteBodyRead } from '../analysis/references.js';
import { contains, referent } from '../analysis/symbols.js';
import { constructingMember } from '../analysis/variables.js';
import { awaitedFunctionOf, outcomesWithin, receiverOfInjector, usesOf } from './callers.js';
import { HeldInjector } from './evaluation/injectors.js';
import { attempt } from './evaluation/values.js';
import { type Outcome, keysIn, outcomeOf } from './outcomes.js';
import { type Asker, type Route, isBuiltBy, nodesBuiltFor, startOf } from './routes.js';
import { SITE_NAMES, sitesIn } from './sites.js';

/** How many injected injectors in a row are followed. */
const MOST_BUILDERS = 3;

/** The functions whose callers an outcome waits for. A constructor that only waits for an injector is not among them. */
export const awaitedBy = (compiler: Compiler, { unknowns }: Outcome): ts.SignatureDeclaration[] =>
  unknowns.flatMap((each) => (!receiverOfInjector(compiler, each) && awaitedFunctionOf(compiler, each)) || []);

/** The outcome of each route in the program that starts at a site, or at a call of a function that has one. */
export const allOutcomes = memoised((compiler, _: void): Outcome[] => {
  // Only to spare an editor the analysis of every file. An import that renames a function still names it.
  const mentions = new RegExp(`\\b(${SITE_NAMES.join('|')})\\b`);
  for (const name of SITE_NAMES) compiler.reads.note(`name ${name}`);
  const files = new Set(compiler.program.getSourceFiles().filter((file) => !file.isDeclarationFile && mentions.test(file.text)));
  const all: Outcome[] = [];
  for (const file of files) {
    for (const outcome of outcomesWithin(compiler, file, false)) {
      noteBodyRead(compiler, file);
      all.push(outcome);
      for (const unknown of outcome.unknowns) {
        const awaited = awaitedFunctionOf(compiler, unknown);
        for (const use of (awaited && usesOf(compiler, awaited)) ?? []) files.add(use.getSourceFile());
      }
    }
  }
  return all;
});

/** Whose code runs `node`, through any helper functions. Nothing, if one of them is handed on as a value. */
function askersOf(compiler: Compiler, node: ts.Node, seen = new Set<ts.Node>()): Asker[] | undefined {
  const { ts } = compiler;
  const member = constructingMember(compiler, node, false);
  if (member) return [member.parent];
  const fn = ts.findAncestor(node.parent, ts.isFunctionLike);
  if (!fn) return undefined;
  if (seen.has(fn)) return [];
  seen.add(fn);
  const askers = (usesOf(compiler, fn) ?? [fn]).map((use) => {
    const call = use.parent;
    if (!ts.isCallExpression(call)) return undefined;
    if (call.expression === use) return askersOf(compiler, call, seen);
    const name = typekeyName(compiler, compiler.checker.getResolvedSignature(call)?.declaration);
    if (name === 'call') return sitesIn(compiler, call.getSourceFile()).filter((each) => each.call === call);
    let start: ts.CallExpression = call;
    while (ts.isPropertyAccessExpression(start.expression) && ts.isCallExpression(start.expression.expression))
      start = start.expression.expression;
    return /^(provide|toFactory|toAsyncFactory|withFactory)$/.test(name ?? '') ? [siteOf(compiler, start)] : undefined;
  });
  return askers.every((each) => each !== undefined) ? askers.flat() : undefined;
}

/** Who asks, on a route that needs a builder. Empty if it needs none, and nothing if that can't be told. */
export function askersOn(compiler: Compiler, outcome: Outcome): Asker[] | undefined {
  if (awaitedBy(compiler, outcome).length) return [];
  if (outcome.route.site.name === 'inject') return askersOf(compiler, startOf(outcome.route));
  return [...new Set(outcome.unknowns.flatMap((each) => receiverOfInjector(compiler, each) ?? []))];
}

function builds({ route, scenarios }: Outcome, asker: Asker): boolean {
  if (typeof asker === 'object' && 'call' in asker) return route.site.call === asker.call;
  return scenarios.reading(() =>
    scenarios.all.some((reading) => {
      const { injector, frame } = reading;
      const keys = keysIn(route.site, reading);
      if (!(injector instanceof HeldInjector) || (route.site.isRequest && !keys.length)) return false;
      return attempt(route.site.call, () => nodesBuiltFor(injector, keys).some((node) => isBuiltBy(frame, node, asker))) === true;
    }),
  );
}

/** `route`, once for each injector among `outcomes` that builds one of its askers. */
function routesAmong(compiler: Compiler, outcomes: readonly Outcome[], route: Route, askers: readonly Asker[]): Route[] {
  const candidates = outcomes.filter((each) => !awaitedBy(compiler, each).length);
  return askers.flatMap((asker) => {
    const builders = new Map(
      candidates
        .filter((each) => builds(each, asker))
        .reverse()
        .map((each) => [each.scenarios, each.route]),
    );
    return [...builders.values()].reverse().map((builder) => ({ ...route, builder, asker }));
  });
}

/** The outcomes that can build a class: the program's own, then those of the requests that the classes which they build make. */
const builders = memoised((compiler, _: void): Outcome[] => {
  const own = allOutcomes(compiler);
  const all = [...own];
  for (let round = 1, last = own; round < MOST_BUILDERS; round++) {
    const routes = own.flatMap((each) => routesAmong(compiler, last, each.route, askersOn(compiler, each) ?? []));
    all.push(...(last = routes.map((route) => outcomeOf(compiler, route, false))));
  }
  return all;
});

export const routesBuiltFor = (compiler: Compiler, route: Route, askers: readonly Asker[]): Route[] =>
  routesAmong(compiler, builders(compiler), route, askers);

/** Whether the program has an injector or a request that could not be followed, and that may build any class. */
export const hasHiddenBuilders = (compiler: Compiler): boolean =>
  allOutcomes(compiler).some(
    (each) =>
      each.unknowns.length &&
      !awaitedBy(compiler, each).length &&
      !askersOn(compiler, each)?.length &&
      each.route.site.name !== 'useInject',
  );

/** The value of one attribute, in each use of one of typekey's components. */
function attributesOf(compiler: Compiler, component: string, attribute: string): ts.Expression[] {
  const { ts } = compiler;
  return namesLike(compiler, component).flatMap((name) => {
    const element = ts.findAncestor(name, ts.isJsxOpeningLikeElement);
    if (!element || !contains(element.tagName, name) || !typekeyName(compiler, referent(compiler, name)?.valueDeclaration))
      return [];
    noteBodyRead(compiler, name);
    const value = element.attributes.properties
      .filter(ts.isJsxAttribute)
      .find((each) => each.name.getText() === attribute)?.initializer;
    return (value && ts.isJsxExpression(value) && value.expression) || [];
  });
}

/** The `rules` of the `RulesProvider`s above `node`, outermost first: one list for each place where its component is used. */
function providersAbove(compiler: Compiler, node: ts.Node, subtrees: readonly ts.Expression[]): ts.Expression[][] {
  const { ts } = compiler;
  const known = new Map<ts.Node, ts.Expression[][]>();
  const nameOf = (chain: readonly ts.Expression[]): string => chain.map((each) => subtrees.indexOf(each)).join();

  function above(inner: ts.Node): ts.Expression[][] {
    const here = subtrees.filter((rules) => contains(ts.findAncestor(rules, ts.isJsxElement) ?? rules, inner));
    const component = ts.findAncestor(inner.parent, (each) => ts.isFunctionLike(each) && !!usesOf(compiler, each));
    if (!component) return [here];
    if (!known.has(component)) {
      // A component that renders itself adds no place of its own.
      known.set(component, []);
      const uses = usesOf(compiler, component)!;
      const chains = uses.length ? uses.flatMap(above) : [[]];
      known.set(component, [...new Map(chains.map((each) => [nameOf(each), each])).values()]);
    }
    return known.get(component)!.map((outer) => [...outer, ...here]);
  }
  return above(node);
}

/**
 * For each `InjectorProvider` and each place where a `useInject` is rendered, the routes by which it may come to the injector:
 * through the `RulesProvider`s that are seen above it, and then also through each other one.
 */
export function providerRoutes(compiler: Compiler, route: Route): Route[][] {
  const subtrees = attributesOf(compiler, 'RulesProvider', 'rules');
  const injectors = attributesOf(compiler, 'InjectorProvider', 'injector');
  return providersAbove(compiler, startOf(route), subtrees).flatMap((above) => {
    const others = subtrees.filter((each) => !above.includes(each));
    const extras = [[], ...others.map((each) => [each]), ...(others.length > 1 ? [others] : [])];
    return injectors.map((injector) => extras.map((more) => ({ ...route, providers: [injector, ...above, ...more] })));
  });
}
