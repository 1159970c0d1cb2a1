import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import Sqlite, { type Database, type Statement } from 'better-sqlite3';
import { type Key, Singleton, bind, forAll } from 'typekey';
import type { Setting } from './settings.js';

export interface Repo<T> {
  /** Gives the new row's number. */
  add(entity: T): number;
  all(): T[];
}

/** One table for each entity, named after its type. */
class SqlRepo<T> implements Repo<T> {
  private readonly insert: Statement<[string]>;
  private readonly select: Statement<[], string>;

  constructor(database: Database, { name }: Key<T>) {
    database.exec(`CREATE TABLE IF NOT EXISTS "${name}" (id INTEGER PRIMARY KEY, body TEXT NOT NULL)`);
    this.insert = database.prepare(`INSERT INTO "${name}" (body) VALUES (?)`);
    this.select = database.prepare<[], string>(`SELECT body FROM "${name}" ORDER BY id`).pluck();
  }

  add(entity: T): number {
    return Number(this.insert.run(JSON.stringify(entity)).lastInsertRowid);
  }

  all(): T[] {
    return this.select.all().map((body) => JSON.parse(body) as T);
  }
}

async function open(folder: Setting<'DATA'>): Promise<Database> {
  await mkdir(folder, { recursive: true });
  const database = new Sqlite(join(folder, 'shop.db'));
  database.pragma('journal_mode = WAL');
  database.pragma('synchronous = NORMAL');
  console.log('database open');
  return database;
}

function close(database: Database): void {
  database.close();
  console.log('database closed');
}

export const storage = [
  bind<Database>().toAsyncFactory(open).in(Singleton).onStop(close),
  forAll(<T>() =>
    bind<Repo<T>>()
      .to(SqlRepo<T>)
      .in(Singleton),
  ),
];
