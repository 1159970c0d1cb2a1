// Edits JSON with comments, and leaves the rest of the text as it is.
import { type JSONPath, type ParseError, applyEdits, findNodeAtLocation, modify, parse, parseTree } from 'jsonc-parser';
import { indentOf, lineEndingOf } from './changes.js';

/** The object in `text`; nothing, if there is none or it has mistakes. */
export function parseObject<T extends object>(text: string): T | undefined {
  const errors: ParseError[] = [];
  const value: unknown = parse(text, errors, { allowTrailingComma: true });
  return !errors.length && Object(value) === value && !Array.isArray(value) ? (value as T) : undefined;
}

/**
 * `text`, with `value` at `path`; an index inserts it. With `first`, a new property goes ahead of the others: after the
 * last, it would come between that one and a comment on its line.
 */
export function setValue(text: string, path: JSONPath, value: unknown, first = false): string {
  const tree = parseTree(text)!;
  const holder = path.map((_, index) => findNodeAtLocation(tree, path.slice(0, index))).findLast(Boolean)!;
  const indent = indentOf(text);
  // The formatter would spread what is written on one line over many.
  const spread = text.slice(holder.offset, holder.offset + holder.length).includes('\n') || !holder.children?.length;
  const edits = modify(text, path, value, {
    isArrayInsertion: typeof path.at(-1) === 'number',
    getInsertionIndex: (names) => (first ? 0 : names.length),
    formattingOptions: spread ? { insertSpaces: indent[0] === ' ', tabSize: indent.length, eol: lineEndingOf(text) } : undefined,
  });
  return applyEdits(text, edits);
}
