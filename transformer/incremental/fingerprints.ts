import type * as ts from 'typescript';
import type { Compiler } from '../analysis/compiler.js';
import { namesIn } from '../analysis/key-names.js';
import { usesTag } from '../compilation/uses.js';
import { namelessEditsOf } from '../emission/code.js';
import { fingerprintOf } from '../emission/edits.js';
import { digest } from './digest.js';

/** Changes whenever the edits to a file do. Empty, if it has none. See `loadOf` for `bySource`. */
export function editsDigestOf(compiler: Compiler, file: ts.SourceFile, bySource: boolean): string {
  const nameless = compiler.keep(`edits ${bySource} ${usesTag(compiler, file)}`, file, () => {
    const changes = namelessEditsOf(compiler, file, bySource);
    return changes ? digest(fingerprintOf(changes)) : '';
  });
  const names = nameless ? [...namesIn(compiler, file)] : [];
  return names.length ? digest([nameless, names]) : nameless;
}
