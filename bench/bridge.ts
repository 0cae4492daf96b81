// Valid paths a second of the bridge models: `npm run bench`, or `npm run bench -- --quick` to see that it runs.
import { platform } from '#platform';
import { Kernels } from '../src/backends/cpu/memory.ts';
import { kernelModule } from '../src/backends/cpu/module.ts';
import { messageOf } from '../src/core/errors.ts';
import { EXAMPLES } from '../src/scene/examples.ts';
import { Drawer } from '../src/models/bridge/drawer.ts';
import { bridgeModel } from '../src/models/bridge/index.ts';
import { bounceWord, LENGTH } from '../src/models/bridge/job.ts';
import { planLink, venueOf } from '../src/models/bridge/plan.ts';
import type { Result } from '../src/result/link.ts';
import { linkOf, RunState, settingsFor } from '../src/run/state.ts';
import { loadScene } from '../src/load/scene.ts';
import type { SceneFile } from '../src/scene/schema.ts';
import type { Settings } from '../src/settings/index.ts';
import { simulate } from '../src/run/simulate.ts';
import { openPage } from '../test/bridge/page/open.js';
import { plainSampler } from './bridge-plain.ts';
import { figure, machine, median, table } from './report.ts';

const quick = process.argv.includes('--quick');
const RUNS = quick ? 1 : 5;
const sized = (count: number) => Math.ceil(quick ? count / 20 : count);

const sceneOf = (name: string) => EXAMPLES[name] as SceneFile;

function printTable(title: string, [header, ...rows]: string[][]): void {
  console.log(`\n## ${title}\n\n${table(header, rows)}`);
}

/** The median of warm runs. */
async function timed(run: () => Promise<Result>) {
  const { links, adapter } = await run();
  const times: number[] = [];
  for (let i = 0; i < RUNS; i++) times.push((await run()).timing.computeMs / 1000);
  return { ...(links[0].sampling ?? { candidates: 0, valid: 0 }), seconds: median(times), adapter };
}

const JOBS: Record<string, (scale: number) => Partial<Settings>> = {
  exact: (scale) => ({ realizations: sized(5000 * scale) }),
  rejection: (scale) => ({ sampler: 'rejection', realizations: sized(200 * scale) }),
  bbm: (scale) => ({ model: 'bbm', sigma: 3, realizations: sized(5000 * scale) }),
};

async function everyBackend(): Promise<void> {
  const rows = [['Backend', 'Sampler', 'Valid paths/s', 'Candidates/s', 'Adapter']];
  const measure = async (label: string, run: typeof simulate, settings: Partial<Settings>, scale: number) => {
    for (const [sampler, job] of Object.entries(JOBS)) {
      if (settings.backend === 'gpujs' && sampler === 'bbm') continue;
      const { valid, candidates, seconds, adapter } = await timed(() =>
        run(sceneOf('corridor'), { ...settings, ...job(scale) }),
      );
      const device = adapter ? `${adapter.name}${adapter.software ? ' (SOFTWARE)' : ''}` : '';
      rows.push([label, sampler, figure(valid / seconds), figure(candidates / seconds), device]);
    }
  };
  const missing = (label: string) => (error: unknown) =>
    void rows.push([label, '', '', '', `not run: ${messageOf(error).split('\n')[0]}`]);
  await measure('cpu, 1 thread', simulate, { backend: 'cpu', threads: 1 }, 1);
  await measure(`cpu, ${platform.cores} threads`, simulate, { backend: 'cpu' }, 1);
  await (async () => {
    const { adapter } = await simulate(sceneOf('corridor'), { backend: 'webgpu', realizations: 1 });
    await measure('webgpu', simulate, { backend: 'webgpu' }, adapter?.software ? 0.02 : 1);
  })().catch(missing('webgpu'));
  await openPage()
    .then((page) =>
      measure('gpujs, in Chromium', page.simulate, { backend: 'gpujs' }, 0.04).finally(page.close),
    )
    .catch(missing('gpujs'));
  printTable('The corridor to order 3, whole runs with the convolution and the statistics', rows);
}

