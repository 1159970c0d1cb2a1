// An injector that is linked by the runtime's own linker, and never builds anything.
import type { Problem } from '../../../runtime/errors.js';
import type { Layer, Node } from '../../../runtime/graph/model.js';
import type { Key } from '../../../runtime/keys/key.js';
import { childLayer, rootLayer } from '../../../runtime/linking/layer.js';
import { link } from '../../../runtime/linking/link.js';
import { bindings } from '../../../runtime/rules/bindings.js';
import { flatten } from '../../../runtime/rules/rule.js';
import { argumentAt, flagOf, moduleOf } from './arguments.js';
import { type Invocation, Members, Native, type Scenario, Unknown, Unreachable, type Value } from './values.js';

export class LinkedInjector extends Members {
  /** Its own nodes and its parents': those met at creation, then those met by requests. */
  readonly nodes: Set<Node>;
  /** The problems of its creation. */
  readonly problems: readonly Problem[];
  readonly scenario: Scenario;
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
    this.scenario = made.frame.scenario;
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
    const { fresh, problems } = link(this.layer);
    for (const node of fresh) this.nodes.add(node as Node);
    const extents = new Set(this.scenario.doubts.values());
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
  return new LinkedInjector(call, rootLayer(statements, frame.scenario.dummies.catalog, options));
}

/** A child of `parent`; or, if that is not known, of one that may provide anything. */
export function childOf(parent: Value, call: Invocation): LinkedInjector {
  const { scenario } = call.frame;
  if (parent instanceof LinkedInjector) {
    if (parent.problems.length) throw new Unreachable();
    return new LinkedInjector(call, childLayer(statementsOf(call), parent.layer), parent);
  }
  scenario.doubt(parent instanceof Unknown ? parent : new Unknown(call.node), 'everything');
  return new LinkedInjector(call, rootLayer(statementsOf(call), scenario.dummies.catalog));
}
