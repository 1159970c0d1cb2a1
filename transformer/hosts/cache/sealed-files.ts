// Cache files. Each line carries its own digest, so one that is damaged, half written or of another build of typekey is told apart.
import * as fs from 'node:fs';
import * as path from 'node:path';
import { threadId } from 'node:worker_threads';
import { stampOf } from '../../analysis/disk.js';
import { digest } from '../../incremental/digest.js';

/** Changes whenever typekey is installed or built again. */
export const OWN_STAMP = stampOf(__filename);

export function seal(value: unknown): string {
  const text = JSON.stringify(value);
  return `${digest(OWN_STAMP + text)} ${text}\n`;
}

/** The value of each line. Nothing, unless the file is there and every line is whole. */
export function readSealed<T>(file: string | number): T[] | undefined {
  try {
    const lines = fs.readFileSync(file, 'utf8').split('\n');
    const texts = lines.slice(0, -1).map((line) => line.slice(line.indexOf(' ') + 1));
    const isWhole = lines.at(-1) === '' && texts.every((text, index) => lines[index]!.startsWith(`${digest(OWN_STAMP + text)} `));
    return isWhole ? texts.map((text) => JSON.parse(text) as T) : undefined;
  } catch {
    return undefined;
  }
}

const DRAFT = /\.\d+-\d+(\.old)?$/;
const ABANDONED_AFTER_MS = 60_000;
const swept = new Set<string>();

function remove(file: string): void {
  try {
    fs.rmSync(file, { force: true, recursive: true });
  } catch {
    // A later sweep will.
  }
}

/** Removes the drafts of processes that were ended as they wrote. */
function sweep(folder: string): void {
  if (swept.has(folder)) return;
  swept.add(folder);
  for (const draft of fs.readdirSync(folder).flatMap((name) => (DRAFT.test(name) ? path.join(folder, name) : [])))
    if (Date.now() - (fs.statSync(draft, { throwIfNoEntry: false })?.mtimeMs ?? 0) > ABANDONED_AFTER_MS) remove(draft);
}

/** Windows can't put a file in the place of one that another process has open, but it can move that one aside. */
function moveOnto(draft: string, file: string): void {
  try {
    fs.renameSync(draft, file);
  } catch {
    fs.renameSync(file, `${draft}.old`);
    remove(`${draft}.old`);
    fs.renameSync(draft, file);
  }
}

/** Puts a new file in the place of `file` in one step, and gives its descriptor. Nothing, if the folder is read-only or full. */
export function replaceFile(file: string, text: string): number | undefined {
  const draft = `${file}.${process.pid}-${threadId}`;
  let descriptor: number | undefined;
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    sweep(path.dirname(file));
    fs.writeFileSync(draft, text);
    descriptor = fs.openSync(draft, 'a');
    moveOnto(draft, file);
    return descriptor;
  } catch {
    if (descriptor !== undefined) fs.closeSync(descriptor);
    remove(draft);
    return undefined;
  }
}

/** Failing to write a cache costs only time. */
export function writeSealed(file: string, value: unknown): void {
  const descriptor = replaceFile(file, seal(value));
  if (descriptor !== undefined) fs.closeSync(descriptor);
}
