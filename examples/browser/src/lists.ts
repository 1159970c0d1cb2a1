import { type Key, inject, injectable } from 'typekey';

export interface Store<T> {
  load(): T[];
  save(items: readonly T[]): void;
}

/** Keeps each type's items under that type's id. */
export class LocalStore<T> implements Store<T> {
  constructor(
    private readonly storage: Storage,
    private readonly type: Key<T>,
  ) {}

  load(): T[] {
    return JSON.parse(this.storage.getItem(this.type.id) ?? '[]') as T[];
  }

  save(items: readonly T[]): void {
    this.storage.setItem(this.type.id, JSON.stringify(items));
  }
}

export interface Format<T> {
  parse(text: string): T;
  show(item: T): string;
}

/** What has been entered of one type. */
@injectable()
export class List<T> {
  private readonly store = inject<Store<T>>();
  private readonly format = inject<Format<T>>();
  readonly title = inject<Key<T>>().name;

  lines(): string[] {
    return this.store.load().map((item) => this.format.show(item));
  }

  add(text: string): void {
    this.store.save([...this.store.load(), this.format.parse(text)]);
  }
}
