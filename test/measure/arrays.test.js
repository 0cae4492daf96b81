import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { zlibSync } from 'fflate';
import { expect, test } from 'vitest';
import { InputError } from '../../src/core/errors.ts';
import { exportResult } from '../../src/io/export.ts';
import { isMeasuredJson } from '../../src/io/measured/index.ts';
import { writeNpz } from '../../src/io/npz.ts';
import { analyze } from '../../src/measure/analyze.ts';
import { exportAnalysis } from '../../src/measure/export.ts';
import { simulate } from '../../src/run/simulate.ts';
import { frameTaps, range, refusal } from './support.js';

const SEED = 19;
const fixture = (name) => new URL(`../fixtures/${name}`, import.meta.url);
/** NumPy and SciPy wrote these. Each has three frames of echoes of 1, ½ and ¼, 10 ns apart. */
const FILES = readdirSync(fixture('arrays')).map((name) => [name, readFileSync(fixture(`arrays/${name}`))]);
const spreads = ({ links }) => links.map(({ stats }) => stats.rmsDelaySpreadNs);

test.each(FILES)(`%s is read, and refused in words when damaged (seed ${SEED})`, (name, bytes) => {
  const analysis = analyze(bytes, name);
  expect([analysis.links[0].frames, ...spreads(analysis)]).toEqual([3, expect.closeTo(5.5, 1)]);
  const property = fc.property(
    fc.nat(Math.min(300, bytes.length - 1)),
    fc.nat(255),
    fc.nat(3 * bytes.length),
    (at, byte, end) => {
      try {
        analyze(Uint8Array.from(bytes).with(at, byte).subarray(0, end), name);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        expect(error.place).toContain(name);
      }
    },
  );
  fc.assert(property, { seed: SEED, numRuns: 40 });
});

const frames = range(3).map((phase) =>
  frameTaps({ firstPath: 9 + phase, phase, taps: 48, noise: 0.003, seed: phase }),
);
const text = (value) => JSON.stringify(value);

test.each([
  ['records', text(frames.map((taps, seq) => ({ seq, cir: taps.map(([re, im]) => ({ re, im })) })))],
  ['pairs', text({ note: 'hall', rssi: null, cir: frames }).replace('null', 'NaN')],
  [
    'lines',
    frames.map((taps) => text({ real: taps.map(([re]) => re), imag: taps.map(([, im]) => im) })).join('\n'),
  ],
  [
    'lists in a table',
    ['range,cir', ...frames.map((taps) => `3.2,"[${taps.map((tap) => Math.hypot(...tap))}]"`)].join('\n'),
  ],
  [
    'complex cells',
    frames.map((taps) => taps.map(([re, im]) => `(${re}${im < 0 ? '' : '+'}${im}j)`)).join('\n'),
  ],
])('frames as %s', (_, content) => {
  const analysis = analyze(content, 'a.txt');
  expect([analysis.links[0].frames, ...spreads(analysis)]).toEqual([3, expect.closeTo(8.05, 1)]);
});

test('JSON of taps is told from a scene', () => {
  const scene = text({ objects: [], transmitters: [{ position: [0, 0, 0] }] });
  expect([text({ cir: frames }), scene, scene.slice(0, 20)].map(isMeasuredJson)).toEqual([
    true,
    false,
    false,
  ]);
  expect(refusal(() => analyze(scene, 'a.json'))).toContain('is a scene');
});

test('of two arrays that could be the taps, one has to be named', () => {
  const of = (taps) => ({ data: taps.flat(), shape: [taps.length], as: 'complex' });
  const bytes = writeNpz({ before: of(frames[0]), after: of(frames[1].slice(0, 24)) });
  expect(refusal(() => analyze(bytes, 'a.npz'))).toMatch(/"before" or "after".*--columns/);
  expect(spreads(analyze(bytes, 'a.npz', { columns: 'after' }))).toEqual([expect.closeTo(1, 1)]);
});

test('an array that claims too much, or unpacks to nonsense, is refused', () => {
  const [, npy] = FILES.find(([name]) => name === 'fortran.npy');
  const huge = Buffer.from(
    npy.toString('latin1').replace('(3, 40), }        ', '(3, 4000000000), }'),
    'latin1',
  );
  expect(refusal(() => analyze(huge, 'a.npy'))).toContain('past the limit');
  const [, mat] = FILES.find(([name]) => name === 'struct.mat');
  const zeros = zlibSync(new Uint8Array(1000));
  const packed = Buffer.concat([
    mat.subarray(0, 128),
    new Uint8Array(Uint32Array.of(15, zeros.length).buffer),
    zeros,
  ]);
  expect(refusal(() => analyze(packed, 'a.mat'))).toContain('damaged');
});

test('our own results, analyses and datasets read back', async () => {
  const result = await simulate(null, { model: '3a-cm1', pulse: 'none', thresholdDb: 25, threads: 1 });
  const [{ stats, tx, rx }] = result.links;
  for (const extension of ['.json', '.npz', '.mat', '.csv']) {
    const analysis = analyze(exportResult(result, extension), `a${extension}`);
    for (const { links } of [analysis, analyze(exportAnalysis(analysis, extension), `b${extension}`)]) {
      expect(links.map(({ name }) => name)).toEqual([`${tx} → ${rx}`]);
      expect(links[0].stats.meanExcessDelayNs).toBeCloseTo(stats.meanExcessDelayNs, 6);
      expect(links[0].stats.rmsDelaySpreadNs).toBeCloseTo(stats.rmsDelaySpreadNs, 6);
    }
  }
  expect(refusal(() => analyze(exportResult(result, 'csv', { table: 'links' }), 'a.csv'))).toContain(
    'no profile',
  );
  const { links } = analyze(readFileSync(fixture('sweep/dataset-v1/shard-00000.npz')), 'shard.npz');
  expect(links.slice(0, 2).map(({ name }) => name)).toEqual(['channel 0', 'channel 1']);
});
