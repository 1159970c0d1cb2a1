// Ties the files of this folder together, for one program.
import type * as ts from 'typescript';
import { remember } from '../../../runtime/maps.js';
import { type Compiler, memoised } from '../../analysis/compiler.js';
import { referent } from '../../analysis/symbols.js';
import { type FindPublished, Flow, type Uses } from '../source/flow.js';
import { DummyClasses } from './classes.js';
import { readExpression } from './expressions.js';
import { Closure, Frame, type Reader } from './model.js';

class ProgramReader implements Reader {
  readonly stack: ts.Node[] = [];
  callsLeft = 0;
  readonly read = readExpression;
  readonly classes: DummyClasses;
  private readonly roots = new Map<Compiler, Frame>();
  private readonly uses = new Map<ts.Node, Uses>();

  constructor(readonly project: Compiler) {
    this.classes = new DummyClasses(this.rootOf(project));
  }

  rootOf(compiler: Compiler): Frame {
    return remember(this.roots, compiler, () => new Frame(this, compiler));
  }

  usesOf(compiler: Compiler, node: ts.Node): Uses {
    return remember(this.uses, node, () => new Flow(compiler, this.findPublished).from(node).uses);
  }

  private readonly findPublished: FindPublished = (compiler, callee) => {
    const declaration = referent(compiler, callee)?.valueDeclaration;
    const isPublished =
      declaration?.getSourceFile().isDeclarationFile &&
      !compiler.ts.isTypeElement(declaration) &&
      !compiler.ts.isClassElement(declaration);
    const value = compiler.project || isPublished ? this.rootOf(compiler).read(callee) : undefined;
    return value instanceof Closure ? [value.frame.compiler, value.node] : undefined;
  };
}

/** The outermost frame of a program. */
export const rootFrameOf = memoised((compiler, _: void): Frame => new ProgramReader(compiler).rootOf(compiler));
