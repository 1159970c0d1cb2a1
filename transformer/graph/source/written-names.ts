import { memoised } from '../../analysis/compiler.js';
import { expressionOf, isWritten, namesLike, noteBodyRead } from '../../analysis/references.js';

/** Whether any object's property of this name is assigned to, other than by its constructor. If not, it reads the same each time. */
export const isNameWritten = memoised((compiler, text: string): boolean => {
  const { ts } = compiler;
  const written = namesLike(compiler, text).find((name) => {
    const access = expressionOf(compiler, name);
    return (
      access !== name &&
      isWritten(compiler, access) &&
      !ts.isConstructorDeclaration(ts.findAncestor(access, ts.isFunctionLike) ?? access)
    );
  });
  if (written) noteBodyRead(compiler, written);
  return !!written;
});
