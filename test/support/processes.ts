import { type SpawnOptions, spawn } from 'node:child_process';
import { setTimeout } from 'node:timers/promises';

/** As a user's shell has it, without what jest and npm add. */
export const ENV = Object.fromEntries(
  Object.entries({ ...process.env, NO_COLOR: '1' }).filter(
    ([name]) => !/^(JEST_|FORCE_COLOR|NODE_ENV|npm_(lifecycle|package|config_local))/.test(name),
  ),
);

/** Waits until `observe` gives a text that fits. */
export async function eventually(observe: () => string | Promise<string>, wanted: RegExp | string) {
  const fits = (text: string) => (typeof wanted === 'string' ? text.includes(wanted) : wanted.test(text));
  let seen = await observe();
  for (const deadline = Date.now() + 60_000; !fits(seen) && Date.now() < deadline; seen = await observe()) await setTimeout(100);
  expect(seen).toMatch(wanted);
}

/** A process that keeps running, such as a watcher. `await using` ends it. */
export function start(command: string, args: readonly string[], options: SpawnOptions) {
  const child = spawn(command, args, { env: ENV, ...options, detached: true });
  const exited = new Promise<number | null>((resolve) => child.on('close', resolve));
  let output = '';
  for (const stream of [child.stdout!, child.stderr!]) stream.on('data', (data) => (output += data));
  return {
    child,
    exited,
    get output() {
      return output;
    },
    /** Waits for this output, and forgets all up to its end. */
    async prints(wanted: RegExp) {
      await eventually(() => output, wanted);
      const match = wanted.exec(output)!;
      output = output.slice(match.index + match[0].length);
      return match;
    },
    async [Symbol.asyncDispose]() {
      if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid!, 'SIGKILL');
      await exited;
    },
  };
}
