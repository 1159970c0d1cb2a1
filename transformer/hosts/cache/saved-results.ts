import { Results, type SavedResults } from '../../incremental/results.js';
import { readSealed, writeSealed } from './sealed-files.js';

const SAVE_EVERY_MS = 500;

/** The results that are saved in `file`. They save themselves as they grow, since Node ends the thread of its hooks without notice. */
export function openSavedResults(file: string): Results {
  let savedAt = 0;
  let timer: NodeJS.Timeout | undefined;
  const save = (): void => {
    if (!timer) return;
    clearTimeout(timer);
    timer = undefined;
    writeSealed(file, results);
    savedAt = Date.now();
  };
  const results = new Results(readSealed<SavedResults>(file)?.[0], () => {
    timer ??= setTimeout(save, SAVE_EVERY_MS).unref();
    if (Date.now() - savedAt > SAVE_EVERY_MS) save();
  });
  process.once('exit', save);
  return results;
}
