import { type ReactElement, useState } from 'react';
import { useInject } from 'typekey/react';
import type { List } from './lists.js';
import type { Tally } from './tally.js';

/** A form, and the list of what has been entered in it. */
export function Panel<T>({ list }: { list: List<T> }): ReactElement {
  const tally = useInject<Tally>();
  const [lines, setLines] = useState(() => list.lines());

  function add(form: FormData): void {
    list.add(form.get('text') as string);
    tally.count++;
    setLines(list.lines());
  }

  return (
    <section>
      <form action={add}>
        <label>
          {list.title} <input name="text" />
        </label>
        <ul>
          {lines.map((line, index) => (
            <li key={index}>{line}</li>
          ))}
        </ul>
      </form>
      <p>{tally.describe()}</p>
    </section>
  );
}
