// `typekey why`
import { distance } from 'fastest-levenshtein';
import type * as ts from 'typescript';
import { required } from '../../runtime/composition/optional.js';
import type { Node } from '../../runtime/graph/model.js';
import type { Key } from '../../runtime/keys/key.js';
import { nameOf } from '../../runtime/keys/print.js';
import { resolve } from '../../runtime/linking/resolve.js';
import { append } from '../../runtime/maps.js';
import { termAt } from '../analysis/aliases.js';
import type { Compiler } from '../analysis/compiler.js';
import { sourcesOf } from '../analysis/references.js';
import { BuildError } from '../build-error.js';
import { describeServing, elementsOf, reasonsFor, refusalsOf, wrappedFrom } from '../explanations/providers.js';
import type { InjectorSite } from '../explanations/injector-sites.js';
import { needsIn } from '../explanations/needs.js';
import { findAll } from '../graph/source/members.js';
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
function needsOf(injectorSite: InjectorSite, key: Key): Map<Node | undefined, string[]> {
  const needs = new Map<Node | undefined, string[]>();
  for (const { node, key: asked, who } of needsIn(injectorSite))
    if (required(node?.key ?? asked) === key) append(needs, node, `${who[0].padEnd(28)} ${who[1] ?? ''}`.trimEnd());
  return needs.size ? needs : needs.set(resolve(injectorSite.injector!.layer, { key }), []);
}

/** The ids of the types that the source writes with this text, or declares an alias of by this name. */
function idsSpelled(compiler: Compiler, text: string): string[] {
  const { ts } = compiler;
  const isSpelled = (node: ts.Node): node is ts.TypeNode =>
    ts.isTypeNode(node) &&
    plain((ts.isTypeAliasDeclaration(node.parent) && node.parent.name.text === text ? node.parent.name : node).getText()) ===
      plain(text);
  return sourcesOf(compiler).flatMap((file) =>
    findAll(compiler, file, isSpelled).flatMap((node) => termAt(compiler, node)?.id ?? []),
  );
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
    const [served, ...wrappers] = describeServing(compiler, node, elements.has(node) ? 'is added to a collection' : undefined);
    const inner = wrappedFrom(node).at(-1)!;
    const layer = inner.layer.owner === inner.layer ? injector!.layer : inner.layer;
    return [`${served}.`, ...(elements.has(node) ? [] : reasonsFor(inner, key, layer)), ...wrappers.map((line) => `${line}.`)];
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
  const spelled = [...new Set(injectors.map(({ injectorSite }) => injectorSite.compiler))].flatMap((each) =>
    idsSpelled(each, text),
  );
  const wanted = all.filter(
    (key) => [text, ...spelled].includes(key.id) || [String(key), nameOf(key)].some((name) => plain(name) === plain(text)),
  );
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
