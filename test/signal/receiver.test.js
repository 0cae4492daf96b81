import { describe, expect, test } from 'vitest';
import { HRP_CHANNELS } from '../../src/signal/channels.ts';
import { C, db, direct, friis, randomPaths, routes, sum } from './support.js';

describe.each(Object.entries(routes))('from %s', (_, receive) => {
  test.each(Object.keys(HRP_CHANNELS).map(Number))(
    'one frame in free space is within 3 cm, on channel %d',
    (channel) => {
      for (const distanceM of [0.1, 1, 3.3, 10, 47]) {
        const { ranging } = receive(distanceM, direct, { channel });
        const dbm = -41.3 + db(HRP_CHANNELS[channel].widthMhz) + db(friis(distanceM, channel) ** 2);
        expect(Math.abs(ranging.errorM)).toBeLessThan(0.03);
        expect(ranging.rangeM).toBeCloseTo(distanceM + ranging.errorM, 9);
        expect(ranging.totalDbm).toBeCloseTo(dbm, 1);
        expect(Math.abs(ranging.firstPathDbm - dbm)).toBeLessThan(0.5);
      }
    },
  );

  test('the median is within 3 cm down to where frames are lost', () => {
    const shares = [100, 300, 600, 900, 1200].map((distanceM) => {
      const { ranging } = receive(distanceM, direct, { channel: 5, realizations: 600 });
      expect(Math.abs(ranging.errorM)).toBeLessThan(0.03);
      return ranging.detectedShare;
    });
    expect(shares[0]).toBe(1);
    expect(shares.at(-1)).toBeLessThan(0.5);
  });

  test('noise alone is not detected, unless the threshold is lowered into it', () => {
    const given = { channel: 5, realizations: 300 };
    expect(receive(50_000, direct, given).ranging).toBeNull();
    expect(receive(50_000, direct, { ...given, detectorThresholdDb: 3 }).ranging.detectedShare).toBe(1);
    expect(receive(300, direct, { channel: 5, sensitivityDbm: -110 }).ranging).toBeNull();
  });

  test.each([5, 7, 4])(
    "a path's sidelobes are not taken for it, wherever it falls, on channel %d",
    (channel) => {
      for (let excessNs = 30; excessNs < 31; excessNs += 0.07) {
        const { ranging } = receive(
          1,
          [
            [0, 1e-9],
            [excessNs, 1],
          ],
          { channel, detectorRangeDb: 45, txPowerDbm: 30 },
        );
        expect(Math.abs(ranging.errorM - excessNs * C)).toBeLessThan(0.005);
      }
    },
  );

  test('the sidelobes of a dense cluster are not taken for a path either', () => {
    const given = { channel: 5, detectorRangeDb: 45, txPowerDbm: 30 };
    for (let seed = 0; seed < 100; seed++) {
      const cluster = randomPaths(seed, 60, 20).map(([excessNs, a]) => [excessNs, a]);
      // The nearest sidelobe is 0.7 m early.
      expect(receive(1, cluster, given).ranging.errorM).toBeGreaterThan(-0.5);
    }
  });

  test('a weak first path is found, until a threshold passes over it', () => {
    const paths = [
      [0, 0.1],
      [20, 1],
    ];
    const { ranging } = receive(2, paths, { channel: 5 });
    expect(Math.abs(ranging.errorM)).toBeLessThan(0.03);
    expect(ranging.totalDbm - ranging.firstPathDbm).toBeCloseTo(20, 0);
    for (const stricter of [{ detectorRangeDb: 15 }, { detectorThresholdDb: 55 }]) {
      expect(receive(2, paths, { channel: 5, ...stricter }).ranging.errorM).toBeCloseTo(20 * C, 1);
    }
  });

  test.each([992, 1016])("%d taps have the link budget's noise, and the detected path at 746", (chipTaps) => {
    const { cir, ranging } = receive(
      5,
      [
        [0, 1e-9],
        [37.4, 1],
      ],
      { channel: 5, chipTaps, preambleSymbols: 128 },
    );
    const power = cir.real.map((x, i) => x * x + cir.imaginary[i] ** 2);
    const noiseDbm = -174 + 10 - db((128 * chipTaps) / 998.4e6);
    expect(power).toHaveLength(chipTaps);
    expect(cir.stepNs).toBeCloseTo(1.0016, 4);
    expect(cir.noiseDbm).toBeCloseTo(noiseDbm, 6);
    expect(Math.abs(db(sum(power.slice(0, 700)) / 700) - noiseDbm)).toBeLessThan(0.7);
    expect(Math.floor(cir.firstPathIndex)).toBe(746);
    expect(power.indexOf(Math.max(...power))).toBe(Math.round(cir.firstPathIndex));
    expect((cir.startNs + cir.firstPathIndex * cir.stepNs) * C).toBeCloseTo(ranging.errorM, 9);
  });
});
