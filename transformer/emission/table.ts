import { keepShortest } from '../../runtime/maps.js';
import type { Pattern } from '../analysis/results.js';
import type { Term } from '../analysis/types/term.js';

/** A string literal. ES2015 has no line or paragraph separators in those. */
export const literal = (text: string): string =>
  JSON.stringify(text).replace(/[\u2028\u2029]/g, (character) => `\\u${character.charCodeAt(0).toString(16)}`);

function detailCode({ detail }: Term): string {
  return typeof detail === 'bigint'
    ? `BigInt("${detail}")`
    : typeof detail === 'string'
      ? literal(detail)
      : typeof detail === 'number'
        ? String(detail)
        : JSON.stringify(detail ?? null);
}

/** The keys of one file, as rows that refer to one another by position. */
export class KeyTable {
  private readonly positions = new Map<string, number>();
  private readonly rows: { term: Term; parts: number[] }[] = [];
  private readonly labels = new Map<string, string>();

  get isEmpty(): boolean {
    return this.rows.length === 0;
  }

  /** Notes how the user wrote some keys. Of several ways, the shortest counts. */
  label(labels: Pattern['labels']): void {
    for (const [id, label] of labels ?? []) keepShortest(this.labels, id, label);
  }

  /** A key's parts come before it, unless it is recursive: the runtime makes those first. */
  add(term: Term): number {
    const known = this.positions.get(term.id);
    if (known !== undefined) return known;
    const reserve = (): number => this.positions.set(term.id, this.rows.push({ term, parts: [] }) - 1).get(term.id)!;
    if (term.recursive) reserve();
    const parts = term.parts.map((part) => this.add(part));
    const position = this.positions.get(term.id) ?? reserve();
    this.rows[position] = { term, parts };
    return position;
  }

  /** `aliases` are the names of structural keys, by id. */
  code(aliases: ReadonlyMap<string, string>): string {
    const rows = this.rows.map(({ term, parts }) => {
      const label = this.labels.get(term.id);
      const cells = [
        ...[term.form, term.head, term.name].map(literal),
        `[${parts.join(', ')}]`,
        detailCode(term),
        term.recursive ? literal(term.id) : 'null',
        literal(label ?? ''),
        literal(aliases.get(term.id) ?? ''),
      ];
      return `[${cells.slice(0, aliases.has(term.id) ? 8 : label ? 7 : term.recursive ? 6 : term.detail !== undefined ? 5 : parts.length ? 4 : 3).join(', ')}]`;
    });
    return `[${rows.join(', ')}]`;
  }
}
