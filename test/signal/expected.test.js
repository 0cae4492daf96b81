import { expect, test } from 'vitest';
import { binsFor, gridFor } from '../../src/signal/grid.ts';
import { realizeLink } from '../../src/signal/link-signal.ts';
import { pulseOf } from '../../src/signal/pulse.ts';
import { synthesisOf } from '../../src/signal/synthesis.ts';
import { tailSpreader } from '../../src/signal/tail.ts';
import {
  binEnergies,
  channelOf,
  integrate,
  linkOf,
  randomPaths,
  settingsWith,
  spectrumOf,
  sum,
  waveformAt,
  worstError,
} from './support.js';

const physical = (given) => settingsWith({ model: 'physical', maxDelayNs: 40, ...given });
const realPaths = [...randomPaths(3, 12, 39).map(([delayNs, real]) => [delayNs, real]), [39.9, 1]];

test.each([
  { pulse: 'rrc' },
  { pulse: 'rrc', binNs: 0.1, maxDelayNs: 104 },
  { pulse: 'rrc', binNs: 100 },
  { pulse: 'rrc', pulseNs: 0.75 },
  { pulse: 'gaussian2' },
])('a spectrum gives the bins and the waveform of its paths, with %o', async (given) => {
  const settings = physical(given);
  const pulse = pulseOf(settings);
  const grid = gridFor(pulse, settings.maxDelayNs);
  const bins = binsFor(pulse, settings.binNs, settings.maxDelayNs);
  const power = new Float64Array(bins.count);
  synthesisOf(pulse, grid).addEnergy(spectrumOf(realPaths, grid), bins, power);
  expect(worstError(power, binEnergies(realPaths, pulse, bins, bins.count))).toBeLessThan(4e-3);

  const { waveform } = await realizeLink(channelOf(realPaths), linkOf(1), settings);
  const expected = waveform.real.map(
    (_, i) => waveformAt(realPaths, pulse, waveform.startNs + i * waveform.stepNs)[0],
  );
  expect(worstError(waveform.real, expected)).toBeLessThan(5e-3);
});

test.each([0.125, 0.3, 2])('a tail in bins of %d ns is spread by the square of the pulse', (stepNs) => {
  const pulse = pulseOf(physical({}));
  const bins = binsFor(pulse, 0.5, 40);
  const power = new Float64Array(bins.count);
  tailSpreader(pulse, stepNs, bins).add([0, 0, 0, 1], power, 2);
  const density = (t) => (2 * integrate((u) => pulse.shape(t - u) ** 2, 3 * stepNs, 4 * stepNs, 40)) / stepNs;
  const expected = Array.from(power, (_, i) =>
    integrate(density, bins.startNs + i / 2, bins.startNs + (i + 1) / 2, 20),
  );
  expect(worstError(power, expected)).toBeLessThan(1e-3);
  expect(sum(power)).toBeCloseTo(2, 9);
});

test('with no pulse, a tail is only gathered into wider bins', () => {
  const power = new Float64Array(3);
  tailSpreader(null, 0.1, binsFor(null, 0.5, 1.5)).add([1, 1, 1, 1, 1, 0, 0, 0, 0, 3], power);
  [5, 3, 0].forEach((expected, i) => expect(power[i]).toBeCloseTo(expected, 12));
});

test.each(['rrc', 'gaussian2'])(
  "realizations have the tail's power at the tail's delay, with %s",
  async (pulse) => {
    const channel = channelOf([], { stepNs: 1, power: [...Array(10).fill(0), ...Array(20).fill(0.1)] });
    let [energy, moment] = [0, 0];
    for (let key = 0; key < 200; key++) {
      const { startNs, stepNs, real, imaginary } = (
        await realizeLink(channel, linkOf(key), physical({ pulse }))
      ).waveform;
      real.forEach((x, i) => {
        const part = (x * x + imaginary[i] ** 2) * stepNs;
        energy += part;
        moment += part * (startNs + i * stepNs);
      });
    }
    expect(Math.abs(energy / 200 / 2 - 1)).toBeLessThan(0.07);
    expect(Math.abs(moment / energy - 20)).toBeLessThan(0.4);
  },
);

test('a channel with nothing in it has no samples and no range', async () => {
  const signal = await realizeLink(channelOf([]), linkOf(1), physical({ channel: 5, pulse: 'none' }));
  expect(signal).toMatchObject({ waveform: { real: [] }, frequencyResponse: { real: [] }, ranging: null });
});

test('a grid past the limit is refused', () => {
  expect(() => gridFor(pulseOf(physical({ pulse: 'gaussian2', pulseNs: 0.05 })), 10_000)).toThrow(
    /maxDelayNs.*limit/,
  );
});