async function exactOverRejection(): Promise<void> {
  const run = (settings: Partial<Settings>) => () =>
    simulate(sceneOf('corridor'), { backend: 'cpu', ...settings });
  const exact = await timed(run({ pathsPerOrder: [0, 0, 189], realizations: sized(5000) }));
  // Rejection shares its candidates between the orders, so order 3's time is what a third order adds.
  const each = sized(30_000_000);
  const rejection = { sampler: 'rejection', tolerance: 0.05, realizations: 1 } as const;
  const toThird = await timed(run({ ...rejection, maxOrder: 3, candidates: 3 * each }));
  const toSecond = await timed(run({ ...rejection, maxOrder: 2, candidates: 2 * each }));
  const survivors = toThird.valid - toSecond.valid;
  const seconds = Math.min(
    toThird.seconds / 3,
    Math.max(toThird.seconds - toSecond.seconds, toThird.seconds / 6),
  );
  // The upper end of a Poisson mean's 95% interval, or a little over.
  const most = (Math.sqrt(survivors + 1) + 0.83) ** 2 / seconds;
  printTable('Order 3 in the corridor, on cpu', [
    ['Sampler', 'Valid paths', 'Candidates', 'Valid paths/s'],
    ['exact', figure(exact.valid), figure(exact.candidates), figure(exact.valid / exact.seconds)],
    ['rejection at 5 cm', figure(survivors), figure(each), `at most ${figure(most)}, with 95% confidence`],
  ]);
  console.log(
    `\nexact is at least ${figure(exact.valid / exact.seconds / most)} times rejection. The target is 10,000.`,
  );
}

async function kernelsOverPlain(): Promise<void> {
  const rows = [
    ['Scene', 'Order', 'Accepted', 'WebAssembly paths/s', 'JavaScript paths/s', 'Ratio', 'Same paths'],
  ];
  const kernels = new Kernels(await kernelModule());
  for (const [name, maxOrder] of [
    ['corridor', 3],
    ['partition', 3],
    ['partition', 7],
    ['office', 3],
    ['flat', 3],
  ] as const) {
    const scene = await loadScene(sceneOf(name));
    const run = await RunState.start(
      bridgeModel,
      scene,
      settingsFor(scene, { model: 'bbbm', backend: 'cpu', maxOrder }),
    );
    const venue = venueOf(run);
    const { plan } = await planLink(run, venue, linkOf(scene.transmitters[0], scene.receivers[0], 1));
    const last = plan.shares[plan.shares.length - 1];
    const share = { ...last, count: sized(1_000_000 * last.acceptance) };
    const plain = plainSampler(venue, plan, share);
    const ours = () =>
      new Drawer(kernels, venue).select(plan, share, { from: 1, to: 2 }).draw(0, share.count);
    const theirs = new Float32Array(2 * share.count);
    const rates = [ours, () => plain(share.count, theirs)].map((work) => ({ work, rates: [] as number[] }));
    for (let i = 0; i < RUNS + 2; i++) {
      for (const { work, rates: each } of rates) {
        const began = performance.now();
        work();
        if (i >= 2) each.push((1000 * share.count) / (performance.now() - began));
      }
    }
    const records = new Float32Array(ours().buffer);
    const same = theirs.filter(
      (length, i) => i % 2 === 0 && Math.abs(length - records[(i / 2) * bounceWord(0) + LENGTH]) < 1e-3,
    ).length;
    const [fast, slow] = rates.map((each) => median(each.rates));
    const percent = (part: number) => `${(100 * part).toFixed(1)}%`;
    rows.push([
      name,
      String(maxOrder),
      percent(share.acceptance),
      figure(fast),
      figure(slow),
      figure(fast / slow),
      percent(same / share.count),
    ]);
  }
  printTable('The exact sampler alone, on one thread, beside the same method in plain JavaScript', rows);
}

console.log(`# Bridge models\n\n${machine()}. Medians of ${RUNS} warm runs.`);
await kernelsOverPlain();
await exactOverRejection();
await everyBackend();
