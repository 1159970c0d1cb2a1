// One injector, with its conditions fallen in one way, as the runtime's own linker makes it. Nothing is ever built.
import { type Problem, problemOf } from '../../../runtime/errors.js';
import type { Layer, Node } from '../../../runtime/graph/model.js';
import type { Key } from '../../../runtime/keys/key.js';
import { bindings } from '../../../runtime/linking/bindings.js';
import { probeFor } from '../../../runtime/linking/late-inject.js';
import { isHeld } from '../../../runtime/graph/linkage.js';
import { cycleFault, link } from '../../../runtime/linking/link.js';
import { provides } from '../../../runtime/linking/resolve.js';
import { remember } from '../../../runtime/maps.js';
import { reachable } from '../../analysis/reachable.js';
import { type Question, questionsDuring } from '../../constraints/judge.js';
import { type Doubt, type Reader, idOf } from '../values/model.js';

/** What is asked of an injector. */
export interface Ask {
  readonly key: Key;
  /** The name of the private module that asks, if one does. */
  readonly layer: string | undefined;
  /** For an `inject` in a helper: a node like the one that is being built. */
  readonly asker?: Node | undefined;
  /** Whether it only asks if there is a binding, as `has` does. */
  readonly onlyLooks?: boolean;
}

export interface Answer {
  /** What serves it. For a creation: what the rules require. */
  readonly roots: readonly Node[];
  /** Those that nothing unknown could cure. */
  readonly problems: readonly Problem[];
  /** What is not known of the classes that it has met. */
  readonly doubts: readonly Doubt[];
  /** What it has asked about constraints. */
  readonly questions: readonly Question[];
}

/** These nodes and all that they reach; with `onlyHeld`, not through a `Provider`. */
const reachedFrom = (roots: readonly Node[], onlyHeld = false): Set<Node> =>
  reachable(roots, ({ targets, plan }) => targets.filter((_, index) => !onlyHeld || isHeld(plan.dependencies[index]!)));

const CURED: Readonly<Record<Doubt['cures'], readonly string[]>> = {
  nothing: [],
  hooks: ['invalid-rule'],
  details: ['invalid-rule', 'captive-dependency', 'ambiguous-argument'],
  everything: [],
};

export class Link {
  readonly creation: Answer;
  /** Its own nodes and its parents': those met at creation, then those met by requests. */
  readonly nodes: Set<Node>;
  private readonly answers = new Map<string, Answer>();

  /** `doubts` are those of its rules, and of its parents'. `nameOf` names a layer, in the same way in each scenario. */
  constructor(
    private readonly reader: Reader,
    readonly layer: Layer,
    readonly doubts: readonly Pick<Doubt, 'cures'>[],
    readonly nameOf: (layer: Layer) => string | undefined,
    readonly parent?: Link,
  ) {
    this.nodes = new Set(parent?.nodes);
    this.creation = this.link(layer, () => {});
  }

  /** Whether it, or an injector around it, can't be created. */
  get isBroken(): boolean {
    return this.creation.problems.length > 0 || !!this.parent?.isBroken;
  }

  /** Its own layer, or that of one of its private modules. A scenario may not have that. */
  layerNamed(name: string | undefined): Layer | undefined {
    if (name === undefined) return this.layer;
    return [...this.nodes].find(({ layer }) => layer.owner === this.layer && this.nameOf(layer) === name)?.layer;
  }

  answer({ key, layer: name, asker, onlyLooks }: Ask): Answer {
    return remember(this.answers, [key, name, asker, onlyLooks].map(idOf).join(), () => {
      const layer = this.layerNamed(name);
      if (!layer || onlyLooks) return this.link(this.layer, () => layer && provides(layer, key));
      const probe = asker && probeFor(asker, key, layer);
      const answer = this.link(layer, () => layer.require(probe ? { key: probe.key, node: probe } : { key }));
      const isAsker = (node: Node): boolean => node !== probe && node.key === asker!.key && node.plan.kind === asker!.plan.kind;
      const isCycle = probe && [...reachedFrom([probe], true)].some(isAsker);
      return isCycle
        ? {
            ...answer,
            problems: [
              problemOf(
                cycleFault(probe.key),
                [probe, { key, role: 'inject' }, probe].map(({ key: own }) => ({ key: own })),
              ),
            ],
          }
        : answer;
    });
  }

  private link(layer: Layer, ask: () => unknown): Answer {
    const { classes, project } = this.reader;
    const [{ fresh, roots, problems }, questions] = questionsDuring(project, () => (ask(), link(layer)));
    for (const node of fresh) if (!node.unlisted) this.nodes.add(node);
    const met = classes.doubts.size ? [...reachedFrom(roots)] : [];
    const doubts = met.flatMap(({ plan }) => classes.doubts.get(plan.constructs?.implementation) ?? []);
    const cures = [...this.doubts, ...doubts].map((each) => each.cures);
    const isCertain = ({ code, key }: Problem): boolean =>
      cures.includes('everything')
        ? code === 'duplicate-binding' && this.isBoundTwice(key!)
        : !cures.some((each) => CURED[each].includes(code));
    return { roots, problems: problems.filter(isCertain), doubts, questions };
  }

  /** Two defaults or two templates are no conflict once an unknown rule binds the key exactly. */
  private isBoundTwice(key: Key): boolean {
    return this.layer.candidates(bindings, key).filter((each) => !each.yields && !each.instantiate).length > 1;
  }
}
