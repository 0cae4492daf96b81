// How soon the built app answers a drag in the office, on the CPU backend: npm run bench:app [-- drags]
import type { Browser, Page } from 'playwright-core';
import { preview } from 'vite';
import { launchBrowser } from '../test/support/browser.js';
import { median } from './report.ts';

const DRAGS = Number(process.argv[2] ?? 20);
const TARGETS = { firstProfileMs: 100, longestTaskMs: 50 };

interface Watch {
  /** From each press's first move to the frame that shows a profile for the new place. */
  waits: number[];
  profiles: number;
}
declare const watch: Watch;

/** Runs in the page. A plot is drawn in the task that changes its `spec`, and is on screen at the next frame. */
function startWatching(): void {
  const seen: Watch = { waits: [], profiles: 0 };
  Object.assign(window, { watch: seen });
  const plot = document.querySelector('[data-plot=profile]') as Element & { spec: unknown };
  let [spec, pressed, movedAt] = [plot.spec, false, 0];
  addEventListener('pointerdown', () => (pressed = true), true);
  const onMove = ({ timeStamp }: Event) => {
    if (pressed) [pressed, movedAt] = [false, timeStamp];
  };
  addEventListener('pointermove', onMove, true);
  const onFrame = () => {
    if (plot.spec !== spec) {
      seen.profiles++;
      if (movedAt) seen.waits.push(performance.now() - movedAt);
      [spec, movedAt] = [plot.spec, 0];
    }
    requestAnimationFrame(onFrame);
  };
  onFrame();
}

const settled = (page: Page) => page.locator('.status[data-status=done]').waitFor();

/** Waits until the full run has taken over from the estimate. */
const refining = (page: Page) =>
  page.waitForFunction(() =>
    document.querySelector('progress[aria-label=Simulating], .status[data-status=done]'),
  );

async function pressTag(page: Page): Promise<[number, number]> {
  const box = (await page.locator('.antenna.receivers .mark').boundingBox())!;
  const centre: [number, number] = [box.x + box.width / 2, box.y + box.height / 2];
  await page.mouse.move(...centre);
  await page.mouse.down();
  return centre;
}

/** Single moves, for the time to the first profile. `between` is what each waits for before the next. */
async function shortDrags(page: Page, between: (page: Page) => Promise<unknown>): Promise<number[]> {
  for (let drag = 0; drag < DRAGS; drag++) {
    const [x, y] = await pressTag(page);
    await page.mouse.move(x + (drag % 20 < 10 ? -24 : 24), y + (drag % 2 ? 9 : -9));
    await page.waitForFunction((count) => watch.waits.length > count, drag, { polling: 50 });
    await page.mouse.up();
    await between(page);
  }
  await settled(page);
  return page.evaluate(() => watch.waits.splice(0));
}

/** One steady drag round a circle, for the profiles a second. */
async function longDrag(page: Page): Promise<number> {
  const [x, y] = await pressTag(page);
  const [began, before] = [performance.now(), await page.evaluate(() => watch.profiles)];
  for (let step = 1; step <= 6 * DRAGS; step++) {
    await page.mouse.move(x - 80 + 80 * Math.cos(step / 20), y + 60 * Math.sin(step / 20));
  }
  const rate = ((await page.evaluate(() => watch.profiles)) - before) / ((performance.now() - began) / 1000);
  await page.mouse.up();
  await settled(page);
  return rate;
}

interface TraceEvent {
  name: string;
  pid: number;
  tid: number;
  /** Microseconds by the clock, and of the thread's own CPU time. */
  dur?: number;
  tdur?: number;
  args?: { name?: string };
}

/** The longest task on the page's main thread while `action` runs, from Chromium's own trace. */
async function longestTaskMs(browser: Browser, page: Page, action: () => Promise<void>) {
  await browser.startTracing(page, { categories: ['disabled-by-default-devtools.timeline'] });
  await action();
  const { traceEvents } = JSON.parse(String(await browser.stopTracing())) as { traceEvents: TraceEvent[] };
  const threadOf = ({ pid, tid }: TraceEvent) => `${pid} ${tid}`;
  const mains = new Set(traceEvents.filter(({ args }) => args?.name === 'CrRendererMain').map(threadOf));
  const tasks = traceEvents.filter((event) => event.name === 'RunTask' && mains.has(threadOf(event)));
  if (tasks.length === 0) throw new Error('The trace holds no tasks.');
  const longest = (time: 'dur' | 'tdur') =>
    tasks.reduce((most, task) => Math.max(most, task[time] ?? 0), 0) / 1000;
  return { clock: longest('dur'), cpu: longest('tdur') };
}

async function openOffice(page: Page, url: string): Promise<void> {
  await page.goto(url);
  await page.locator('html[data-loaded]').waitFor();
  await page.getByRole('button', { name: 'Open', exact: true }).click();
  await page.getByRole('button', { name: /^Office/ }).click();
  await page.getByLabel('Backend', { exact: true }).selectOption('CPU');
  await page.getByRole('button', { name: 'Plan', exact: true }).click();
  await page.locator('bw-plan-view [data-plot=profile] canvas').waitFor();
  await settled(page);
  await page.evaluate(startWatching);
}

const server = await preview({ logLevel: 'warn', preview: { host: '127.0.0.1', port: 0 } });
const browser = await launchBrowser();
try {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  await openOffice(page, server.resolvedUrls!.local[0]);
  let [waits, busyWaits, rate]: [number[], number[], number] = [[], [], 0];
  const longest = await longestTaskMs(browser, page, async () => {
    waits = await shortDrags(page, settled);
    busyWaits = await shortDrags(page, refining);
    rate = await longDrag(page);
  });
  const row = (name: string, ms: number, target: number) =>
    `| ${name} | ${ms.toFixed(0)} ms | ${target} ms | ${ms <= target ? 'met' : 'missed'} |`;
  console.log(
    `The office in the Plan view: ${await page.locator('.backend').innerText()}, ${DRAGS} drags.\n`,
  );
  console.log('| Measure | Result | Target | |\n|---|---|---|---|');
  console.log(row('First profile after a drag, median', median(waits), TARGETS.firstProfileMs));
  console.log(row('First profile after a drag, worst', Math.max(...waits), TARGETS.firstProfileMs));
  console.log(row('The same while a run refines, median', median(busyWaits), TARGETS.firstProfileMs));
  console.log(row('Longest main-thread task', longest.clock, TARGETS.longestTaskMs));
  console.log(row('The same in CPU time, without waits for a core', longest.cpu, TARGETS.longestTaskMs));
  console.log(`| Profiles a second in a steady drag | ${rate.toFixed(0)} | | |`);
} finally {
  await browser.close();
  await server.close();
}
