// Installs the package outside the checkout, from a tarball and from git, and uses it as its users would.
import { execSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build, createServer, preview } from 'vite';
import { launchBrowser } from '../test/support/browser.js';
import type { ValidationContext } from './context.ts';

type Check = ValidationContext['check'];

const ROOT = process.cwd();

/** Ten metres of free space at 3.5 GHz, by the Friis formula. */
const FRIIS_DB = 20 * Math.log10(0.299792458 / 3.5 / (4 * Math.PI * 10));
const SCENE = `{
  "objects": [],
  "transmitters": [{ "position": [0, 0, 1] }],
  "receivers": [{ "position": [10, 0, 1] }],
  "settings": { "model": "physical", "frequencyGhz": 3.5, "pulse": "none" }
}`;

const FILES = {
  'package.json': '{ "name": "user", "private": true, "type": "module" }',
  'free.json': SCENE,
  'gain.js': `import { simulate } from 'bridgewave';
    export const gainDb = async (backend) => (await simulate(${SCENE}, { backend })).links[0].pathGainDb;`,
  'node.js': `import { gainDb } from './gain.js'; console.log(await gainDb('cpu'));`,
  'index.html': `<!doctype html><link rel="icon" href="data:," />
    <script type="module">import { gainDb } from './gain.js'; window.gainDb = gainDb;</script>`,
  'typed.ts': `import { InputError, type Result, simulate } from 'bridgewave';
    const result: Result = await simulate(${SCENE}, { maxOrder: 2 }, { signal: new AbortController().signal });
    export const spread: number | null = result.links[0].stats.rmsDelaySpreadNs;
    export const place = (error: unknown): string => (error instanceof InputError ? error.place : '');
    // Each of these must fail to compile, which it would not if the types had decayed to any.
    // @ts-${'expect-error'}
    await simulate(null, { model: 'none such' });
    // @ts-${'expect-error'}
    await simulate({ objects: [{ type: 'ball' }], transmitters: [], receivers: [] });`,
};

/** The environment of a user's shell: `npm run` leaves this project's own settings in ours. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(config_ignore_scripts|config_local_prefix|package_|lifecycle_)/i.test(name),
  ),
);

function shell(command: string, cwd: string): string {
  try {
    return execSync(command, { cwd, env, encoding: 'utf8', stdio: 'pipe', maxBuffer: 2 ** 28 });
  } catch (error) {
    const { stdout, stderr } = error as Record<string, string>;
    throw new Error(`${command}\n${`${stdout}${stderr}`.slice(-3000)}`, { cause: error });
  }
}

function install(folder: string, source: string): string {
  mkdirSync(folder);
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
  shell(`npm install --no-audit --no-fund --prefer-offline "${source}"`, folder);
  return folder;
}

const checkGain = (check: Check, name: string, gainDb: number) =>
  check(
    name,
    Math.abs(gainDb - FRIIS_DB) < 0.01,
    `${gainDb.toFixed(3)} dB, for ${FRIIS_DB.toFixed(3)} by Friis`,
  );

function useInNode(folder: string, from: string, check: Check): void {
  const command = (args: string) =>
    shell(`"${join(folder, 'node_modules/.bin/bridgewave')}" ${args}`, folder);
  for (const backend of ['cpu', 'webgpu']) {
    const { links } = JSON.parse(command(`simulate free.json --backend ${backend} --json`)) as {
      links: { pathGainDb: number }[];
    };
    checkGain(check, `${from}: the command, on ${backend}`, links[0].pathGainDb);
  }
  const summary = command('simulate corridor --realizations 10');
  check(`${from}: a bundled example`, summary.includes('RMS delay spread'), summary.split('\n')[0]);
  checkGain(check, `${from}: the library`, Number(shell('node node.js', folder)));
  for (const module of ['nodenext', 'preserve']) {
    const options = `--noEmit --strict --target es2022 --module ${module} --skipLibCheck false`;
    const complaints = shell(
      `"${join(ROOT, 'node_modules/.bin/tsc')}" ${options} typed.ts || echo failed`,
      folder,
    ).trim();
    check(
      `${from}: the types, with module ${module}`,
      complaints === '',
      complaints || 'a strict program compiles',
    );
  }
}

async function useInBrowser(root: string, check: Check): Promise<void> {
  const loopback = { host: '127.0.0.1', port: 0 };
  const config = { root, configFile: false, logLevel: 'error', server: loopback, preview: loopback } as const;
  await build(config);
  const servers = {
    'vite build': () => preview(config),
    'vite dev': async () => (await createServer(config)).listen(),
  };
  const browser = await launchBrowser();
  try {
    for (const [name, serve] of Object.entries(servers)) {
      const server = await serve();
      try {
        const page = await browser.newPage();
        await page.goto(String(server.resolvedUrls?.local[0]));
        await page.waitForFunction('"gainDb" in window');
        for (const backend of ['cpu', 'webgpu']) {
          checkGain(
            check,
            `${name}: the library in a browser, on ${backend}`,
            await page.evaluate(`gainDb('${backend}')`),
          );
        }
        await page.close();
      } finally {
        await server.close();
      }
    }
  } finally {
    await browser.close();
  }
}

export default async function validate({ check }: ValidationContext): Promise<void> {
  const home = mkdtempSync(join(tmpdir(), 'bridgewave-package-'));
  try {
    shell(`npm pack --ignore-scripts=false --pack-destination "${home}"`, ROOT);
    const packed = install(join(home, 'packed'), join(home, readdirSync(home)[0]));
    useInNode(packed, 'npm pack', check);
    await useInBrowser(packed, check);
    // This takes the last commit, and not the working tree.
    useInNode(install(join(home, 'cloned'), `git+${pathToFileURL(ROOT).href}`), 'git URL', check);
  } finally {
    rmSync(home, { recursive: true, force: true });
  }
}
