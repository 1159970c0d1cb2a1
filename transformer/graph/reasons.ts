// Why the check does not know something. Logic reads the tag; the words are only for people.

const CONSTANT = 'Write the rules, or the injector, as a constant or as the result of a function of this project.';
const BIND_HERE = 'Bind what it stands for in this project.';

export const REASONS = {
  'run-time': { text: 'only running the program gives its value', cure: CONSTANT },
  parameter: {
    text: 'it is a parameter, and differs from call to call',
    cure: 'Call its function in this project, and do not hand that function to other code.',
  },
  injected: { text: 'an injector gives it', cure: CONSTANT },
  updated: {
    text: 'it is computed from its earlier value, or set by a pattern',
    cure: 'Make it a const, and choose with ? : or &&.',
  },
  changed: {
    text: 'it is written to, or handed to code that might write to it',
    cure: 'Build it with spreads, and hand other code a copy; or push onto it in the block that declares it, before any other use.',
  },
  'read-early': {
    text: 'it may be read before it is set',
    cure: 'Set it before the code that reads it, or read it in a function that is called later.',
  },
  loop: { text: 'a loop or a finally decides what the function returns', cure: 'Choose the rules with if, switch or filter.' },
  circular: { text: 'it is defined by itself', cure: CONSTANT },
  'too-complex': {
    text: 'it takes too many calls, or too many conditions that bear on one another',
    cure: 'Have fewer conditions choose among the rules for one key, or choose inside a factory.',
  },
  'type-parameter': {
    text: 'its key depends on a type parameter',
    cure: 'Take the key as a Reified<T> parameter of the function.',
  },
  'run-time-class': {
    text: 'only running the program tells which class it is',
    cure: 'Name the class, or pick it from a table that is written out.',
  },
  'bad-argument': { text: 'an argument in it is not of the kind that its function takes', cure: 'Remove the cast.' },
  refused: { text: 'a type in it has no key', cure: 'Mend that error first.' },
  extension: {
    text: 'it is a rule of an extension, whose meaning is code',
    cure: 'Give defineRule a second argument: ordinary rules that provide and need the same keys.',
  },
  'on-missing': { text: 'its handler may provide any key that is missing', cure: 'Bind those keys, or serve them with forAll.' },
  described: { text: 'its class is known only by its declaration', cure: BIND_HERE },
  declared: { text: 'only its declaration can be seen', cure: BIND_HERE },
  library: {
    text: "it comes from a library whose code can't be read: one that is minified, has several builds, or is in a later format",
    cure: BIND_HERE,
  },
  untraced: {
    text: "its injector can't be told, and only some of the program's injectors would serve it",
    cure: 'Ask an injector that is a constant, a parameter or a field; or take the object itself as a dependency.',
  },
  conversion: {
    text: "it lets code make or ask an injector through another type, whose calls can't be told",
    cure: "Give that code the type Injector, or Pick<Injector, 'get'>. Call typekey's functions; do not pass them on.",
  },
  'library-request': {
    text: 'a compiled library asks this injector for something that it may not serve',
    cure: 'Bind the key that the library asks for. If that is known only at run time, the check cannot prove it.',
  },
  rethrown: {
    text: 'it would fail, and its catch may throw again',
    cure: 'Ask has() first, or make the key optional: get<T | undefined>().',
  },
  'no-verdict': {
    text: "a template's constraint has no verdict on a type that is composed at run time",
    cure: 'Write that type out once where a key is made of it: keyOf<…>().',
  },
} as const satisfies Record<string, { text: string; cure: string }>;

export type Reason = keyof typeof REASONS;
