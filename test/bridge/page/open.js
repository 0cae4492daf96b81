import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { preview } from 'vite';
import { launchBrowser } from '../../support/browser.js';

/** Makes a minified build of the engine in a module worker, and opens it in a browser. Call it from the checkout's root. */
export async function openPage() {
  const outDir = mkdtempSync(join(tmpdir(), 'bridgewave-page-'));
  let server;
  let browser;
  const close = async () => {
    await browser?.close();
    await server?.close();
    rmSync(outDir, { recursive: true, force: true });
  };
  try {
    const build = [
      'build',
      'test/bridge/page',
      '--config',
      'vite.config.ts',
      '--outDir',
      outDir,
      '--emptyOutDir',
    ];
    const env = { ...process.env, NODE_ENV: 'production' };
    execFileSync(process.execPath, ['node_modules/vite/bin/vite.js', ...build], { env, stdio: 'pipe' });
    server = await preview({ configFile: false, build: { outDir }, preview: { host: '127.0.0.1', port: 0 } });
    browser = await launchBrowser();
    const page = await browser.newPage();
    await page.goto(server.resolvedUrls.local[0]);
    const simulate = async (...request) => {
      const result = JSON.parse(
        await page.evaluate(async (all) => JSON.stringify(await window.simulate(...all)), request),
      );
      if (result.error) throw new Error(result.error);
      return result;
    };
    return { simulate, close };
  } catch (error) {
    await close();
    throw error;
  }
}
