import { expect, test } from 'vitest';
import { Random } from '../../src/math/random.ts';
import { analyze } from '../../src/measure/analyze.ts';
import { range, responseAt, SWEEP_GHZ } from './support.js';

const SEEDS = range(20);
const table = (header, rows) => [header, ...rows].join('\n');
const noisy = (random, [re, im], deviation) => [
  re + deviation * random.normal(),
  im + deviation * random.normal(),
];
const count = (test) => SEEDS.filter((seed) => test(new Random(seed))).length;

test.each([
  [
    'one frame',
    (random) =>
      table(
        'real,imag',
        range(300).map(() => noisy(random, [0, 0], 1)),
      ),
  ],
  [
    'frames',
    (random) =>
      table(
        'frame,real,imag',
        range(400).map((i) => [Math.floor(i / 100), ...noisy(random, [0, 0], 1)]),
      ),
  ],
])('noise alone, as %s, has no signal', (_, textOf) =>
  expect(
    count((random) => analyze(textOf(random), 'a.csv').links[0].stats.totalPower === null),
  ).toBeGreaterThanOrEqual(19),
);

test('a tail that is still falling is not taken for noise', () => {
  const taps = (random) => range(100).map((tap) => noisy(random, [0, 0], Math.exp(-tap / 40)));
  const isLeftAlone = (random) =>
    analyze(table('real,imag', taps(random)), 'a.csv').links[0].thresholdDb === undefined;
  expect(count(isLeftAlone)).toBeGreaterThanOrEqual(18);
  const smooth = table(
    'delay_ns,power',
    range(200).map((ns) => [ns, Math.exp(-ns / 80)]),
  );
  expect(analyze(smooth, 'a.csv').warnings).toEqual([]);
});

test("a sweep's noise is kept out of its gain, its spread and its first path", () => {
  const random = new Random(1);
  const rows = SWEEP_GHZ.map((f) => [f, ...noisy(random, responseAt(f), 5e-4)]);
  const [link] = analyze(table('freq_ghz,real,imag', rows), 'a.csv').links;
  // The noise has 40% of the echoes' energy.
  expect(link.stats.totalPower / 1.25e-6).toBeCloseTo(1, 0.6);
  expect(link.stats.rmsDelaySpreadNs).toBeCloseTo(8, 0);
  expect(link.referenceNs).toBeCloseTo(30, 0);
});

test.each([
  [0.01, 10],
  [0.002, 0],
])('a tail of 40 ns, swept in steps of %f GHz, is said to wrap round in %i of 10', (stepGhz, expected) => {
  const warned = range(10).filter((seed) => {
    const random = new Random(seed);
    const echoes = range(150).map((i) => [
      2 * i + 10 + random.normal(),
      ...noisy(random, [0, 0], Math.exp(-i / 40)),
    ]);
    const rows = range(301).map((k) => {
      const ghz = 4 + k * stepGhz;
      let [real, imaginary] = [0, 0];
      for (const [ns, re, im] of echoes) {
        const [cos, sin] = [Math.cos(2 * Math.PI * ghz * ns), Math.sin(2 * Math.PI * ghz * ns)];
        [real, imaginary] = [real + re * cos + im * sin, imaginary + im * cos - re * sin];
      }
      return [ghz, real, imaginary];
    });
    return analyze(table('freq_ghz,real,imag', rows), 'a.csv').warnings.some((warning) =>
      warning.includes('wrap round'),
    );
  });
  expect(warned).toHaveLength(expected);
});
