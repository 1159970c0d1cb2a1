// Words what the check could not follow, and says how to write it so that it can.
import type { Compiler } from '../analysis/compiler.js';
import { siteOf } from '../analysis/identity/packages.js';
import type { Unknown } from './evaluation/values.js';

const CURES: readonly (readonly [reason: RegExp, cure: string])[] = [
  [
    /is a parameter/,
    'Call its function in this project, directly wherever it is used, and give the parameter a type that shows its rules, such as Module.',
  ],
  [/reassigned|is a var/, 'Make it a const, or a field that is set once in the constructor, and choose with ? : or &&.'],
  [/write to|written to/, 'Build it with spreads; or push onto it in the block that declares it, before any other use.'],
  [/loop or a try/, 'Choose the rules with if or switch, and keep the loop or the try round the values that they use.'],
  [/extension/, 'Give defineRule a second argument: ordinary rules that provide and need the same keys.'],
  [/too many/, 'Have fewer conditions choose among the rules for one key, or choose inside a factory.'],
  [/subclass/, 'Pass the rules to the constructor, or to a function, in place of overriding a member.'],
  [/declaration|compiled code|library|more than one build/, 'Bind what it stands for in this project.'],
  [
    /RulesProvider|above its component/,
    'Write the provider as JSX round every use of the component, or bind the key in the injector of InjectorProvider.',
  ],
  [/comes to a provider/, 'Write the provider where its injector or its rules are made, and pass the rest as children.'],
  [
    /whichever injector is building/,
    'Call the function directly from a field, a constructor or a factory; or take the dependency as a parameter.',
  ],
  [/can't tell whether/, 'Write that type out once where a key is made of it: keyOf<…>().'],
  [/may provide any key/, 'Bind those keys, or serve them with forAll.'],
];

const USUAL = 'Write the rules, or the injector, as a constant or as the result of a function of this project.';

/** The code of an unknown value, cut to fit in a line. */
export function codeOf({ node }: Unknown): string {
  const text = node.getText().replace(/\s+/g, ' ');
  return text.length > 40 ? `${text.slice(0, 39)}…` : text;
}

export function wordUnchecked(compiler: Compiler, unknown: Unknown): string {
  const cure = CURES.find(([reason]) => reason.test(unknown.reason))?.[1] ?? USUAL;
  const lines = [`\`${codeOf(unknown)}\` at ${siteOf(compiler, unknown.node)} can't be followed: ${unknown.reason}`, cure];
  return [...lines, 'Or put // typekey-ignore on the line before this call.'].join('\n  ');
}
