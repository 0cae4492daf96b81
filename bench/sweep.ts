// npm run bench:sweep -- [CHANNELS...] [--rays N] [--order N]: a sweep's time and peak memory as it grows.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { grouped } from '../src/scene/limits.ts';
import { DATASET_RAYS } from '../src/sweep/variants.ts';
import { machine, table } from './report.ts';

/** Loaded before the command. The figure is the system's, so it covers the workers too. */
const RECORD_PEAK = `process.on('exit', () => require('node:fs').writeFileSync('peak', String(process.resourceUsage().maxRSS)));`;

const { values, positionals } = parseArgs({
  options: { rays: { type: 'string' }, order: { type: 'string', default: '3' } },
  allowPositionals: true,
});
const sizes = positionals.length > 0 ? positionals.map(Number) : [10_000, 100_000];
const rays = Number(values.rays ?? DATASET_RAYS);

function measure(channels: number): { seconds: number; peakMb: number } {
  const cwd = mkdtempSync(join(tmpdir(), 'bridgewave-bench-'));
  try {
    const plan = {
      scene: 'flat',
      receivers: { random: channels },
      shardSize: 250,
      settings: { channel: 5, samples: rays, specularOrder: Number(values.order) },
    };
    writeFileSync(join(cwd, 'plan.json'), JSON.stringify(plan));
    writeFileSync(join(cwd, 'peak.cjs'), RECORD_PEAK);
    const args = [
      '--require',
      './peak.cjs',
      resolve('dist/node/cli.js'),
      'sweep',
      'plan.json',
      '--out',
      'data',
    ];
    const began = performance.now();
    execFileSync(process.execPath, args, { cwd, stdio: ['ignore', 'ignore', 'inherit'] });
    const seconds = (performance.now() - began) / 1000;
    return { seconds, peakMb: (1024 * Number(readFileSync(join(cwd, 'peak'), 'utf8'))) / 1e6 };
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

const runs = sizes.map((channels) => ({ channels, ...measure(channels) }));
const [first] = runs;
const rows = runs.map(({ channels, seconds, peakMb }) => [
  grouped(channels),
  seconds.toFixed(1),
  (channels / seconds).toFixed(0),
  (seconds / channels / (first.seconds / first.channels)).toFixed(2),
  peakMb.toFixed(0),
  (peakMb / first.peakMb).toFixed(2),
]);
console.log(
  `The flat, random receivers, channel 5, ${grouped(rays)} rays a channel, exact to order ${values.order}, shards of 250. Start-up included.`,
);
console.log(`${machine()}\n`);
const headings = [
  'Channels',
  'Seconds',
  'Channels/s',
  'Time a channel, to the first',
  'Peak MB',
  'Peak, to the first',
];
console.log(table(headings, rows));
const growth = Math.max(...runs.map(({ peakMb }) => peakMb)) / first.peakMb - 1;
console.log(
  `\nPeak memory grows by ${(100 * growth).toFixed(0)}%. The target is at most 20%: ${growth <= 0.2 ? 'met' : 'missed'}.`,
);
