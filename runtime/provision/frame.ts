// What a slot's own code can ask for while it runs: `inject`, and its class's type arguments.
import { type Fault, fail } from '../errors.js';
import type { Target } from '../graph/catalog.js';
import { typeArguments } from '../graph/class-plan.js';
import type { Key } from '../keys/key.js';
import { nameOf } from '../keys/print.js';
import { remember } from '../maps.js';
import { type Frame, context } from '../scopes/context.js';
import { explain } from '../scopes/failure.js';
import { request } from '../scopes/requests.js';
import { Singleton } from '../scopes/scope.js';
import type { Getter, Slot } from '../scopes/model.js';

export const byHandFault: Fault = [
  'no-injection-context',
  'a type parameter was needed in an object that the injector is not constructing',
  'Get the object from the injector, or give its constructor a Reified<T> parameter and use that.',
];

/** @internal The frame of one slot. */
export class SlotFrame implements Frame {
  /** Who has read the type arguments: the object under `''`, and before `super()` each constructor's call, by head. */
  private claims: Map<string, object> | undefined = undefined;
  /** For each need that is an `inject` call, the id of its key. Made at the first such call. */
  private keys: (string | undefined)[] | undefined = undefined;

  constructor(
    readonly slot: Slot,
    private readonly getters: readonly Getter[],
    private readonly target: Target | undefined,
    /** Checks an `inject` call that the transformer did not record, and gives what serves it. */
    private readonly linkLate: (key: Key) => Slot,
  ) {}

  supplierOf(key: Key): Getter {
    const { slot, getters } = this;
    const keys = (this.keys ??= slot.needs.map((need) => (need.mode === 'inject' ? need.key.id : undefined)));
    const index = key ? keys.indexOf(key.id) : -1;
    if (index < 0) {
      const late = remember((slot.late ??= new Map<Key, Slot>()), key, () => this.linkLate(key));
      return request.bind(undefined, late, context.store!, true);
    }
    // A getter that has been awaited has one value, for one call.
    if (getters !== slot.getters) keys[index] = undefined;
    return getters[index]!;
  }

  explain(error: unknown): Error {
    return explain(error, context.frame!.slot, this.slot);
  }

  /**
   * Gives the frame a function for each recorded `inject` call, under `#` and its key's id. Compiled code calls it from the field
   * itself, where the engine sees one target and can inline it. `cannotCatch` is whether the class runs nothing but such calls.
   */
  addShortcuts(cannotCatch: boolean | undefined): void {
    this.slot.needs.forEach(({ key, mode }, index) => {
      if (mode !== 'inject' || key.newestLocal) return;
      const get = this.getters[index]!;
      const careful = (): unknown => {
        let value: unknown;
        try {
          value = get(context.store!);
        } catch (error) {
          throw this.recover(error);
        }
        context.frame = this;
        return value;
      };
      const target = this.slot.targets[index];
      const isSafe = cannotCatch && (target?.inert || target?.scope === Singleton);
      (this as unknown as Record<string, unknown>)[`#${key.id}`] ??= isSafe ? () => get(context.store!) : careful;
    });
  }

  private recover(error: unknown): Error {
    const explained = this.explain(error);
    context.frame = this;
    return explained;
  }

  typeArgument(head: string, index: number, self: object, call?: object): Key | undefined {
    const { claims, target } = this;
    const { key } = this.slot;
    // A subclass made for interception names the class as its constructor.
    const built = (call ? (self as { prototype: object }).prototype : self).constructor;
    if (!claims || built !== (target!.implementation.prototype as object).constructor) return undefined;
    if (remember(claims, call ? head : '', () => call ?? self) !== (call ?? self)) return undefined;
    return (
      typeArguments(target!.description, head)[index] ??
      fail(
        ['free-type-parameter', `${nameOf(key)} passes its base class a type argument that can't be computed at run time`],
        key,
      )
    );
  }

  /** Lets only the object that `make` returns read the type arguments, and not one that its constructor makes with `new`. */
  claiming(make: Getter): Getter {
    return (home) => {
      const outer = this.claims;
      this.claims = new Map<string, object>();
      try {
        return this.checkClaim(make(home));
      } finally {
        this.claims = outer;
      }
    };
  }

  private checkClaim(object: unknown): unknown {
    const claimed = this.claims!.get('');
    // A constructor may return a wrapper in place of `this`, but then not one of its own class.
    if (claimed && claimed !== object && Object.getPrototypeOf(claimed) === Object.getPrototypeOf(object))
      fail(byHandFault, this.slot.key);
    return object;
  }
}
