import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../src/math/random.ts';
import { delayStatistics } from '../../src/signal/statistics.ts';
import { addValue, distributionOf, mergeTally, newTally } from '../../src/signal/tally.ts';
import { phasorSum, sum } from './support.js';

const centred = (power, stepNs = 1) => ({ startNs: -stepNs / 2, stepNs, power });
const expectNear = (actual, expected, share) => expect(Math.abs(actual / expected - 1)).toBeLessThan(share);

function exponential(decayNs, stepNs) {
  const before = (i) => -Math.exp((-i * stepNs) / decayNs);
  const length = Math.ceil((25 * decayNs) / stepNs);
  return { startNs: 0, stepNs, power: Array.from({ length }, (_, i) => before(i + 1) - before(i)) };
}

test.each([3, 10, 80])('an exponential profile of %d ns has its closed forms', (T) => {
  const stepNs = 0.05;
  const stats = delayStatistics(exponential(T, stepNs));
  expectNear(stats.totalPower, 1, 1e-9);
  expectNear(stats.meanExcessDelayNs, T, 1e-3);
  expectNear(stats.rmsDelaySpreadNs, T, 1e-3);
  expectNear(stats.delayWindowNs, T * Math.log(19), 1e-3);
  expectNear(stats.coherenceBandwidthMhz, (1000 * Math.sqrt(3)) / (2 * Math.PI * T), 1e-3);
  expectNear(stats.decayConstantNs, T, 1e-3);
  expectNear(stats.kFactorDb, 10 * Math.log10(Math.expm1(stepNs / T)), 1e-6);
  expect(stats.np10dB).toBe(Math.ceil((T * Math.LN10) / stepNs));
  expect(stats.np85Percent).toBe(Math.ceil((-T * Math.log(0.15)) / stepNs));
});

test('a threshold gives the moments of the exponential cut off there, and keeps the total', () => {
  const [T, cut] = [10, Math.log(100)];
  const stats = delayStatistics(exponential(T, 0.01), 20);
  expectNear(stats.meanExcessDelayNs, T * (1 - cut / 99), 1e-3);
  expectNear(stats.rmsDelaySpreadNs, T * Math.sqrt(1 - (100 * cut ** 2) / 99 ** 2), 1e-3);
  expectNear(stats.totalPower, 1, 1e-9);
});

test('a strong first path sets the K-factor and leaves the decay constant alone', () => {
  const { power } = exponential(12, 0.5);
  const stats = delayStatistics({ startNs: -1, stepNs: 0.5, resolutionNs: 0.5, power: [5, 5, ...power] });
  expect(stats.kFactorDb).toBeCloseTo(10, 6);
  expectNear(stats.decayConstantNs, 12, 1e-3);
});

test('two equal echoes lose half their correlation at a third of the inverse of their gap', () => {
  const stats = delayStatistics(centred([1, ...Array(19).fill(0), 1]));
  expect(stats).toMatchObject({ meanExcessDelayNs: 10, rmsDelaySpreadNs: 10, np10dB: 2, kFactorDb: 0 });
  expectNear(stats.coherenceBandwidthMhz, 1000 / 60, 1e-3);
});

test('what does not exist is null', () => {
  for (const power of [[], [0, 0], [-1]]) {
    expect(new Set(Object.values(delayStatistics(centred(power))))).toEqual(new Set([null]));
  }
  expect(delayStatistics(centred([0, 2, 0]))).toMatchObject({
    rmsDelaySpreadNs: 0,
    np85Percent: 1,
    coherenceBandwidthMhz: null,
    kFactorDb: null,
    decayConstantNs: null,
  });
});

const powers = fc.array(
  fc.integer({ min: -2, max: 12 }).map((n) => n ** 3),
  { minLength: 1, maxLength: 80, size: 'max' },
);

test('NP85% equals a count over the sorted bins, and no statistic is NaN (seed 1)', () => {
  const property = fc.property(powers, (power) => {
    const sorted = power.filter((p) => p > 0).sort((a, b) => b - a);
    fc.pre(sorted.length > 0);
    const stats = delayStatistics(centred(power));
    const enough = sorted.findIndex((_, i) => 100 * sum(sorted.slice(0, i + 1)) >= 85 * sum(sorted));
    expect(stats.np85Percent).toBe(enough + 1);
    expect(Object.values(stats).every((value) => value === null || Number.isFinite(value))).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('the correlation is a half at the coherence bandwidth, and not much less before it (seed 2)', () => {
  const property = fc.property(powers, fc.nat(20_000), (bins, direct) => {
    const power = [direct + 1, ...bins.map((p) => Math.max(0, p))];
    const paths = power.map((p, i) => [i, p]);
    const correlation = (mhz) => Math.hypot(...phasorSum(paths, mhz / 1000)) / sum(power);
    const bandwidth = delayStatistics(centred(power)).coherenceBandwidthMhz;
    if (bandwidth !== null) expect(correlation(bandwidth)).toBeCloseTo(0.5, 2);
    const before = Array.from({ length: 300 }, (_, i) => correlation(((bandwidth ?? 500) * i) / 300));
    expect(Math.min(...before)).toBeGreaterThan(0.45);
  });
  fc.assert(property, { seed: 2, numRuns: 200 });
});

function tallyOf(values) {
  const tally = newTally();
  for (const value of values) addValue(tally, value);
  return tally;
}

test.each([
  [2, 12.706],
  [6, 2.571],
  [31, 2.042],
])("the confidence interval of %d values uses Student's t of %d", (count, t) => {
  const { confidence95, standardDeviation, quantiles } = distributionOf(
    tallyOf(Array.from({ length: count }, (_, i) => count - i)),
  );
  expect(standardDeviation).toBeCloseTo(Math.sqrt((count * (count + 1)) / 12), 10);
  expect((confidence95[1] - (count + 1) / 2) / (standardDeviation / Math.sqrt(count))).toBeCloseTo(t, 2);
  quantiles.forEach((value, i) => expect(value).toBeCloseTo(1 + ((count - 1) * i) / 20, 10));
});

test('merged tallies of 300,000 values keep few of them, and their quantiles within 0.2% in rank', () => {
  const random = new Random(3);
  const values = Array.from({ length: 300_000 }, (_, i) => random.exponential(1) + i / 100_000);
  const tally = newTally();
  for (let i = 0; i < values.length; i += 5000) mergeTally(tally, tallyOf(values.slice(i, i + 5000)));
  expect(tally.levels.flat().length).toBeLessThan(30_000);
  const mean = sum(values) / values.length;
  const { quantiles, standardDeviation } = distributionOf(tally);
  expect(tally.mean).toBeCloseTo(mean, 9);
  expect(standardDeviation ** 2).toBeCloseTo(
    sum(values.map((v) => (v - mean) ** 2)) / (values.length - 1),
    9,
  );
  quantiles.forEach((quantile, i) => {
    expect(Math.abs(values.filter((v) => v <= quantile).length / values.length - i / 20)).toBeLessThan(0.002);
  });
});
