// node editor.mjs <edit> <rounds> [typekey]: prints the time that a language service takes for a file's errors after each edit.
import path from 'node:path';
import editor from 'typekey/editor';
import ts from 'typescript';
import { EDITS } from './edits.mjs';

const [name, rounds, withTypekey] = process.argv.slice(2);
const [relative, edit] = EDITS[name];
const file = path.resolve(relative);
const { options, fileNames } = ts.getParsedCommandLineOfConfigFile('tsconfig.json', undefined, ts.sys);
let text = ts.sys.readFile(file);
let version = 0;

const languageService = ts.createLanguageService({
  ...ts.sys,
  useCaseSensitiveFileNames: () => true,
  getCompilationSettings: () => options,
  getProjectVersion: () => String(version),
  getScriptFileNames: () => fileNames,
  getScriptVersion: (each) => (each === file ? String(version) : ''),
  getScriptSnapshot: (each) => ts.ScriptSnapshot.fromString(each === file ? text : ts.sys.readFile(each)),
  getDefaultLibFileName: ts.getDefaultLibFilePath,
});
const logger = { info: (message) => process.exit(console.error(message) ?? 1) };
const service = withTypekey
  ? editor({ typescript: ts }).create({ languageService, project: { projectService: { logger } } })
  : languageService;

const times = Array.from({ length: Number(rounds) + 1 }, () => {
  text = edit(text);
  version++;
  const start = performance.now();
  const [error] = service.getSemanticDiagnostics(file);
  if (error) throw new Error(error.messageText);
  return performance.now() - start;
});
console.log(JSON.stringify(times.slice(1)));
