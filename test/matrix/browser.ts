import { execFileSync } from 'node:child_process';
import { chromium } from 'playwright-core';

/** A page in Chromium: the one that `CHROMIUM` names, or else the one on the path. `await using` closes it. */
export async function openPage() {
  const executablePath = process.env.CHROMIUM ?? execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim();
  const browser = await chromium.launch({ executablePath });
  const page = await browser.newPage({ viewport: { width: 1280, height: 640 } });
  const errors: string[] = [];
  page.on('pageerror', (error) => errors.push(error.message));
  page.on(
    'console',
    (message) => message.type() === 'error' && !message.location().url.endsWith('favicon.ico') && errors.push(message.text()),
  );
  return { page, errors, [Symbol.asyncDispose]: () => browser.close() };
}
