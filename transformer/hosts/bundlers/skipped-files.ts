// A module may get into a bundle by a way that passes typekey by. If it needs keys, the build must not be green.
import * as fs from 'node:fs';
import { isComponent, programName } from '../../analysis/component-names.js';
import { slashed } from '../../analysis/identity/packages.js';
import { firstUseOfRuntime } from '../../analysis/runtime-import.js';
import { EMITTED_ENTRY } from '../../analysis/runtime-package.js';
import { BuildError } from '../../build-error.js';
import { isInstalled, isOwnJavaScript } from '../file-names.js';
import { type Workspace, shown } from '../projects/workspace.js';
import { codeFileOf } from './module-ids.js';

/** Whether code names typekey as a module. */
export const importsTypekey = (code: string): boolean => /\b(from|import|require)\s*\(?['"]typekey(-runtime)?['"/]/.test(code);

/** Why a file that got no keys should have; nothing, if it needs none. */
function whyNeeded(workspace: Workspace, file: string): string | undefined {
  const text = fs.readFileSync(file, 'utf8');
  if (EMITTED_ENTRY.test(text)) return undefined;
  const name = programName(slashed(file));
  if (isInstalled(file)) {
    const isNeeded =
      importsTypekey(text) &&
      workspace.projectsNear(`${process.cwd()}/.`).some(({ compiler }) => {
        const source = compiler.program.getSourceFile(name);
        return source && firstUseOfRuntime(compiler, source);
      });
    return isNeeded
      ? 'typekey leaves installed packages alone. Have that package ship JavaScript that typekey has compiled.'
      : undefined;
  }
  const unit = workspace.unitOf(file, text);
  if (unit && !unit.changes?.runtime) return undefined;
  if (unit && isComponent(file))
    return 'Only the plugins for Vite, Rollup and Rolldown read components. Move that code to a .ts file.';
  if (unit) return 'Another plugin or loader has read it from disk. Put typekey ahead of that one, or drop it.';

  const [nearest] = isOwnJavaScript(file) && importsTypekey(text) ? workspace.projectsNear(file) : [];
  const compiler = nearest?.compile([name], { allowJs: true });
  const source = compiler?.program.getSourceFile(name);
  return source && firstUseOfRuntime(compiler!, source)
    ? `It is JavaScript that no project has. Turn on "allowJs" in ${shown(nearest!.configPath)}, and have "include" cover it.`
    : undefined;
}

/** The error for those that need keys among these modules, to which typekey gave none. */
export function skippedError(workspace: Workspace, ids: Iterable<string>): BuildError | undefined {
  const files = new Set([...ids].flatMap((id) => codeFileOf(id) ?? []));
  const lines = [...files].filter(fs.existsSync).flatMap((file) => {
    try {
      const why = whyNeeded(workspace, file);
      return why ? `typekey(not-transformed): ${shown(file)} needs keys, and went into the bundle with none. ${why}` : [];
    } catch (error) {
      if (error instanceof BuildError) return error.message;
      throw error;
    }
  });
  return lines.length ? new BuildError(lines.join('\n')) : undefined;
}
