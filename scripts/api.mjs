// Compares the built declarations with the reports in test/api. With --accept, rewrites the reports.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';

const root = path.join(import.meta.dirname, '..');
const reportTempFolder = fs.mkdtempSync(path.join(os.tmpdir(), 'typekey-api-'));
const quiet = { default: { logLevel: 'none' } };

for (const entry of ['index', 'extension', 'emitted']) {
  const mainEntryPointFilePath = path.join(root, `dist/runtime/${entry}.d.ts`);
  const configObject = {
    projectFolder: root,
    mainEntryPointFilePath,
    newlineKind: 'lf',
    compiler: {
      overrideTsconfig: {
        compilerOptions: { strict: true, target: 'ES2022', module: 'Node16', types: [] },
        files: [mainEntryPointFilePath],
      },
    },
    apiReport: {
      enabled: true,
      reportFileName: entry,
      reportFolder: path.join(root, 'test/api'),
      reportTempFolder,
      includeForgottenExports: entry !== 'extension',
    },
    messages: { extractorMessageReporting: quiet, tsdocMessageReporting: quiet },
  };
  const config = ExtractorConfig.prepare({ configObject, packageJsonFullPath: path.join(root, 'package.json') });
  if (!Extractor.invoke(config, { localBuild: process.argv.includes('--accept'), printApiReportDiff: true }).succeeded)
    process.exitCode = 1;
}
fs.rmSync(reportTempFolder, { recursive: true });
