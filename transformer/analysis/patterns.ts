// Lists the keys within what analysis found.
import type { Argument, ClassResult, ClassSite, FileResult, Injection, Pattern } from './results.js';

const ofInjections = (injections: readonly Injection[] = []): Pattern[] => injections.map(({ key }) => key);

export function patternsOfClass(described: ClassResult | undefined): Pattern[] {
  const passed = (described?.bases ?? []).flatMap(({ args }) => args.filter((arg) => arg !== undefined));
  return described ? [described.key, ...ofInjections(described.parameters), ...passed] : [];
}

export function patternsOfSite({ marked, injects, methods }: ClassSite): Pattern[] {
  return [
    ...patternsOfClass(marked?.described),
    ...ofInjections(injects),
    ...methods.flatMap(({ parameters }) => ofInjections(parameters)),
  ];
}

export const patternsOfFile = ({ calls, classes, hints }: FileResult): Pattern[] => [
  ...[...calls.values()].flat().flatMap(patternsOfArgument),
  ...classes.flatMap(patternsOfSite),
  ...hints.flatMap(({ target }) => patternsOfClass(target)),
];

export function patternsOfArgument(argument: Argument): Pattern[] {
  switch (argument.kind) {
    case 'key':
      return [argument.key];
    case 'class':
      return patternsOfClass(argument.described);
    case 'parameters':
    case 'signature':
      return ofInjections(argument.parameters);
    case 'branches':
      return argument.branches.flatMap((branch) => patternsOfArgument(branch.argument));
    case 'pick':
      return [...argument.entries.values()].flatMap(patternsOfClass);
    case 'classes':
      return argument.found.flat();
    default:
      return [];
  }
}
