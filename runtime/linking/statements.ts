// Turns modules into statements, and what each binding has recorded into a plan.
import { canonical } from '../composition/optional.js';
import { type Fault, invalidRule } from '../errors.js';
import { type Target, targetOf, untraceable } from '../graph/catalog.js';
import { classPlan } from '../graph/class-plan.js';
import type { Class, Factory } from '../graph/descriptions.js';
import type { ConstructorOf, ParametersOf } from '../graph/markers.js';
import type { Extension, Plan, Statement } from '../graph/model.js';
import { callPlan, faultPlan, linkPlan, providerPlan, tagged, valuePlan } from '../graph/plans.js';
import type { Key } from '../keys/key.js';
import { nameOf } from '../keys/print.js';
import { recordReader } from '../process.js';
import type { BindingRecord } from '../rules/bind.js';
import { described } from '../rules/key-of.js';
import { type Module, RECORD, STATEMENTS } from '../rules/rule.js';
import type { Scope } from '../scopes/scope.js';
import { bindings, contextualKey } from './bindings.js';

/** How deep arrays of modules may nest. */
const DEEPEST_MODULE = 10_000;

interface Invalid extends Statement {
  readonly fault: Fault;
}

const invalids: Extension<Invalid> = {
  name: 'invalid',
  open: ({ fault }, layer) => layer.report(fault),
};

/** A statement that only reports a fault, so that creation can gather it with the others. */
export const invalid = (fault: Fault): Invalid => ({ extension: invalids, fault });

/** Calls `use` with what is known of a class, to make a plan of it. If too little is known, it gives a plan that reports why. */
export function withClass(
  implementation: Class<unknown>,
  description: ConstructorOf | undefined,
  site: string | undefined,
  use: (target: Target) => Plan,
): Plan {
  const target = targetOf(implementation, described(description));
  return target ? use(target) : faultPlan(invalidRule(site, ...untraceable(implementation, description)));
}

function planOf({ tag, value, about, fields: { provides, site } }: BindingRecord): Plan {
  switch (tag) {
    case 'key':
      return linkPlan(value as Key, site);
    case 'value':
      return valuePlan(value);
    case 'factory':
    case 'async':
      return callPlan(value as Factory<unknown>, about as ParametersOf, tag === 'async');
    case 'supplied':
      return tagged({ kind: 'supplied', dependencies: [], foreign: true, key: provides!, scope: value as Scope });
    default:
      return withClass(value as Class<unknown>, about as ConstructorOf, site, (target) =>
        tag === 'constructor'
          ? classPlan(target)
          : (tag === 'provider' ? providerPlan : linkPlan)(target.description[0], site, target),
      );
  }
}

function statementOf(record: BindingRecord): Statement {
  const { tag, fields } = record;
  const { site, consumer } = fields;
  // A cast or plain JavaScript can let a `bind<T>()` with no target reach an injector.
  if (!tag) {
    const advice = 'Finish it with to, toValue, toFactory or their kin.';
    return invalid(invalidRule(site, `the binding of ${nameOf(fields.provides!)} has no target`, advice));
  }
  const plan = planOf(record);
  if (tag === 'self' && plan.fault) return invalid(plan.fault);
  const provides = fields.provides ?? plan.dependencies[0]!.key;
  const key = canonical(provides);
  const statement = Object.assign({ extension: bindings, key, plan }, fields, { provides });
  if (consumer) statement.key = contextualKey(key, consumer);
  return statement;
}

/** A rule that is reached twice must give the same statement. */
const statementsOf = (record: BindingRecord & { statements?: Statement[] }): Statement[] =>
  (record.statements ??= [statementOf(record)]);

recordReader.statementsOf = statementsOf;

function notARule(item: unknown, index: number | undefined, site: string | undefined): Statement {
  const where = index === undefined ? 'the module' : `item ${index} of a module`;
  const advice =
    typeof item === 'function'
      ? 'Call the function; or, if it is a class, bind it.'
      : (item as { signature?: string } | null)?.signature
        ? 'Its project has "compile": true, so it serves only the injectors there. Move it to a library.'
        : 'A module is a rule, an array of modules, false or undefined.';
  return invalid(invalidRule(site, `${where} is not a rule, but ${item === null ? item : `of type ${typeof item}`}`, advice));
}

/** The statements of a module, in the order written, each once. `site` is where the module was handed over. */
export function flatten(module: Module, site: string | undefined): Statement[] {
  const statements = new Set<Statement>();
  const add = (statement: Statement): unknown => statements.add(statement);
  const seen = new Set<unknown>();
  // The arrays that it is within, each with the position of its next item.
  const within: [readonly unknown[], number][] = [[[module], 0]];
  for (let top; (top = within[within.length - 1]);) {
    const index = top[1]++;
    const item = top[0][index] as { [RECORD]?: BindingRecord; [STATEMENTS]?: readonly Statement[] } | false | null | undefined;
    if (index >= top[0].length) within.pop();
    if (item === false || item === undefined) continue;
    const own = item?.[RECORD] ? statementsOf(item[RECORD]) : item?.[STATEMENTS];
    if (own) own.forEach(add);
    else if (!Array.isArray(item)) statements.add(notARule(item, within.length > 1 ? index : undefined, site));
    else if (within.length > DEEPEST_MODULE)
      return [invalid(['too-deep', `modules are nested more than ${DEEPEST_MODULE} deep`, 'Gather the rules in one array.'])];
    else if (!seen.has(item)) within.push([item, 0]);
    if (!own) seen.add(item);
  }
  return [...statements];
}
