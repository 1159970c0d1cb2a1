import type * as ts from 'typescript';
import type { Key } from '../../../runtime/keys/key.js';
import type { Compiler } from '../../analysis/compiler.js';
import type { World } from '../world.js';
import { type Lazy, Unknown, type Value } from './values.js';

/** One call of a function. The outermost frame holds the modules' own variables, and those of functions whose callers are unknown. */
export class Frame {
  /** Of a `forAll` template: the key of each type parameter. */
  variables: readonly Key[] | undefined;
  private readonly values = new Map<unknown, Value>();

  constructor(
    readonly world: World,
    readonly compiler: Compiler,
    readonly call?: { readonly callee: ts.Node; readonly args: readonly Lazy[]; readonly outer: Frame },
  ) {}

  /** The frame of this call of `callee`, or else the outermost one. */
  of(callee: ts.Node | undefined): Frame {
    return !this.call || this.call.callee === callee ? this : this.call.outer.of(callee);
  }

  /** The frame that holds a declaration. */
  around(declaration: ts.Node): Frame {
    const { ts } = this.compiler;
    return this.of(ts.findAncestor(declaration.parent, ts.isFunctionLike));
  }

  /** One value for each call and subject. So a constant's rule is the same rule wherever it is reached, as at run time. */
  once(node: ts.Node, compute: () => Value, subject: unknown = node): Value {
    if (!this.values.has(subject)) {
      this.values.set(subject, new Unknown(node, 'it is defined by itself'));
      this.values.set(subject, compute());
    }
    return this.values.get(subject);
  }
}
