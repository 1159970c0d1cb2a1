// An injector that is linked by the runtime's own linker, and never builds anything.
import type * as ts from 'typescript';
import type { Problem } from '../../../runtime/errors.js';
import type { Layer, Node } from '../../../runtime/graph/model.js';
import type { Key } from '../../../runtime/keys/key.js';
import { link } from '../../../runtime/linking/link.js';
import { bindings } from '../../../runtime/linking/bindings.js';
import type { Scenario, Unknown } from './values.js';

export class LinkedInjector {
  /** Its own nodes and its parents': those met at creation, then those met by requests. */
  readonly nodes: Set<Node>;
  /** The nodes that its creation has met. */
  readonly created: readonly Node[];
  /** The problems of its creation. */
  readonly problems: readonly Problem[];
  /** What could not be followed by the end of its creation. */
  readonly doubts: ReadonlySet<Unknown>;
  private isSpoiled = false;

  /** `made` is its `createInjector` or `child` call. */
  constructor(
    readonly scenario: Scenario,
    readonly made: ts.Node,
    readonly layer: Layer,
    readonly parent?: LinkedInjector,
  ) {
    this.nodes = new Set(parent?.nodes);
    const { fresh, problems } = this.link();
    this.created = fresh;
    this.problems = problems;
    this.doubts = new Set(scenario.doubts.keys());
  }

  /** The problems of a request for `key`, in its own layer or in that of one of its private modules. */
  request(key: Key, layer = this.layer): Problem[] {
    try {
      layer.require({ key });
      return this.link(layer).problems;
    } catch (error) {
      // A class that could not be read is not in the catalog, and would seem to be missing when it is next needed.
      this.isSpoiled = true;
      throw error;
    }
  }

  /** Whether it, or an injector around it, can't be created. */
  get isBroken(): boolean {
    return this.problems.length > 0 || !!this.parent?.isBroken;
  }

  /** Whether nothing unknown could change a scope. */
  get isExact(): boolean {
    return !this.isSpoiled && [...this.scenario.doubts.values()].every((extent) => extent === 'nothing' || extent === 'hooks');
  }

  /** Gives only the problems that nothing unknown could cure. */
  private link(layer = this.layer): { fresh: Node[]; problems: Problem[] } {
    const { fresh, problems } = link(layer);
    for (const node of fresh) this.nodes.add(node);
    const extents = new Set(this.scenario.doubts.values());
    const clouded = extents.has('details')
      ? ['invalid-rule', 'captive-dependency', 'ambiguous-argument']
      : extents.has('hooks')
        ? ['invalid-rule']
        : [];
    const isCertain = ({ code, key }: Problem): boolean =>
      this.isSpoiled || extents.has('everything')
        ? code === 'duplicate-binding' && this.isBoundTwice(key!)
        : !clouded.includes(code);
    return { fresh: fresh as Node[], problems: problems.filter(isCertain) };
  }

  /** Two defaults or two templates are no conflict once an unknown rule binds the key exactly. */
  private isBoundTwice(key: Key): boolean {
    return this.layer.candidates(bindings, key).filter((each) => !each.yields && !each.instantiate).length > 1;
  }
}
