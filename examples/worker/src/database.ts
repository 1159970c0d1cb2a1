import Sqlite, { type Database } from 'better-sqlite3';
import { Singleton, provide } from 'typekey';
import type { Config } from './config.js';

function open({ DATABASE }: Config): Database {
  return new Sqlite(DATABASE).exec(`
    PRAGMA journal_mode = WAL;
    CREATE TABLE IF NOT EXISTS jobs (id INTEGER PRIMARY KEY, command TEXT NOT NULL, outcome TEXT);
    CREATE TABLE IF NOT EXISTS accounts (name TEXT PRIMARY KEY, balance INTEGER NOT NULL CHECK (balance >= 0));
  `);
}

function close(database: Database): void {
  database.close();
  console.log('database closed');
}

export const database = provide(open).in(Singleton).onStop(close);
