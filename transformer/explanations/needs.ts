// Who needs a key, for `typekey why` and for the editor.
import { noteOf } from '../../runtime/errors.js';
import type { Node } from '../../runtime/graph/model.js';
import type { Key } from '../../runtime/keys/key.js';
import { nameOf } from '../../runtime/keys/print.js';
import { stepOf } from '../../runtime/steps.js';
import { siteOf } from '../analysis/identity/packages.js';
import type { InjectorSite } from './injector-sites.js';
import { innermostNode, wrappedFrom } from './providers.js';

export interface Need {
  /** What serves it, and the key that was asked for. */
  readonly node: Node | undefined;
  readonly key: Key;
  /** The key that needs it, and how; or only a request's place. */
  readonly who: readonly [name: string, note?: string];
}

/** Each dependency and request of an injector. A decorator's need of what it wraps is left out. */
export function needsIn({ compiler, injector, requests }: InjectorSite): Need[] {
  const needers = [...(injector?.nodes ?? [])].filter((node) => innermostNode(node) === node && !node.key.open);
  const dependencies = needers.flatMap((needer) =>
    needer.plan.dependencies.flatMap((each, index): Need[] => {
      const node = needer.targets[index] && innermostNode(needer.targets[index]);
      const inner = wrappedFrom(needer)[1];
      if (inner && (node === inner || node?.targets[0] === inner)) return [];
      return [{ node, key: each.key, who: [nameOf(needer.key), noteOf(stepOf(each))] }];
    }),
  );
  const asked = requests.map(({ node, key, call }): Need => ({
    node: node && innermostNode(node),
    key,
    who: [`the request at ${siteOf(compiler, call)}`],
  }));
  return [...dependencies, ...asked];
}
