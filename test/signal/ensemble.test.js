import { expect, test } from 'vitest';
import { Ensemble } from '../../src/signal/ensemble.ts';
import { pulseOf } from '../../src/signal/pulse.ts';
import { delayStatistics } from '../../src/signal/statistics.ts';
import {
  binEnergies,
  phasorSum,
  randomPaths,
  raysOf,
  settingsWith,
  signalOf,
  sum,
  waveformAt,
  worstError,
} from './support.js';

const link = { key: 1, distanceM: 3 };
const shifted = (paths, byNs) => paths.map(([delayNs, ...amplitude]) => [delayNs + byNs, ...amplitude]);

test.each([
  { pulse: 'gaussian2' },
  { pulse: 'gaussian2', binNs: 0.03 },
  { pulse: 'gaussian2', binNs: 3.7 },
  { pulse: 'gaussian2', pulseNs: 2.3, binNs: 0.4 },
  { pulse: 'rrc' },
  { pulse: 'rrc', pulseNs: 0.75, binNs: 2 },
])('bins hold the integral of |h * pulse|², with %o', (given) => {
  const paths = randomPaths(1, 25, 8);
  const { pdp, stats } = signalOf(shifted(paths, 12.345), given);
  const expected = binEnergies(paths, pulseOf(settingsWith(given)), pdp, pdp.power.length);
  // The rrc's table ends where its sidelobes are 53 dB down; the reference's do not.
  expect(worstError(pdp.power, expected)).toBeLessThan(given.pulse === 'rrc' ? 3e-3 : 1e-3);
  expect(stats).toEqual(delayStatistics(pdp));
});

test('an echo has unit energy wherever it falls in a bin', () => {
  for (let delayNs = 5; delayNs < 5.5; delayNs += 0.0173) {
    expect(
      signalOf(
        [
          [0, 1],
          [delayNs, 1],
        ],
        {},
      ).stats.totalPower,
    ).toBeCloseTo(2, 3);
  }
});

test('with no pulse, powers add in the bin of their delay', () => {
  const { pdp } = signalOf(
    [
      [10.1, 1],
      [10.3, -1],
      [11.1, 0, 0.5],
    ],
    { pulse: 'none' },
  );
  expect(pdp).toEqual({ startNs: 0, stepNs: 0.5, power: [2, 0, 0.25] });
});

test('sinc samples once a bin, with a sample at zero', () => {
  const { pdp, stats } = signalOf(
    [
      [0, 1],
      [5 * 0.167, 1],
    ],
    { pulse: 'sinc' },
  );
  expect(pdp.power.filter((p) => p > 1e-9)).toHaveLength(2);
  expect(stats.meanExcessDelayNs).toBeCloseTo(2.5 * 0.167, 6);
});

test.each(['gaussian2', 'rrc', 'sinc'])(
  'the waveform and the frequency response equal their sums, with %s',
  (name) => {
    const paths = randomPaths(2, 10, 20);
    const pulse = pulseOf(settingsWith({ pulse: name }));
    const { waveform, frequencyResponse } = signalOf(shifted(paths, 7), { pulse: name });
    const samples = waveform.real.map((_, i) =>
      waveformAt(paths, pulse, waveform.startNs + i * waveform.stepNs),
    );
    const { startGhz, stepGhz } = frequencyResponse;
    const response = frequencyResponse.real.map((_, k) => phasorSum(paths, startGhz + k * stepGhz));
    ['real', 'imaginary'].forEach((part, i) => {
      expect(
        worstError(
          waveform[part],
          samples.map((sample) => sample[i]),
        ),
      ).toBeLessThan(5e-3);
      expect(
        worstError(
          frequencyResponse[part],
          response.map((sample) => sample[i]),
        ),
      ).toBeLessThan(1e-9);
    });
    expect(startGhz + (response.length - 1) * stepGhz).toBeCloseTo(pulse.highGhz, 9);
  },
);

test('cloned chunks merge into the means of their realizations', () => {
  const settings = settingsWith({ channel: 5 });
  const realizations = Array.from({ length: 12 }, (_, i) => shifted(randomPaths(i, 20, 10 + 5 * i), 10));
  const whole = new Ensemble(settings, link);
  for (let from = 0; from < 12; from += 5) {
    const chunk = new Ensemble(settings, link);
    realizations.slice(from, from + 5).forEach((paths, i) => chunk.add(raysOf(paths), from + i));
    whole.merge(structuredClone(chunk.state));
  }
  const signal = whole.finish();
  const singles = realizations.map((paths) => signalOf(paths, {}));
  const spreads = singles.map(({ stats }) => stats.rmsDelaySpreadNs);
  expect(signal.stats.rmsDelaySpreadNs).toBeCloseTo(sum(spreads) / 12, 10);
  expect(signal.distributions.rmsDelaySpreadNs.quantiles.at(-1)).toBe(Math.max(...spreads));
  expect(sum(signal.pdp.power)).toBeCloseTo(signal.stats.totalPower, 10);
  expect(signal.waveform).toEqual(singles[0].waveform);
  expect(signal.ranging.detectedShare).toBe(1);
  expect(JSON.stringify(JSON.parse(JSON.stringify(signal)))).not.toContain('null');
});

test('a link with no path has null statistics and no range', () => {
  const signal = signalOf([], { realizations: 3, channel: 5 });
  expect(new Set([...Object.values(signal.stats), ...Object.values(signal.distributions)])).toEqual(
    new Set([null]),
  );
  expect(signal).toMatchObject({
    pdp: { power: [] },
    waveform: { real: [] },
    ranging: null,
    cir: { firstPathIndex: null },
  });
  expect(signal.cir.real.every(Number.isFinite)).toBe(true);
});

test('an enormous delay is left out, with a warning', () => {
  const ensemble = new Ensemble(settingsWith({}), link);
  ensemble.add(
    raysOf([
      [10, 1],
      [1e12, 1],
    ]),
    0,
  );
  const warnings = [];
  expect(ensemble.finish((message) => warnings.push(message)).stats.totalPower).toBeCloseTo(1, 3);
  expect(warnings).toEqual([expect.stringContaining('left out')]);
});
