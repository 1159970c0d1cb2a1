import { keepShortest } from '../../runtime/maps.js';
import type { Pattern } from '../analysis/results.js';
import type { Term } from '../analysis/types/term.js';
import { literal } from '../compilation/code.js';

export { literal };

/** What a row is made from: the transformer's data for a key, or a key. */
type Row = Pick<Term, 'id' | 'form' | 'head' | 'name' | 'recursive' | 'detail'> & { readonly parts: readonly Row[] };

function detailCode({ detail }: Row): string {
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
  private readonly rows: { term: Row; parts: number[] }[] = [];
  private readonly labels = new Map<string, string>();

  get isEmpty(): boolean {
    return this.rows.length === 0;
  }

  /** Notes how the user wrote some keys. Of several ways, the shortest counts. */
  label(labels: Pattern['labels']): void {
    for (const [id, label] of labels ?? []) keepShortest(this.labels, id, label);
  }

  /** A key's parts come before it, unless it is recursive: the runtime makes those first. */
  add(term: Row): number {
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
