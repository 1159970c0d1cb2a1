// An injector that is linked by the runtime's own linker, and never builds anything.
import type { Problem } from '../../runtime/errors.js';
import type { Key } from '../../runtime/keys/key.js';
import { bindings } from '../../runtime/linking/bindings.js';
import { Layer, newTree } from '../../runtime/linking/layer.js';
import { link } from '../../runtime/linking/link.js';
import type { Node } from '../../runtime/linking/node.js';
import { flatten } from '../../runtime/rules/rule.js';
import { argumentAt } from './reading/api.js';
import { flagOf, moduleOf } from './reading/arguments.js';
import { type Invocation, Members, Native, Unknown, type Value } from './reading/values.js';
import { Unreachable, type World } from './world.js';

export class LinkedInjector extends Members {
  /** Its own nodes and its parents': those met at creation, then those met by requests. */
  readonly nodes: Set<Node>;
  /** The problems of its creation. */
  readonly problems: readonly Problem[];
  readonly world: World;
  private isSpoiled = false;

  /** `made` is its `createInjector` or `child` call. */
  constructor(
    readonly made: Invocation,
    readonly layer: Layer,
    parent?: LinkedInjector,
  ) {
    super((name, at) => {
      if (name === 'openScope') return new Native(() => this);
      return name === 'child' ? new Native((call) => childOf(this, call)) : new Unknown(at);
    });
    this.world = made.frame.world;
    this.nodes = new Set(parent?.nodes);
    this.problems = this.link();
  }

  /** The problems of a request for `key`. */
  request(key: Key): Problem[] {
    try {
      this.layer.require({ key });
      return this.link();
    } catch (error) {
      // A class that could not be read is not in the catalog, and would seem to be missing when it is next needed.
      this.isSpoiled = true;
      throw error;
    }
  }

  /** The problems that nothing unknown could cure. */
  private link(): Problem[] {
    const { fresh, problems } = link(this.layer.tree);
    for (const node of fresh) this.nodes.add(node);
    const extents = new Set(this.world.doubts.values());
    if (this.isSpoiled || extents.has('everything'))
      return problems.filter(({ code, key }) => code === 'duplicate-binding' && this.isBoundTwice(key!));
    const clouded = extents.has('details')
      ? ['invalid-rule', 'captive-dependency', 'ambiguous-argument']
      : extents.has('hooks')
        ? ['invalid-rule']
        : [];
    return problems.filter(({ code }) => !clouded.includes(code));
  }

  /** Two defaults or two templates are no conflict once an unknown rule binds the key exactly. */
  private isBoundTwice(key: Key): boolean {
    return this.layer.candidates(bindings, key).filter((each) => !each.yields && !each.instantiate).length > 1;
  }
}

function statementsOf(call: Invocation): ReturnType<typeof flatten> {
  const { frame, node } = call;
  return flatten(moduleOf(frame, argumentAt(call, 0), node), undefined);
}

export function createInjector(call: Invocation): LinkedInjector {
  const { frame, node } = call;
  const statements = statementsOf(call);
  const options = flagOf(frame, argumentAt(call, 1), 'explicitBindings', node);
  return new LinkedInjector(call, new Layer(newTree(frame.world.standIns.catalog, options), statements));
}

/** A child of `parent`; or, if that is not known, of one that may provide anything. */
export function childOf(parent: Value, call: Invocation): LinkedInjector {
  const { world } = call.frame;
  if (parent instanceof LinkedInjector) {
    if (parent.problems.length) throw new Unreachable();
    return new LinkedInjector(call, new Layer(parent.layer.tree, statementsOf(call), parent.layer), parent);
  }
  world.doubt(parent instanceof Unknown ? parent : new Unknown(call.node), 'everything');
  return new LinkedInjector(call, new Layer(newTree(world.standIns.catalog), statementsOf(call)));
}
