// A plain graph with many singletons. The getters of one take as long to make as its object does, so here one function builds them all.
import type { Class } from '../graph/descriptions.js';
import type { Key } from '../keys/key.js';
import { marked, missing } from './classes.js';
import { type Keys, type Need, type Row, failure, gettersOf, singleton } from './plain.js';
import type { Written } from './recorded-rules.js';

/** Does what `plain` does. */
export function plainTable(keys: Keys, rows: readonly Row[], rules: readonly Written[]): unknown {
  const objects = new Array<unknown>(rows.length);

  /** The class of a row that only keeps one object of that. */
  const classOf = (row: Row | undefined): Class<unknown> | undefined => {
    if (row?.[0] !== 0 || row[3] === false) return undefined;
    const target = row[3] ? marked(row[3]) : undefined;
    const own = row[2] === null ? undefined : rules[row[2] as number];
    const scope = own?.settings?.scope ?? target?.options!.scope;
    return scope?.name === 'Singleton' ? (row[2] === null ? target!.implementation : (own?.value as Class<unknown>)) : undefined;
  };
  const valueOf = (need: Need): unknown => {
    const at = need as number;
    const known = objects[at];
    if (known) return known;
    const implementation = classOf(rows[at]);
    return implementation ? (objects[at] = Reflect.construct(implementation, rows[at]![1].map(valueOf))) : getterOf(at)();
  };
  const getterOf = gettersOf(rows, rules, (make, scope, row) =>
    classOf(row) ? valueOf.bind(undefined, rows.indexOf(row)) : singleton(make, scope),
  );
  return {
    get(subject: unknown, key = subject as Key | string): unknown {
      const id = typeof key === 'string' ? key : key.id;
      try {
        return valueOf(keys[id] ?? missing(id));
      } catch (cause) {
        throw failure(id, cause);
      }
    },
  };
}
