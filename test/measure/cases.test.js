import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { analyze, isRangeLog } from '../../src/measure/analyze.ts';
import { exportAnalysis } from '../../src/measure/export.ts';
import { linksOfRanges } from '../../src/measure/ranges.ts';
import { refusal } from './support.js';

const bytesOf = (name) => readFileSync(new URL(`../fixtures/measurements/${name}`, import.meta.url));
const read = (name) => analyze(bytesOf(name), name);

// Echoes of 1, ½ and ¼, 10 ns apart, have a spread of 5.46 ns; the pulse's width adds a little.
test.each([
  ['good-wide.csv', 50, /on each row/],
  ['pandas-index.csv', 50, /on each row/],
  ['sample-column.csv', 50, /on each row/],
  ['time-column.csv', 50, /on each row/],
  ['real-imag-wide.csv', 50, /complex values on each row/],
  ['cir-value-titles.csv', 50, /on each row/],
  ['numbered-titles.csv', 50, /on each row/],
  ['no-titles.csv', 50, /amplitudes on each row/],
  ['sorted-titles.csv', 3, /order of their numbers/],
  ['interleaved.csv', 3, /by turns/],
  ['timestamp-parts-frames.csv', 3, /"timestamp" changes/],
  ['seq-parts-frames.csv', 3, /"seq" changes/],
  ['magnitudes-titled.csv', undefined, /amplitudes/],
  ['magnitudes-untitled.csv', undefined, /amplitudes, by the scatter/],
  ['unsigned.csv', undefined, /16-bit/],
  ['window-absolute-index.csv', 3, /found in the taps/],
  ['window-titled-by-tap.csv', 3, /each row$/],
  ['raw-index.csv', 3, /64ths/],
  ['i-column.csv', undefined, /complex/],
  ['quiet.s2p', undefined, /S21/],
  ['vna-db-phase.csv', undefined, /decibels and phases/],
  ['pna-end-line.csv', undefined, /complex values by frequency/],
  ['taps.mat', 2, /MAT-file/],
  ['taps.npy', 2, /NumPy/],
  ['taps.json', 1, /JSON/],
])('%s is one link of three echoes', (name, frames, readAs) => {
  const { links, warnings, ...analysis } = read(name);
  expect(links.map((link) => link.frames)).toEqual([frames]);
  expect(links[0].stats.rmsDelaySpreadNs).toBeCloseTo(5.5, 1);
  expect(links[0].stats.meanExcessDelayNs).toBeCloseTo(60 / 21, 0.8);
  expect(analysis.readAs).toMatch(readAs);
  expect(warnings.filter((warning) => !warning.includes('--step-ns'))).toEqual([]);
});

test.each([
  ['one-frame.csv', 5.5],
  ['one-frame-with-frame-column.csv', 5.5],
  // Its third echo is no higher than the noise's own peaks. The other two have a spread of 4 ns.
  ['noisy.s2p', 4],
])('the threshold of %s is raised above its noise', (name, spreadNs) => {
  const { links, warnings } = read(name);
  expect(links[0].stats.rmsDelaySpreadNs).toBeCloseTo(spreadNs, 0.8);
  expect(links[0].thresholdDb).toBeLessThan(-links[0].noiseFloorDb - 9);
  expect(warnings.at(-1)).toMatch(/threshold was raised/);
});

test('noise alone has no gain and no first path', () => {
  const { links, warnings } = read('noise-only.s2p');
  expect([links[0].stats.totalPower, links[0].referenceNs]).toEqual([null, undefined]);
  expect(warnings).toEqual([expect.stringContaining('no signal')]);
});

test('a sweep with too few points is said to wrap round, and one with enough is not', () => {
  expect(read('hall-201.s2p').warnings).toEqual([expect.stringContaining('Later echoes wrap round')]);
  const { links, warnings } = read('hall-1601.s2p');
  expect([links[0].stats.rmsDelaySpreadNs, links[0].referenceNs]).toEqual(
    [24.8, 20].map((ns) => expect.closeTo(ns, 1)),
  );
  expect(warnings).toEqual([]);
});

test.each([
  ['range-log.csv', [3.01, 5.015]],
  ['les.txt', [3.11, 4.215]],
  ['lec.txt', [3.11, 4.215]],
])('%s is a log of ranges', (name, medians) => {
  const analysis = read(name);
  expect(analysis).toMatchObject({ format: 'ranges', links: [] });
  for (const { ranges } of [analysis, analyze(exportAnalysis(analysis, 'csv'), 'again.csv')]) {
    expect(ranges.map(({ rangeM }) => rangeM)).toEqual(medians.map((m) => expect.closeTo(m, 6)));
  }
  expect(isRangeLog(bytesOf(name), name)).toBe(true);
});

test("ranges become links, with the scene's anchors before the log's", () => {
  const tag = [1, 2, 1];
  expect(
    linksOfRanges(read('les.txt'), { tag, anchors: [{ name: 'DW3C4D', position: [6, 0, 2] }] }),
  ).toMatchObject([{ name: '1A2B → les', tx: [0, 0, 2], rx: tag, rangeM: 3.11 }, { tx: [6, 0, 2] }]);
  expect(refusal(() => linksOfRanges(read('les.txt')))).toContain('where the tag stood');
  expect(refusal(() => linksOfRanges(read('range-log.csv'), { tag }))).toContain('"anchor1"');
  expect(isRangeLog('link,tx_x_m,tx_y_m,rx_x_m,rx_y_m,range_m\na,1,1,2,2,1.5', 'links.csv')).toBe(false);
});

test('a terminal log keeps its whole lines, and tables of ranges may be long', () => {
  const log =
    'dwm> les\r\n[12:00:01] 022E[7.94,-8.03,0.00]=3.38 le_us=3082 est[6.97,5.17,-1.77,53]\r\n022E[7.94,-8.03,0.00]=9.38 9280[7.9';
  expect(analyze(log, 'a.log')).toMatchObject({
    ranges: [{ anchor: '022E', anchorPosition: [7.94, -8.03, 0], rangeM: 3.38, count: 1 }],
    skipped: [{ line: 3 }],
  });
  const table = 'time,anchor,distance,rx_power\n0,A,310,-80\n1,B,450,-82\n2,A,0,-81\n3,A,320,-80';
  expect(refusal(() => analyze(table, 'a.csv'))).toContain('--range-unit');
  expect(analyze(table, 'a.csv', { rangeUnit: 'cm' }).ranges).toMatchObject([
    { anchor: 'A', rangeM: expect.closeTo(3.15), count: 2 },
    { anchor: 'B', rangeM: 4.5 },
  ]);
});
