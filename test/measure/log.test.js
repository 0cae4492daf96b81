import { expect, test } from 'vitest';
import { analyze, describeSkipped } from '../../src/measure/analyze.ts';
import { logFrame, logText, range, refusal } from './support.js';

test('frames with different first paths, phases and preamble counts give the spread of their echoes', () => {
  const frames = range(8).map((i) =>
    logFrame({ firstPath: 110 + 2.37 * i, phase: i, symbols: 100 + 100 * i }),
  );
  const { format, links, skipped, settings } = analyze(logText(...frames), 'room.log', { thresholdDb: 60 });
  expect({ format, skipped, settings }).toEqual({
    format: 'decaranging',
    skipped: [],
    settings: { thresholdDb: 60 },
  });
  expect(links[0]).toMatchObject({ name: 'room', frames: 8, zero: 'firstPath', absolute: false });
  expect(links[0].stats.meanExcessDelayNs).toBeCloseTo(4, 2);
  expect(links[0].stats.rmsDelaySpreadNs).toBeCloseTo(Math.hypot(8, 1), 2);
});

test('a frame counts the same whatever its preamble count', () => {
  // The second frame's index is 50 taps early, so its echoes show 50 taps late, with half of all the power.
  const late = logFrame({ firstPath: 150, symbols: 1000 }).map((line) =>
    line.replace('HLP(0150', 'HLP(0100'),
  );
  const { stats } = analyze(logText(logFrame({ symbols: 100 }), late), 'a.log', { thresholdDb: 60 }).links[0];
  expect(stats.meanExcessDelayNs).toBeCloseTo(4 + 25 / 0.9984, 1);
});

test('the noise is measured before the first path and taken off', () => {
  const frames = range(150).map((seed) => logFrame({ noise: 0.07, seed }));
  const { links, warnings } = analyze(logText(...frames), 'a.log');
  expect(links[0].noiseFloorDb).toBeCloseTo(20 * Math.log10(0.07), 0);
  expect(links[0].stats.rmsDelaySpreadNs).toBeCloseTo(8.05, 0);
  expect(warnings).toEqual([expect.stringContaining('inside the threshold of 25 dB')]);
  expect(links[0].channel).toBe(5);
});

test('bad frames are listed with their lines and causes, and change nothing', () => {
  const good = logFrame();
  const text = logText(
    good,
    logFrame({ status: 'RX E\0', firstPath: 20 }),
    logFrame({ symbols: 0 }),
    good.with(50, '12, 3\0\0\0'),
    good.map((line) => line.replace('HLP(0120', 'HLP(0920')),
    good.slice(0, 3),
    good,
    logFrame({ lines: 140 }),
  );
  const analysis = analyze(text, 'a.log');
  expect(analysis.skipped.map(({ reason }) => reason)).toEqual(
    ['receive error', 'PSC', 'damaged', 'HLP', 'no taps', 'cut short'].map((word) =>
      expect.stringContaining(word),
    ),
  );
  for (const { line } of analysis.skipped) expect(text.split('\n')[line - 1]).toMatch(/^RX .* WInd/);
  expect(describeSkipped(analysis)[0]).toBe('Skipped 1 frame (line 266): the chip reported a receive error.');
  expect(analysis.links[0].frames).toBe(2);
  expect(analysis.links[0].pdp).toEqual(analyze(logText(good), 'a.log').links[0].pdp);
});

test("the chip's own reports are medians", () => {
  const ranges = [4.7, 90, 4.8].map((m) => `Anchor ToF: 15.9 ns Dist: ${m} m DistRaw: 1.0 m`);
  const { ranging } = analyze(logText(logFrame(), ranges), 'a.txt').links[0];
  expect(ranging).toEqual({ rangeM: 4.8, totalDbm: -80.5, firstPathDbm: -85.25 });
});

test('a log with no usable frame says why', () => {
  expect(refusal(() => analyze(logText(), 'a.log'))).toContain('has no frames');
  expect(refusal(() => analyze(logText(logFrame({ lines: 9 })), 'a.log'))).toMatch(/^a.log:5: .*cut short/);
  const huge = logFrame().with(3, 'Accum Len 999999999');
  expect(refusal(() => analyze(logText(huge), 'a.log'))).toContain('over 16384 taps');
});
