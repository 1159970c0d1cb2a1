import { type Fault, invalidRule } from '../errors.js';
import type { Extension, Statement } from '../graph/model.js';

declare const rule: unique symbol;

/** What `bind`, `forAll`, `decorate` and their kin return. It never changes, and does nothing until an injector is given it. */
export interface Rule {
  readonly [rule]: true;
}

/** A rule, or an array of modules. `false` and `undefined` are skipped, and a rule that is reached twice counts once. */
export type Module = Rule | readonly Module[] | false | undefined;

/** Holds a rule's statements. A string, so that rules pass between copies of typekey. */
export const STATEMENTS = 'typekey.statements';

/**
 * Makes a rule from statements. The graph check can't run an extension, so it reads `checkAs` instead, which should return
 * ordinary rules that provide and need the same keys. That function is never called.
 */
export function defineRule<S extends Statement>(statements: S | readonly S[], checkAs?: () => Module): Rule;
export function defineRule(statements: Statement | readonly Statement[]): Rule {
  return { [STATEMENTS]: [statements].flat() } as unknown as Rule;
}

interface Invalid extends Statement {
  readonly fault: Fault;
}

const invalids: Extension<Invalid> = {
  name: 'invalid',
  open: ({ fault }, layer) => layer.report(fault),
};

/** A statement that only reports a fault, so that creation can gather it with the others. */
export const invalid = (fault: Fault): Invalid => ({ extension: invalids, fault });

/** The statements of a module, in the order written, each once. `site` is where the module was handed over. */
export function flatten(module: Module, site: string | undefined): Statement[] {
  const statements = new Set<Statement>();
  const seen = new Set<unknown>();
  const add = (statement: Statement): unknown => statements.add(statement);
  const visit = (item: unknown, index?: number): void => {
    if (item === false || item === undefined) return;
    const own = (Object(item) as { [STATEMENTS]?: readonly Statement[] })[STATEMENTS];
    if (own) {
      own.forEach(add);
    } else if (!Array.isArray(item)) {
      const where = index === undefined ? 'the module' : `item ${index} of a module`;
      const advice =
        typeof item === 'function'
          ? 'Call the function; or, if it is a class, bind it.'
          : 'A module is a rule, an array of modules, false or undefined.';
      statements.add(
        invalid(invalidRule(site, `${where} is not a rule, but ${item === null ? item : `of type ${typeof item}`}`, advice)),
      );
    } else if (!seen.has(item)) {
      seen.add(item);
      item.forEach(visit);
    }
  };
  visit(module);
  return [...statements];
}
