import { describe, expect, test } from 'vitest';
import { amplitudeDistortion, phaseSpread, sampleBridge } from '../../src/models/bridge/method.ts';
import { sceneOf } from '../support/scenes.js';
import { meanOf, pathsOfOrder } from './support.js';

const [A, B, SIGMA, HOPS] = [0.7, 1.3, 1.5, 4];

/** Cov(X(s), X(t)) of the free processes, whose means are all zero. */
const COVARIANCES = {
  brownian: (s, t) => Math.min(s, t),
  multiplicative: (s, t) => Math.min(s, t) ** 2 / 2,
  langevin: (s, t) => (B ** 2 / (2 * A)) * (Math.exp(-A * Math.abs(s - t)) - Math.exp(-A * (s + t))),
};

function expectWithinError(values, expected) {
  const mean = meanOf(values);
  const error = Math.sqrt(meanOf(values.map((value) => (value - mean) ** 2)) / values.length);
  expect(Math.abs(mean - expected)).toBeLessThan(4 * error);
}

function expectBridge(process, samples, start, end) {
  const free = COVARIANCES[process];
  const deviation = (sample, t) => sample[t] - start - (t / HOPS) * (end - start);
  expect(samples.every((sample) => sample[0] === start && sample[HOPS] === end)).toBe(true);
  for (let s = 1; s < HOPS; s++) {
    expectWithinError(
      samples.map((sample) => deviation(sample, s)),
      0,
    );
    for (let t = s; t < HOPS; t++) {
      const pinned =
        free(s, t) - (t * free(s, HOPS) + s * free(t, HOPS)) / HOPS + (s * t * free(HOPS, HOPS)) / HOPS ** 2;
      expectWithinError(
        samples.map((sample) => deviation(sample, s) * deviation(sample, t)),
        SIGMA ** 2 * pinned,
      );
    }
  }
}

describe.each(Object.keys(COVARIANCES))('the %s bridge has the moments of its closed form', (process) => {
  const settings = { process, sigma: SIGMA, langevinA: A, langevinB: B };

  test('in figure 1', () => {
    const samples = Array.from({ length: 10_000 }, (_, seed) =>
      sampleBridge({ ...settings, hops: HOPS, start: 0.1, end: -2.3, seed }),
    );
    expectBridge(process, samples, 0.1, -2.3);
  });

  test.each(['cpu', 'webgpu'])('in bbm on %s, each axis on its own', async (backend) => {
    const [tx, rx] = [
      [0.1, 2, 1],
      [5.3, -1, 1.7],
    ];
    const paths = await pathsOfOrder(sceneOf([], tx, rx), HOPS - 1, 8000, {
      ...settings,
      model: 'bbm',
      backend,
    });
    for (let k = 0; k < 3; k++) {
      expectBridge(
        process,
        paths.map(({ points }) => points.map((point) => point[k])),
        tx[k],
        rx[k],
      );
      const offCentre = (point, axis) => point[axis] - (tx[axis] + rx[axis]) / 2;
      expectWithinError(
        paths.map(({ points }) => offCentre(points[2], k) * offCentre(points[2], (k + 1) % 3)),
        0,
      );
    }
  });
});

test('amplitude distortion is log-normal', () => {
  const options = { drift: -0.8, volatility: 0.6, duration: 2, steps: 5 };
  const ends = Array.from(
    { length: 8000 },
    (_, seed) => amplitudeDistortion({ ...options, seed }).amplitude[5],
  );
  const logMean = (-0.8 - 0.18) * 2;
  expectWithinError(ends, Math.exp(-1.6));
  expectWithinError(ends.map(Math.log), logMean);
  expectWithinError(
    ends.map((end) => (Math.log(end) - logMean) ** 2),
    0.72,
  );
  expect(amplitudeDistortion(options).mean[5]).toBeCloseTo(Math.exp(-1.6), 12);
});

test.each([20, 40])('after %i ns the phases spread evenly, and the group delay stays', (delayNs) => {
  const { phaseRad, groupDelayNs, resultant } = phaseSpread({ delayNs });
  for (let quarter = 0; quarter < 4; quarter++) {
    const count = phaseRad.filter((phase) => Math.floor((2 * phase) / Math.PI) === quarter).length;
    expect(Math.abs(count - 25)).toBeLessThanOrEqual(4);
  }
  expect(resultant).toBeLessThan(0.02);
  for (const delay of groupDelayNs) expect(delay).toBeCloseTo(delayNs, 6);
});

test('a step of exactly 75 MHz leaves one phase after 40 ns', () => {
  expect(phaseSpread({ delayNs: 40, frequencies: 101 }).resultant).toBeCloseTo(1, 9);
});

test('the figures refuse bad numbers by name', () => {
  expect(() => sampleBridge({ hops: 0.5 })).toThrow(/hops/);
  expect(() => amplitudeDistortion({ volatility: NaN })).toThrow(/volatility/);
  expect(() => phaseSpread({ highGhz: 1 })).toThrow(/highGhz/);
});
