// A plain graph with many singletons. The getters of one take as long to make as its object does, so here one function builds them all.
import type { Class } from '../graph/descriptions.js';
import { marked } from './classes.js';
import { type Getter, type Keys, type Need, type Row, gettersOf, serving, singleton } from './plain.js';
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
    return scope?.name === 'Singleton' ? (row[2] === null ? target!.implementation : own?.value) : undefined;
  };
  const valueOf = (need: Need): unknown => objects[need as number] ?? build(need as number);
  const build = (at: number): unknown => {
    const row = rows[at];
    const implementation = classOf(row);
    return implementation ? (objects[at] = Reflect.construct(implementation, row![1].map(valueOf))) : getterOf(at)();
  };
  const readerOf = (at: Need): Getter =>
    classOf(rows[at as number]) ? () => objects[at as number] ?? build(at as number) : getterOf(at);
  const getterOf = gettersOf(rows, rules, (make, scope, row) =>
    classOf(row) ? readerOf(rows.indexOf(row)) : singleton(make, scope),
  );
  return { get: serving(keys, readerOf) };
}
