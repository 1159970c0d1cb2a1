// `typekey why`
import { distance } from 'fastest-levenshtein';
import { required } from '../../runtime/composition/optional.js';
import { noteOf } from '../../runtime/errors.js';
import type { Node } from '../../runtime/graph/model.js';
import { stepOf } from '../../runtime/steps.js';
import type { Key } from '../../runtime/keys/key.js';
import { nameOf } from '../../runtime/keys/print.js';
import { resolve } from '../../runtime/linking/resolve.js';
import { siteOf } from '../analysis/identity/packages.js';
import { BuildError } from '../build-error.js';
import { describeProvider, elementsOf, innermostNode, reasonsFor, refusalsOf } from '../explanations/providers.js';
import type { InjectorSite } from '../explanations/injector-sites.js';
import { type Selection, selectInjectors } from './programs.js';

/** Without what a person may type either way: the kind of quotes, and spaces outside them. */
const plain = (text: string): string =>
  text.replace(/'([^']*)'|("(?:\\.|[^"\\])*")|\s+/g, (_, single?: string, double = '') =>
    single === undefined ? (double as string) : JSON.stringify(single),
  );

/** Every key that an injector serves or is asked for. */
function keysOf({ injector, requests }: InjectorSite): Key[] {
  const keys = [...(injector?.nodes ?? [])].flatMap(({ key, plan }) => [key, ...plan.dependencies.map((each) => each.key)]);
  return [...keys, ...requests.map(({ key }) => key)].map(required).filter((key) => !key.open);
}

/** Who needs `key`, by the node that serves them: a `for` binding or a private module can give some of them another. */
function needsOf({ compiler, injector, requests }: InjectorSite, key: Key): Map<Node | undefined, string[]> {
  const needs = new Map<Node | undefined, string[]>();
  const add = (target: Node | undefined, asked: Key, who: string): void => {
    const node = target && innermostNode(target);
    if (required(node?.key ?? asked) === key) needs.set(node, [...(needs.get(node) ?? []), who]);
  };
  for (const node of injector!.nodes) {
    if (innermostNode(node) !== node || node.key.open) continue;
    node.plan.dependencies.forEach((each, index) =>
      add(node.targets[index], each.key, `${nameOf(node.key).padEnd(28)} ${noteOf(stepOf(each)) ?? ''}`.trimEnd()),
    );
  }
  for (const request of requests) add(request.node, request.key, `the request at ${siteOf(compiler, request.call)}`);
  return needs.size ? needs : needs.set(resolve(injector!.layer, { key }), []);
}

function explain(injectorSite: InjectorSite, key: Key, ambiguous: boolean): string[] {
  const { compiler, injector, site, unfollowed } = injectorSite;
  const elements = new Set([...injector!.nodes].flatMap(elementsOf));
  const describe = (node: Node | undefined): string[] => {
    if (!node)
      return [
        `Nothing${unfollowed.length ? ' that could be followed' : ''} provides ${nameOf(key)}.`,
        ...refusalsOf(key, injector!.layer),
      ];
    const { fault } = node.plan;
    if (fault) return [`${fault[0]}: ${fault[1]}`, ...fault.slice(2)];
    if (elements.has(node)) return [`${describeProvider(compiler, node, 'is added to a collection')}.`];
    const layer = node.layer.owner === node.layer ? injector!.layer : node.layer;
    return [`${describeProvider(compiler, node)}.`, ...reasonsFor(node, key, layer)];
  };
  const lines = [...needsOf(injectorSite, key)].flatMap(([node, who]) => [
    ...describe(node),
    ...(who.length ? ['Needed by:', ...who.map((each) => `  ${each}`)] : ['Nothing needs it.']),
  ]);
  const caveat = unfollowed.length ? ['Not all of its rules could be followed: see typekey check.'] : [];
  return [
    `In the injector at ${site}${ambiguous ? `, for ${key.id}` : ''}:`,
    ...[...lines, ...caveat].map((line) => `  ${line}`),
    '',
  ];
}

export function why(text: string, selection: Selection): boolean {
  const injectors = selectInjectors(selection).map((injectorSite) => ({ injectorSite, keys: new Set(keysOf(injectorSite)) }));
  const all = [...new Set(injectors.flatMap(({ keys }) => [...keys]))];
  const wanted = all.filter((key) => key.id === text || [String(key), nameOf(key)].some((name) => plain(name) === plain(text)));
  if (!wanted.length) {
    const nearest = [...new Set(all.map(nameOf))].sort((a, b) => distance(a, text) - distance(b, text)).slice(0, 3);
    throw new BuildError(
      `typekey: ${text} is not in the graph of any injector.${nearest.length ? ` The nearest are: ${nearest.join('; ')}` : ''}`,
    );
  }
  const lines = injectors.flatMap(({ injectorSite, keys }) =>
    wanted.filter((key) => keys.has(key)).flatMap((key) => explain(injectorSite, key, wanted.length > 1)),
  );
  console.log(lines.join('\n').trimEnd());
  return true;
}
