import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';

/** The tsserver at `script`, which looks for plugins in the packages of `root`. `using` ends it. */
export function startServer(script: string, root: string) {
  const server = spawn(process.execPath, [script, '--disableAutomaticTypingAcquisition', '--pluginProbeLocations', root]);
  const waiting = new Map<number, (body: any) => void>();
  createInterface(server.stdout).on('line', (line) => {
    const message = line.startsWith('{') && JSON.parse(line);
    waiting.get(message.request_seq)?.(message.body);
  });
  const send = (command: string, args: object) =>
    new Promise<any>((resolve) => {
      const seq = waiting.size;
      waiting.set(seq, resolve);
      server.stdin.write(`${JSON.stringify({ seq, type: 'request', command, arguments: args })}\n`);
    });
  return { send, [Symbol.dispose]: () => void server.kill() };
}
