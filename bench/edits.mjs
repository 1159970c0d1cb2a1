// The edits that are timed, to the project of building.mjs. Each gives a file, and a function from its text to the next.
let count = 0;

export const EDITS = {
  // Most other classes depend on C0, directly or not.
  body: ['src/C0.ts', (text) => text.replace(/'C0\w*'/, `'C0_${++count}'`)],
  parameter: ['src/C0.ts', (text) => text.replace(/constructor\(.*?\)/, `constructor(readonly size${++count}?: Date)`)],
  rules: [
    'src/main.ts',
    (text) =>
      text.includes('bind(C1).in(Singleton)')
        ? text.replace('bind(C1).in(Singleton)', 'bind(C1)')
        : text.replace('bind(C1)', '$&.in(Singleton)'),
  ],
};
