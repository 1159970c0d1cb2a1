// The fourth step: one verdict for each entry of the census, whatever the mode.
import type * as ts from 'typescript';
import { type Problem, problemOf } from '../../../runtime/errors.js';
import { type Compiler, memoised } from '../../analysis/compiler.js';
import { siteOf } from '../../analysis/identity/packages.js';
import type { Read } from '../../analysis/reads.js';
import { type Entry, isIndirect } from '../census/entries.js';
import { type Guard, and, conditionsOf, implies } from '../choice.js';
import { askedAfter, injectorsOf, keysAt, placesOf } from '../link/places.js';
import { isSilenced } from '../source/silence.js';
import { type Case, type Cases, type Request, attempt, casesOf } from '../values/cases.js';
import { type Subject, Unknown } from '../values/model.js';
import { fallbackOf, whereReached } from '../values/reaching.js';
import { rootFrameOf } from '../values/reader.js';
import { isWiring } from '../values/wiring.js';
import { canBeBlamed, outermostCallers } from './blame.js';
import { isOnlyWarnedOf, mayBeSkipped } from './leniency.js';
import { libraryDoubt } from './library-code.js';
import { type Found, type Trial, identityOf, tryOn } from './trials.js';

/** `at` is the entry, or the call that passes it what it depends on. */
export interface Failure {
  readonly at: ts.Node;
  readonly problem: Problem;
  /** What the default mode makes of it. In strict mode, it is an error. */
  readonly byDefault: 'error' | 'warning' | 'nothing';
}

export interface Verdict {
  readonly entry: Entry;
  readonly failures: readonly Failure[];
  readonly unknowns: readonly { readonly at: ts.Node; readonly unknown: Unknown }[];
  /** Whether it has neither, and its injector has none of its own. */
  readonly isProved: boolean;
  readonly isSilenced: boolean;
}

type Judged = Pick<Verdict, 'failures' | 'unknowns' | 'isProved'>;

/** What one request comes to, with all the injectors that it may go to. */
interface Outcome extends Trial {
  readonly isTraced: boolean;
}

const CLEAN: Outcome = { found: [], unknowns: [], isClouded: false, isTraced: true };

/** A problem of several trials is certain if each has it for certain. */
function merged(trials: readonly (Trial & Partial<Outcome>)[]): Outcome {
  const certain = trials.map(({ found }) => new Set(found.flatMap((each) => (each.isCertain ? identityOf(each.problem) : []))));
  const seen = new Set<string>();
  const found = trials.flatMap((trial) => {
    const fresh = trial.found.filter(({ problem }) => !seen.has(identityOf(problem)));
    for (const { problem } of fresh) seen.add(identityOf(problem));
    return fresh.map(({ problem }): Found => ({ problem, isCertain: certain.every((own) => own.has(identityOf(problem))) }));
  });
  const unknowns = trials.flatMap((each) => each.unknowns);
  return {
    found,
    unknowns,
    isClouded: trials.some((each) => each.isClouded),
    isTraced: trials.every((each) => each.isTraced ?? true),
  };
}

/** The keys of one request are asked together, so a problem with any of them is the request's. */
const together = (trials: readonly Outcome[]): Outcome => ({ ...merged(trials), found: trials.flatMap(({ found }) => found) });

function outsideInjection(compiler: Compiler, { node, name }: Entry): Found {
  const className = name === 'new' && (node as ts.NewExpression).expression.getText();
  const fault = className
    ? ([
        `${className} calls inject(), and no injector is building anything here`,
        `Get it from an injector: injector.get(${className}), or injector.call(() => new ${className}()). Or give it constructor parameters.`,
      ] as const)
    : ([
        `inject() is called at ${siteOf(compiler, node)} while no injector is building anything`,
        'It works in a field initialiser, a constructor, a factory or injector.call, before any await.',
      ] as const);
  return { problem: problemOf(['no-injection-context', ...fault]), isCertain: true };
}

function outcomeOf(compiler: Compiler, entry: Entry, request: Request, reach: () => Guard): Outcome {
  const { injector, keys, guard } = request;
  const unless = (outcome: Partial<Outcome>): Outcome =>
    entry.name !== 'has' && and(guard, reach()) ? { ...CLEAN, ...outcome } : CLEAN;
  if (!injector) return unless({ found: [outsideInjection(compiler, entry)] });
  const { source } = injector;
  if (keys instanceof Unknown) {
    const isAsked = (subject: Subject): boolean => subject.kind === 'has' && subject.key === keys && subject.target === source;
    const isGuarded = [...conditionsOf(reach())].some((each) => isAsked(each.subject as Subject) && implies(reach(), each.holds));
    // In a project that makes no injector, requests are left to the applications that use it.
    return isGuarded || (entry.isRequest && !isWiring(injector) && !injectorsOf(compiler).all.size)
      ? CLEAN
      : unless({ unknowns: [keys] });
  }
  // A library may have made an injector of its own.
  if (source instanceof Unknown && (!entry.isRequest || source.reason === 'library')) return unless({ unknowns: [source] });

  const { places, isTraced } = placesOf(compiler, injector);
  const trials = places.flatMap((place) => {
    const own = keysAt(place, keys);
    if (!own) return [unless({ unknowns: [new Unknown(entry.node, 'type-parameter')] })];
    const each = (entry.isRequest ? own : [undefined]).map((key) =>
      tryOn(compiler, entry, request, askedAfter(place, request.after), key, reach),
    );
    return each.some(({ length }) => length) ? [together(each.map(merged))] : [];
  });
  const outcome = merged(trials);
  if (isTraced) return outcome;
  // A child's own rules may be wrong whatever its parent is.
  const alone =
    entry.isRequest || !isWiring(injector)
      ? CLEAN
      : merged(tryOn(compiler, entry, request, { wiring: injector, parent: 'unknown', guard: true }, undefined, reach));
  if (alone.found.length || (!places.length && !entry.isRequest)) return alone;
  const isClouded = outcome.isClouded || injectorsOf(compiler).isClouded;
  if (!outcome.found.length || (!isClouded && trials.every(({ found }) => found.length)))
    return { ...outcome, isClouded, isTraced };
  return { ...CLEAN, unknowns: [new Unknown(entry.node, 'untraced', outcome.found[0]!.problem.fault![1])] };
}

