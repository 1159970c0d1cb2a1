// Reads one injector in as few scenarios as it takes. Conditions that bear on different rules fall the other way in the same
// scenario, so forty independent flags take two.
import type * as ts from 'typescript';
import type { Statement } from '../../runtime/graph/model.js';
import { remember } from '../../runtime/maps.js';
import type { Compiler } from '../analysis/compiler.js';
import type { Read } from '../analysis/reads.js';
import { MOST_CALLS } from './evaluation/calls.js';
import type { Way } from './evaluation/conditions.js';
import { HeldInjector } from './evaluation/injectors.js';
import { ScenarioReader } from './evaluation/scenario.js';
import { type Frame, type Scenario, Unknown, type Value, attempt } from './evaluation/values.js';
import { avoiding, departuresFrom, holdsIn, joined, textOf } from './ways.js';

const MOST_SCENARIOS = 256;

/** An injector, and the frame of the code that uses it. */
export interface Arrival {
  readonly value: Value;
  readonly frame: Frame;
}

/** One scenario in which the program comes to the place at hand. */
export interface Reading {
  readonly scenario: Scenario;
  readonly frame: Frame;
  readonly injector: HeldInjector | Unknown;
  /** The conditions that all of it depends on. */
  readonly common: Way;
}

/** The program throws before it comes to the place, or passes the place by. */
type Absence = 'unreachable' | 'passed by';

/** A statement, and one way in which it is among the rules. */
export interface Presence {
  readonly statement: Statement;
  readonly way: Way;
}

export class Scenarios {
  /** Set once there have been too many scenarios to read them all. */
  gaveUp: Unknown | undefined;
  /** Whether the program may pass the place by. */
  isPassedBy = false;
  private readonly known = new Map<string, Reading | Absence>();
  /** The ways in which the program does not come to the place. */
  private readonly absent: Way[] = [];
  private discovered: Reading[] | undefined;
  /** How many calls have been read, in all scenarios. */
  private calls = 0;
  /** All that the scenarios have read so far. A later request finds their work done, and depends on it all the same. */
  private readonly reads = new Set<Read>();

  /** `arrive` gives nothing for a scenario in which the program passes the place by. */
  constructor(
    private readonly compiler: Compiler,
    private readonly node: ts.Node,
    private readonly arrive: (scenario: Scenario) => Arrival | undefined,
  ) {}

  /** Runs `compute`, which reads scenarios or asks their injectors. */
  reading<T>(compute: () => T): T {
    const { value, reads } = this.compiler.reads.record(compute);
    for (const read of reads ?? []) this.reads.add(read);
    return this.compiler.reads.use({ value, reads: this.reads });
  }

  /** The scenario in which each condition holds, as far as the program then comes to the place. */
  get first(): Reading | undefined {
    return this.within(new Map());
  }

  /** Enough scenarios for each rule to be there in one, and to be left out of one if it can be. */
  get all(): readonly Reading[] {
    if (this.discovered) return this.discovered;
    const readings = [this.first ?? []].flat();
    for (let count = 0; count < readings.length;) {
      const fresh = readings.slice(count);
      count = readings.length;
      readings.push(
        ...this.covering(
          fresh.flatMap((reading) => placesIn(reading).flatMap(departuresFrom)),
          readings,
        ),
      );
    }
    return (this.discovered = readings);
  }

  /** Each statement that any scenario has, once for each way in which it is there. */
  get presences(): Presence[] {
    const found = new Map<string, Presence>();
    for (const { scenario } of this.all)
      for (const { conditions, statements } of scenario.leaves) {
        const way = scenario.conditions.wayOf(conditions);
        for (const statement of statements)
          remember(found, `${statement.site} ${statement.extension.name} ${statement.key?.id} ${textOf(way)}`, () => ({
            statement,
            way,
          }));
      }
    return [...found.values()];
  }

  /** More scenarios, so that each of `wanted` holds in one of them or of `read`. Each takes as many of them as agree. */
  covering(wanted: readonly Way[], read: readonly Reading[]): Reading[] {
    const added: Reading[] = [];
    const isOpen = (way: Way, readings: readonly Reading[]): boolean =>
      !readings.some(({ scenario }) => holdsIn(way, scenario.conditions.given));
    let pending = [...new Map(wanted.map((way) => [textOf(way), way])).values()].filter((way) => isOpen(way, read));
    while (!this.gaveUp && (pending = pending.filter((way) => avoiding(way, this.absent))).length) {
      const packed = pending.reduce((all, way) => {
        const both = joined(all, way);
        return both && avoiding(both, this.absent) ? both : all;
      });
      const reading = this.readWith(avoiding(packed, this.absent)!);
      if (!reading) continue;
      added.push(reading);
      pending = pending.filter((way) => isOpen(way, [reading]));
    }
    return added;
  }

  /** A scenario in which `way` holds. Nothing, if the program never comes to the place that way. */
  within(way: Way): Reading | undefined {
    for (let given; (given = avoiding(way, this.absent));) {
      const reading = this.readWith(given);
      if (reading || this.gaveUp) return reading;
    }
    return undefined;
  }

  private readWith(given: Way): Reading | undefined {
    const name = textOf(new Map([...given].filter(([, holds]) => !holds)));
    if (!this.known.has(name) && (this.known.size >= MOST_SCENARIOS || this.calls > MOST_CALLS)) {
      this.gaveUp ??= new Unknown(this.node, 'it depends on too many conditions that bear on one another');
      return undefined;
    }
    const outcome = remember(this.known, name, () => this.read(given));
    return typeof outcome === 'string' ? undefined : outcome;
  }

  private read(given: Way): Reading | Absence {
    const { compiler, node } = this;
    const scenario = new ScenarioReader(compiler, given);
    const arrival = attempt(node, () => this.arrive(scenario));
    scenario.settle();
    this.calls += scenario.calls.count;
    const { conditions } = scenario;
    const common = conditions.wayOf(conditions.consulted);
    if (!arrival || arrival === 'unreachable') {
      this.absent.push(common);
      this.isPassedBy ||= !arrival;
      return arrival ?? 'passed by';
    }
    const { value, frame } = arrival instanceof Unknown ? { value: arrival, frame: scenario.frameOf(compiler) } : arrival;
    return {
      scenario,
      frame,
      common,
      injector: value instanceof HeldInjector || value instanceof Unknown ? value : new Unknown(node),
    };
  }
}

/** The conditions that decide what stands at each place in a scenario's modules. */
function placesIn({ scenario: { leaves, conditions }, common }: Reading): Way[] {
  const own = leaves.flatMap((leaf) => (leaf.conditions.size ? conditions.wayOf(leaf.conditions) : []));
  return [common, ...own.map((way) => joined(common, way)!)];
}
