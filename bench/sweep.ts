// npm run bench:sweep -- RELEASE [--channels N]: a dataset's speed beside a built checkout of 0.1.0, at equal accuracy.
// npm run bench:sweep -- --memory [--channels N]: its peak memory at N channels and at ten times as many.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { unzipSync } from 'fflate';
import { grouped } from '../src/scene/limits.ts';
import { DATASET_RAYS } from '../src/sweep/variants.ts';
import { machine, table } from './report.ts';

/** Loaded before the command. The figures are the system's, so they cover the workers too. */
const RECORD_USAGE = `process.on('exit', () => require('node:fs').writeFileSync('usage', JSON.stringify(process.resourceUsage())));`;
const SHARD_SIZE = 250;
const CHECKED_CHANNELS = 60;
const REFERENCE_RAYS = 131_072;
const RELEASE_RAYS = 4096;

const { values, positionals } = parseArgs({
  options: { channels: { type: 'string', default: '1000' }, memory: { type: 'boolean' } },
  allowPositionals: true,
});
const channels = Number(values.channels);

/** Makes a dataset with the checkout in `root`, and gives its cost and the first shard's labels. */
function sweep(root: string, scene: string, count: number, settings: object) {
  const cwd = mkdtempSync(join(tmpdir(), 'bridgewave-bench-'));
  try {
    const plan = {
      scene,
      receivers: { random: count },
      shardSize: SHARD_SIZE,
      settings: { channel: 5, ...settings },
    };
    writeFileSync(join(cwd, 'plan.json'), JSON.stringify(plan));
    writeFileSync(join(cwd, 'usage.cjs'), RECORD_USAGE);
    const command = [resolve(root, 'dist/node/cli.js'), 'sweep', 'plan.json', '--out', 'data'];
    const began = performance.now();
    execFileSync(process.execPath, ['--require', './usage.cjs', ...command], { cwd, stdio: 'pipe' });
    const seconds = (performance.now() - began) / 1000;
    const usage = JSON.parse(readFileSync(join(cwd, 'usage'), 'utf8')) as NodeJS.ResourceUsage;
    const arrays = unzipSync(new Uint8Array(readFileSync(join(cwd, 'data/shard-00000.npz'))));
    const rows = Math.min(count, SHARD_SIZE);
    return {
      seconds,
      cpuSeconds: (usage.userCPUTime + usage.systemCPUTime) / 1e6,
      peakMb: (1024 * usage.maxRSS) / 1e6,
      label: (name: string) => Array.from(new Float64Array(arrays[`${name}.npy`].slice(-8 * rows).buffer)),
    };
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

type Sweep = ReturnType<typeof sweep>;

/** The root mean square differences in path gain, in dB, and in delay spread, in percent, over the reference's channels. */
function errorsOf(run: Sweep, reference: Sweep): number[] {
  const rms = (name: string, difference: (found: number, right: number) => number) => {
    const found = run.label(name);
    const squares = reference
      .label(name)
      .flatMap((right, i) => (right && found[i] ? difference(found[i], right) ** 2 : []));
    return Math.sqrt(squares.reduce((sum, square) => sum + square, 0) / squares.length);
  };
  return [rms('pathGainDb', (a, b) => a - b), rms('rmsDelaySpreadNs', (a, b) => 100 * (a / b - 1))];
}

function compare(release: string): void {
  const scene = resolve(release, 'examples/flat.json');
  const old = sweep(release, scene, channels, { samples: RELEASE_RAYS });
  const allowed = errorsOf(old, sweep(release, scene, CHECKED_CHANNELS, { samples: REFERENCE_RAYS }));
  const row = (name: string, rays: number, run: Sweep, errors: number[]) => [
    name,
    grouped(rays),
    ...errors,
    channels / run.seconds,
    (1000 * run.cpuSeconds) / channels,
    old.cpuSeconds / run.cpuSeconds,
  ];
  const rows = [row('0.1.0', RELEASE_RAYS, old, allowed)];
  for (const diffraction of ['off', 'on']) {
    const run = (count: number, samples: number) => sweep('.', scene, count, { samples, diffraction });
    const reference = run(CHECKED_CHANNELS, REFERENCE_RAYS);
    const isAsGood = (made: Sweep) => errorsOf(made, reference).every((error, i) => error <= allowed[i]);
    let rays = DATASET_RAYS / 4;
    let timed = run(channels, rays);
    while (rays < REFERENCE_RAYS / 4 && !isAsGood(timed)) timed = run(channels, (rays *= 2));
    rows.push(row(`This, diffraction ${diffraction}`, rays, timed, errorsOf(timed, reference)));
  }
  console.log(
    `${grouped(channels)} random receivers in 0.1.0's flat, on channel 5, start-up included. Errors are RMS, over ` +
      `${CHECKED_CHANNELS} channels, from the same code with ${grouped(REFERENCE_RAYS)} rays. This checkout takes the fewest rays that match 0.1.0's errors.`,
  );
  const headings = [
    'Release',
    'Rays',
    'Path gain, dB',
    'Delay spread, %',
    'Channels/s',
    'CPU ms a channel',
    'Times faster',
  ];
  console.log(`${machine()}\n\n${table(headings, rows)}`);
}

function memory(): void {
  const rows = [channels, 10 * channels].map((count) => {
    const { seconds, peakMb } = sweep('.', 'flat', count, {});
    return [grouped(count), seconds, count / seconds, peakMb];
  });
  console.log(`Random receivers in the flat, on channel 5, in shards of ${SHARD_SIZE}, start-up included.`);
  console.log(`${machine()}\n\n${table(['Channels', 'Seconds', 'Channels/s', 'Peak MB'], rows)}`);
}

const [release] = positionals;
if (values.memory) memory();
else if (release && existsSync(join(release, 'dist/node/cli.js'))) compare(release);
else {
  console.error('Give the folder of a built checkout of 0.1.0, or --memory.');
  process.exitCode = 2;
}
