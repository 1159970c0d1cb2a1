import * as fs from 'node:fs';

/** What `init` has done to a project, and what it leaves to the user. */
export class Changes {
  readonly made: string[] = [];
  readonly instructions: string[] = [];

  /**
   * Has `change` edit the text of a file, which is empty if there is none. It gives nothing if it can't do so safely,
   * and then `what` becomes an instruction. So it does for a file that is not UTF-8, which writing would damage.
   */
  edit(file: string, what: string, change: (text: string) => string | undefined): void {
    const bytes = fs.existsSync(file) ? fs.readFileSync(file) : Buffer.alloc(0);
    const [, bom = '', text = ''] = /^(\uFEFF?)(.*)$/s.exec(bytes.toString())!;
    const changed = Buffer.from(bom + text).equals(bytes) && !text.includes('\0') ? change(text) : undefined;
    if (changed === text) return;
    if (changed === undefined) {
      this.instructions.push(`In ${file}, ${what}`);
      return;
    }
    fs.writeFileSync(file, bom + changed);
    this.made.push(`${file}: ${what}`);
  }
}

export const lineEndingOf = (text: string): string => (text.includes('\r\n') ? '\r\n' : '\n');
export const indentOf = (text: string): string => /^[ \t]+(?=[^\s*])/m.exec(text)?.[0] ?? '  ';
