// Notes what a class's body asks for, and makes hooks of the methods that it marks.
import { type Hooks, bodies } from './catalog.js';
import { bodiesOf } from './class-plan.js';
import type { BodyDescription } from './descriptions.js';

type Hook = NonNullable<Hooks['onStart']>;

/** A method that overrides a marked one runs once, in its place. */
const callsOf = (names: readonly string[], option: Hook | undefined): Hook[] => [
  ...[...new Set(names)].map((name) => (object: Record<string, () => unknown>) => object[name]!()),
  ...(option ? [option] : []),
];

const startingWith = (hooks: readonly Hook[]): Hook | undefined =>
  hooks.length < 2
    ? hooks[0]
    : async (object) => {
        for (const hook of hooks) await hook(object);
      };

/** Each runs, even if one throws. */
const stoppingWith = (hooks: readonly Hook[]): Hook | undefined =>
  hooks.length < 2
    ? hooks[0]
    : async (object) => {
        const errors: unknown[] = [];
        for (const hook of hooks) {
          try {
            await hook(object);
          } catch (error) {
            errors.push(error);
          }
        }
        if (errors.length) throw errors.length > 1 ? new AggregateError(errors, errors.map(String).join('; ')) : errors[0];
      };

/** @internal Notes the body of the class that has this prototype. Its base classes have been noted. */
export function describeBody(prototype: object, description: BodyDescription): void {
  const withMarks = (options: Hooks | undefined): Hooks => {
    const all = bodiesOf(prototype);
    const [starts, stops] = [all.flatMap((body) => body[4] ?? []), all.flatMap((body) => body[5] ?? [])];
    return {
      onStart: startingWith(callsOf(starts, options?.onStart)),
      onStop: stoppingWith(callsOf(stops, options?.onStop).reverse()),
    };
  };
  bodies.set(prototype, description[4] ? Object.assign([...description] as const, { withMarks }) : description);
}
