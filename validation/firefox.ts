// The built app in Firefox, with WebGPU turned on: its own compiler, and its own way of waiting for a device.
import { existsSync } from 'node:fs';
import type { Page } from 'puppeteer-core';
import type { Comparison } from '../src/compare/index.ts';
import type { Validation } from './context.ts';

const PREFERENCES = {
  'dom.webgpu.enabled': true,
  'gfx.webgpu.ignore-blocklist': true,
  // Nothing here needs the network.
  'app.normandy.enabled': false,
  'app.shield.optoutstudies.enabled': false,
  'nimbus.rollouts.enabled': false,
};
const PATIENCE_MS = 300_000;

/** Waits until a button can be pressed. */
const buttonOf = (page: Page, text: string) =>
  page.waitForFunction(
    (label) =>
      [...document.querySelectorAll('button')].find(
        (each) => !each.disabled && each.textContent?.trim() === label,
      ),
    { polling: 200 },
    text,
  );
const press = async (page: Page, text: string) =>
  page.evaluate((button) => button?.click(), await buttonOf(page, text));

/** Runs the Compare view's nth job at its two smallest sizes, and gives the report that it plots. */
async function compare(page: Page, job: number): Promise<Comparison> {
  for (const [field, option] of [job, 0].entries()) {
    await page.$$eval(
      'bw-compare-view select',
      (fields, at, index) => {
        fields[at].selectedIndex = index;
        fields[at].dispatchEvent(new Event('change'));
      },
      field,
      option,
    );
  }
  await press(page, 'Run the comparison');
  await buttonOf(page, 'Save the report');
  return page.$eval(
    'bw-compare-view bw-plot',
    (plot) => (plot as Element & { provenance: Comparison }).provenance,
  );
}

const validate: Validation = async ({ outDir, check }) => {
  if (!existsSync('dist/app')) throw new Error('there is no dist/app. Run "npm run build" first.');
  const [{ preview }, { launch }] = await Promise.all([import('vite'), import('puppeteer-core')]);
  const server = await preview({
    configFile: false,
    build: { outDir: 'dist/app' },
    preview: { host: '127.0.0.1', port: 0 },
  });
  const browser = await launch({
    browser: 'firefox',
    executablePath: process.env.FIREFOX_PATH ?? '/usr/bin/firefox-esr',
    extraPrefsFirefox: PREFERENCES,
    defaultViewport: { width: 1360, height: 860 },
    protocolTimeout: PATIENCE_MS,
  }).catch((error: unknown) => server.close().then(() => Promise.reject(error)));
  try {
    const page = await browser.newPage();
    const errors: string[] = [];
    page.on('pageerror', (error) => errors.push(String(error)));
    page.setDefaultTimeout(PATIENCE_MS);
    await page.goto(server.resolvedUrls?.local[0] ?? '');
    await page.waitForSelector('.status:is([data-status=done], [data-status=failed])');
    const status = await page.$eval('.status', (bar) => (bar as HTMLElement).innerText.replace(/\s+/g, ' '));
    check(`the first scene runs in ${await browser.version()}`, !(await page.$('.failure')), status);

    await press(page, 'Backends');
    await buttonOf(page, 'Run the comparison');
    for (const [index, name] of ['ensemble', 'link', 'map'].entries()) {
      const { job, backends } = await compare(page, index);
      const webgpu = backends.find((backend) => backend.name === 'webgpu');
      const { agreement, mapAgreement, size } = webgpu?.runs.at(-1) ?? {};
      const agrees = agreement
        ? agreement.pathsWithin1mm >= 0.99 && agreement.profileDifference < 0.01
        : (mapAgreement?.cellsWithinTenthDb ?? 0) >= 0.95;
      const adapter = `${webgpu?.adapter?.software ? 'a software' : 'a hardware'} adapter`;
      const detail =
        webgpu?.unavailable ?? `size ${size} on ${adapter}, ${JSON.stringify(agreement ?? mapAgreement)}`;
      check(`WebGPU gives the CPU's ${name}`, job === name && agrees, detail);
      await page.screenshot({ path: `${outDir}/firefox-${name}.png` });
    }
    check('the page throws nothing', errors.length === 0, errors.join('; ') || 'no errors');
  } finally {
    await browser.close();
    await server.close();
  }
};

export default validate;
