// An injector's graph as plain data: what `--format json` prints, and what the tree and the page are drawn from.
import { required } from '../../../runtime/composition/optional.js';
import { decoratorName, wrapped } from '../../../runtime/extensions/wrappers.js';
import { Node } from '../../../runtime/graph/model.js';
import type { Key } from '../../../runtime/keys/key.js';
import { nameOf } from '../../../runtime/keys/print.js';
import { handedOver } from '../../../runtime/linking/built-ins.js';
import { shownPath } from '../../analysis/identity/packages.js';
import { symbolOfHead } from '../../constraints/keys.js';
import { elementsOf, innermostNode, sourceOf } from '../../explanations/providers.js';
import type { InjectorSite } from '../../explanations/injector-sites.js';

export interface Edge {
  /** A position in `nodes`. */
  readonly to: number;
  /** The parameter or field that takes it. */
  readonly name: string | undefined;
  /** Whether it comes as a `Provider` or a `Promise`. */
  readonly lazy: boolean;
}

export interface Vertex {
  readonly key: string;
  readonly id: string;
  /** If it wraps the key: `the decorator Retrying`. */
  readonly decorator?: string | undefined;
  /** Nothing, for a key that nothing provides. */
  readonly scope: string | undefined;
  readonly origin: Node['origin'] | 'missing' | 'unknown';
  readonly source: string | undefined;
  /** The file that declares its type; or, for a type of a library, the file of its rule. */
  readonly file: string | undefined;
  readonly dependencies: readonly Edge[];
  readonly problems: readonly string[];
}

export interface View {
  /** Where the injector is made. */
  readonly site: string;
  /** Whether every rule could be followed. */
  readonly complete: boolean;
  readonly nodes: readonly Vertex[];
  readonly problems: readonly string[];
}

/** `Mailer`, or `Mailer, in the decorator Retrying`. */
export const titleOf = ({ key, decorator }: Pick<Vertex, 'key' | 'decorator'>): string =>
  decorator ? `${key}, in ${decorator}` : key;

const innermost = (key: Key): Key => {
  const inner = handedOver(required(key));
  return inner ? innermost(inner) : required(key);
};

export function viewOf({ compiler, site, injector, requests, problems, unfollowed }: InjectorSite): View {
  const positions = new Map<Node | Key, number>();
  const positionOf = (subject: Node | Key): number => positions.get(subject) ?? positions.set(subject, positions.size).size - 1;
  /** A `Provider` is drawn as a kind of edge, and a key that nothing serves as itself. */
  const byKey = new Map([...(injector?.nodes ?? [])].map((node) => [node.key, node]));
  const targetOf = (node: Node | undefined, key: Key): number => {
    // Linking drops the edge that closes a cycle.
    const serving = node
      ? innermostNode(node)
      : problems.some((each) => each.code === 'cycle' && each.key === key) && byKey.get(key);
    return positionOf(serving && !handedOver(required(serving.key)) ? serving : innermost(key));
  };
  const all = [...(injector?.nodes ?? [])];
  const needed = new Set([...all.flatMap(({ targets }) => targets), ...requests.map(({ node }) => node)]);
  // Creation checks a collection in a form of its own, which says nothing more than one that is asked for.
  const shown = new Set(all.filter((node) => needed.has(node)).flatMap(elementsOf));
  const repeats = (node: Node): boolean => {
    const elements = needed.has(node) ? [] : elementsOf(node);
    return elements.length > 0 && elements.every((each) => shown.has(each)) && !node.plan.fault;
  };
  for (const node of all) if (node.origin !== 'built-in' && !node.key.open && !repeats(node)) positionOf(node);
  for (const { node, key } of requests) targetOf(node, key);

  const nodes: Vertex[] = [];
  for (const subject of positions.keys()) {
    const node = subject instanceof Node ? subject : undefined;
    const key = node?.key ?? (subject as Key);
    const own = problems.filter((each) => each.key === key).map(({ message }) => message);
    const dependencies = (node?.plan.dependencies ?? []).map((each, index) => ({
      to: targetOf(node!.targets[index], each.key),
      name: each.name,
      lazy: each.mode === 'provider' || innermost(each.key) !== required(each.key),
    }));
    const origin = node?.origin ?? (own.length || !unfollowed.length ? 'missing' : 'unknown');
    const source = node && sourceOf(compiler, node);
    const declared = symbolOfHead(compiler, key.head)?.declarations?.[0]?.getSourceFile();
    nodes.push({
      key: nameOf(key),
      id: key.id,
      decorator: node && wrapped.has(node) ? decoratorName(node.plan) : undefined,
      scope: node?.scope.name,
      origin,
      source,
      file:
        declared && !declared.isDeclarationFile ? shownPath(compiler, declared.fileName) : source?.replace(/:\d+($|, .*)/, ''),
      dependencies,
      problems: own,
    });
  }
  return { site, complete: !unfollowed.length, nodes, problems: problems.map(({ message }) => message) };
}
