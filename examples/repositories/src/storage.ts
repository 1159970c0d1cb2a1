import { type Key, type Named, injectable } from 'typekey';

export interface Repo<T> {
  readonly location: string;
  add(item: T): void;
  all(): readonly T[];
}

export class MemoryRepo<T> implements Repo<T> {
  readonly location: string;
  private readonly items: T[] = [];

  constructor(entity: Key<T>, schema: Named<string, 'schema'>) {
    this.location = `${schema}.${entity.name}`;
  }

  add(item: T): void {
    this.items.push(item);
  }

  all(): readonly T[] {
    return this.items;
  }
}

/** Needs no binding: each `Report<T>` gets the `Repo<T>` of its own `T`. */
@injectable()
export class Report<T> {
  constructor(private readonly repo: Repo<T>) {}

  print(): void {
    console.log(`${this.repo.location}: ${JSON.stringify(this.repo.all())}`);
  }
}
