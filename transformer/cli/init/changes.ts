import * as fs from 'node:fs';
import type { Command } from './commands.js';

/** What `init` has done to a project, and what it leaves to the user. */
export class Changes {
  readonly made: string[] = [];
  /** Each instruction, with the scripts that skip the transformer until the user has followed it. */
  private readonly left = new Map<string, Set<string>>();
  /** The commands that run the transformer, or that an instruction is for. */
  readonly accountedFor = new Set<Pick<Command, 'script'>>();

  get instructions(): string[] {
    return [...this.left].map(([text, scripts]) => {
      const names = [...scripts].map((name) => JSON.stringify(name)).join(', ');
      return scripts.size ? `${scripts.size > 1 ? 'Scripts' : 'Script'} ${names}: ${text}` : text;
    });
  }

  /** Leaves something to the user, for the sake of these commands. */
  instruct(text: string, commands: readonly Pick<Command, 'script'>[] = []): void {
    this.left.set(text, new Set([...(this.left.get(text) ?? []), ...commands.map(({ script }) => script)]));
    this.accountFor(commands);
  }

  /** Notes that these commands have been dealt with. */
  accountFor(commands: readonly Pick<Command, 'script'>[]): void {
    for (const command of commands) this.accountedFor.add(command);
  }

  /**
   * Has `change` edit the text of a file, which is empty if there is none. It gives nothing if it can't do so safely,
   * and then `what` becomes an instruction. So it does for a file that is not UTF-8, which writing would damage.
   * `commands` are those that need the edit.
   */
  edit(file: string, what: string, change: (text: string) => string | undefined, commands: readonly Command[] = []): void {
    this.accountFor(commands);
    const bytes = fs.existsSync(file) ? fs.readFileSync(file) : Buffer.alloc(0);
    const [, bom = '', text = ''] = /^(\uFEFF?)(.*)$/s.exec(bytes.toString())!;
    const changed = Buffer.from(bom + text).equals(bytes) && !text.includes('\0') ? change(text) : undefined;
    if (changed === text) return;
    if (changed === undefined) {
      this.instruct(`In ${file}, ${what}`, commands);
      return;
    }
    fs.writeFileSync(file, bom + changed);
    this.made.push(`${file}: ${what}`);
  }
}

export const lineEndingOf = (text: string): string => (text.includes('\r\n') ? '\r\n' : '\n');
export const indentOf = (text: string): string => /^[ \t]+(?=[^\s*])/m.exec(text)?.[0] ?? '  ';
