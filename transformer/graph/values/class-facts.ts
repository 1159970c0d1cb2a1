// What the check needs to know of a class. An edit to the rules has every class linked again, so this is kept as plain data.
import type * as ts from 'typescript';
import { type Compiler, keptFor } from '../../analysis/compiler.js';
import { analyseClass } from '../../analysis/file.js';
import { patternsOfSite } from '../../analysis/patterns.js';
import type { ClassResult, ClassSite } from '../../analysis/results.js';
import { termsWithin } from '../../analysis/types/term.js';
import { noteSymbol } from '../../constraints/keys.js';

export interface ClassFacts extends Pick<ClassSite, 'head' | 'injects' | 'methods' | 'generic' | 'hooks'> {
  readonly described: ClassResult | undefined;
  readonly hasOptions: boolean;
}

/** JSON repeats the parts that a key shares, so a larger one is not kept. */
const MOST_PARTS = 100;

const factsIn = ({ head, injects, methods, generic, hooks, marked }: ClassSite): ClassFacts => ({
  ...{ head, injects, methods, generic, hooks },
  described: marked?.described,
  hasOptions: !!marked?.options,
});

/** The facts without their symbols, and the ids, heads and sites in them. Nothing, if a key is not plain data. */
function plainFacts(site: ClassSite): [facts: ClassFacts, names: string[]] | undefined {
  const terms = patternsOfSite(site).flatMap(({ term }) => [...termsWithin(term)]);
  if (terms.some(({ open, recursive, size, detail }) => open || recursive || size > MOST_PARTS || typeof detail === 'bigint'))
    return undefined;
  const names = new Set<string>();
  const json = JSON.stringify(factsIn(site), (field, value: unknown) => {
    if (field === 'id' || field === 'head' || field === 'site') names.add(value as string);
    return field === 'symbol' || field === 'node' ? undefined : value instanceof Map ? [...value] : value;
  });
  return [JSON.parse(json) as ClassFacts, [...names]];
}

/** Nothing, if the class uses none of typekey. */
export function factsOf(compiler: Compiler, node: ts.ClassLikeDeclaration): ClassFacts | undefined {
  const kept = keptFor(compiler, 'facts', node, () => {
    const site = analyseClass(compiler, node);
    return site && (plainFacts(site) ?? 'not plain');
  });
  if (!kept || kept === 'not plain') return kept && factsIn(analyseClass(compiler, node)!);
  const [facts, names] = kept;
  const analyse = (): void => {
    for (const { term } of patternsOfSite(analyseClass(compiler, node)!))
      for (const each of termsWithin(term)) noteSymbol(compiler, each);
  };
  for (const name of names) compiler.spared.set(name, analyse);
  return facts;
}
