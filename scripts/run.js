// Bundles a TypeScript program with the kernels and shaders that it imports, then runs it in Node:
//   node scripts/run.js bench/bridge.ts [arguments]
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import './install.js';
import useSoftwareAdapter from './software-adapter.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const [entry, ...rest] = process.argv.slice(2);
const cache = join(root, 'node_modules/.cache');
mkdirSync(cache, { recursive: true });
const outDir = mkdtempSync(join(cache, 'program-'));
try {
  const { build } = await import('vite');
  await build({
    root,
    mode: 'program',
    logLevel: 'warn',
    build: { ssr: resolve(entry), outDir, rolldownOptions: { output: { entryFileNames: 'main.mjs' } } },
  });
  await useSoftwareAdapter();
  const run = spawnSync(process.execPath, [join(outDir, 'main.mjs'), ...rest], { stdio: 'inherit' });
  process.exitCode = run.status ?? 1;
} finally {
  rmSync(outDir, { recursive: true, force: true });
}
