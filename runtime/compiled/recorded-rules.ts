// In a compiled application, a rule only carries values. The build knows what it means, and finds it by its signature.
import { NONE } from '../maps.js';
import type { Scope } from '../scopes/scope.js';
import { textOf } from './signatures.js';

type Hook = (value: any) => unknown;

export interface RuleSettings {
  readonly scope?: Scope | undefined;
  readonly eager?: boolean | undefined;
  readonly position?: number | undefined;
  readonly onStart?: Hook | undefined;
  readonly onStop?: Hook | undefined;
}

/** What a rule was given. */
export class Written {
  constructor(
    readonly signature: string,
    /** The arguments of its first call: a map's entry, a matcher, a template, or modules. */
    readonly args: readonly any[],
    /** Its class, its factory or its value. */
    readonly value?: any,
    readonly settings?: RuleSettings,
  ) {}
}

type Method = (this: Written, value: any, about?: unknown) => Written;

const methods = Written.prototype as unknown as Record<string, Method>;

for (const name of 'to toConstructor toProvider toValue toFactory toAsyncFactory with withFactory asDefault for suppliedBy'.split(
  ' ',
))
  methods[name] = function (given, about = name === 'to' || name === 'for' ? given : 0) {
    const { signature, args, settings } = this;
    const keepsValue = name === 'asDefault' || name === 'for';
    return new Written(
      `${signature} ${name}${textOf(about)}`,
      args,
      keepsValue ? this.value : given,
      name === 'suppliedBy' ? { scope: given as Scope } : settings,
    );
  };

for (const [name, field] of Object.entries({ eager: 'eager', order: 'position', onStart: 'onStart', onStop: 'onStop' }))
  methods[name] = function (given: unknown = name === 'eager' || undefined) {
    return new Written(this.signature, this.args, this.value, { ...this.settings, [field]: given });
  };

// In a cycle of imports, a scope may not be there. That must fail, and not mean `Transient`.
methods['in'] = function (scope: Scope = {} as Scope) {
  const { settings } = this;
  return new Written(this.signature, this.args, this.value, settings ? { ...settings, scope } : { scope });
};

/** Stands for `bind(Class)`, whose whole signature the build knows. A thousand of these start in half the time that `rule` takes. */
export const bound = (implementation: unknown, signature: string): Written => new Written(signature, NONE, implementation);

/** Stands for `bind(Class).in(scope)`. */
export const boundIn = (implementation: unknown, signature: string, scope = {} as Scope): Written =>
  new Written(signature, NONE, implementation, { scope });

/** Stands for `bind`, `forAll` and all their kin. The last argument is the start of the signature. */
export function rule(...args: any[]): Written {
  let signature = args.pop() as string;
  // A map's entry is a value, even if it is a string or a key.
  for (let index = signature === 'intoMap' ? 1 : 0; index < args.length; index++) signature += textOf(args[index]);
  return new Written(signature, args, args[0]);
}
