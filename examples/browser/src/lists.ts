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

/** A form, and the list of what has been entered in it. */
@injectable()
export class Panel<T> {
  private readonly store = inject<Store<T>>();
  private readonly format = inject<Format<T>>();
  private readonly title = inject<Key<T>>().name;

  mount(parent: HTMLElement): void {
    const form = parent.appendChild(document.createElement('form'));
    const label = form.appendChild(Object.assign(document.createElement('label'), { textContent: `${this.title} ` }));
    const input = label.appendChild(document.createElement('input'));
    const list = form.appendChild(document.createElement('ul'));
    const itemOf = (item: T): HTMLElement => Object.assign(document.createElement('li'), { textContent: this.format.show(item) });
    const show = (): void => list.replaceChildren(...this.store.load().map(itemOf));
    form.addEventListener('submit', (event) => {
      event.preventDefault();
      this.store.save([...this.store.load(), this.format.parse(input.value)]);
      form.reset();
      show();
    });
    show();
  }
}
