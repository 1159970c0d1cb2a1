import type * as ts from 'typescript';
import type { Compiler } from '../analysis/compiler.js';
import { editsOf } from '../emission/code.js';
import { fingerprintOf } from '../emission/edits.js';
import { digest } from './digest.js';

/** Changes whenever the edits to a file do. Empty, if it has none. See `loadOf` for `bySource`. */
export const editsDigestOf = (compiler: Compiler, file: ts.SourceFile, bySource: boolean): string =>
  compiler.keep(`edits ${bySource}`, file, () => {
    const changes = editsOf(compiler, file, bySource);
    return changes ? digest(fingerprintOf(changes)) : '';
  });