function judge(compiler: Compiler, entry: Entry, { all, naming }: Cases): Judged {
  const { node, isRequest } = entry;
  const root = rootFrameOf(compiler);
  const reached = (at: ts.Node): Guard => root.once(at, () => attempt(at, () => whereReached(root, at)), 'reached') as Guard;
  const reach = (at: ts.Node = node): Guard => (reached(at) instanceof Unknown ? true : reached(at));
  const outcomes = all.map((each): [Case, Outcome] => [
    each,
    merged(each.requests.map((request) => outcomeOf(compiler, entry, request, () => and(each.callers, reach())))),
  ]);
  const wrong = outcomes.filter(([, { found, unknowns }]) => found.length || unknowns.length);
  const fallback = wrong.length && isRequest ? fallbackOf(root, node) : undefined;
  if (fallback === 'always' || !wrong.length)
    return { failures: [], unknowns: [], isProved: !!fallback || !outcomes.some(([, { isClouded }]) => isClouded) };
  if (fallback ?? isIndirect(entry)) {
    const detail = wrong[0]![1].found[0]?.problem.fault![1];
    const reason = fallback ? 'rethrown' : entry.name === 'loan' ? 'library-request' : 'conversion';
    return { failures: [], unknowns: [{ at: node, unknown: new Unknown(node, reason, detail) }], isProved: false };
  }

  const failsAlways = outcomes.every(
    ([{ callers }, { found }]) => found.some(({ isCertain }) => isCertain) || !and(callers, reach()),
  );
  const failures: Failure[] = [];
  const unknowns: Verdict['unknowns'][number][] = [];
  for (const [{ callers, requests }, outcome] of wrong) {
    const namers = outermostCallers(callers, naming);
    const outermost = namers.length ? namers : outermostCallers(callers);
    const isOwn = isRequest && failsAlways && !namers.length;
    for (const { call, isUnsure } of outermost.length ? outermost : [{ call: undefined, isUnsure: false }]) {
      const at = !isOwn && canBeBlamed(compiler, entry, call) ? call : node;
      // A caller must fail only if nothing between it and the entry may pass that by.
      const mustFail = at === node ? failsAlways : implies(and(callers, reach(at)), reach());
      const isWarning =
        !mustFail ||
        !!isUnsure ||
        !outcome.isTraced ||
        isOnlyWarnedOf(
          compiler,
          entry,
          requests.map(({ guard }) => guard),
        );
      const line =
        at !== node
          ? `The ${isRequest ? 'request' : 'injector'} is made at ${siteOf(compiler, node)}.`
          : call && !isOwn && all.length > 1 && `That is with the call at ${siteOf(compiler, call)}.`;
      for (const { problem, isCertain } of outcome.found) {
        const byDefault =
          !isCertain || mayBeSkipped(compiler, entry, reach())
            ? 'nothing'
            : isWarning || problem.code === 'no-injection-context'
              ? 'warning'
              : 'error';
        failures.push({ at, problem: line ? problemOf([...problem.fault!, line], problem.steps) : problem, byDefault });
      }
      for (const unknown of new Set(outcome.unknowns))
        unknowns.push({ at: at !== node && !isWithin(unknown, at) && all.length === wrong.length ? node : at, unknown });
    }
  }
  return { failures, unknowns, isProved: false };
}

/** Whether an unknown value is written in the function of a call, and so is that caller's affair. */
const isWithin = ({ node }: Unknown, call: ts.Node): boolean => node.getSourceFile() === call.getSourceFile();

const verdicts = memoised((compiler, entry: Entry): Verdict => {
  const cases = casesOf(compiler, entry);
  const judged = cases instanceof Unknown ? cases : attempt(entry.node, () => judge(compiler, entry, cases));
  const doubt = judged instanceof Unknown ? judged : judged.isProved && attempt(entry.node, () => libraryDoubt(compiler, entry));
  const own = doubt ? { failures: [], unknowns: [{ at: entry.node, unknown: doubt }], isProved: false } : (judged as Judged);
  return { entry, ...own, isSilenced: isSilenced(compiler, entry.node) };
});

/**
 * Runs `compute`, which reads values or links. Those are shared by all entries, and a later one finds the work done. So each
 * depends on all that the check has read so far.
 */
export function checking<T>(compiler: Compiler, compute: () => T): T {
  const all = compiler.tableOf<Read, true>(checking);
  const { value, reads = [] } = compiler.reads.record(compute);
  for (const read of reads) all.set(read, true);
  return compiler.reads.use({ value, reads: all.keys() });
}

export const verdictsOn = (compiler: Compiler, entries: readonly Entry[]): Verdict[] =>
  entries.length ? checking(compiler, () => entries.map((entry) => verdicts(compiler, entry))) : [];
