import { describe, expect, test } from 'vitest';
import { exportResult } from '../../src/io/export.ts';
import { readTouchstone } from '../../src/io/measured/touchstone.ts';
import { analyze } from '../../src/measure/analyze.ts';
import { simulate } from '../../src/run/simulate.ts';
import { range, refusal, SWEEP_GHZ, sweepText } from './support.js';

/** The first frequency and its value, rounded. */
function first(text, name, ports) {
  const [{ frequencyGhz, real, imaginary }] = readTouchstone(text, name, ports).series;
  return [frequencyGhz[0], real[0], imaginary[0]].map((value) => +value.toFixed(6) + 0);
}

const version2 = (keywords, data, options = '# GHz S RI R 50') =>
  `[Version] 2.0\n${options}\n${keywords}\n[Network Data]\n${data}\n[End]\n`;

describe('the syntax', () => {
  test.each([
    ['# GHz S RI R 50\n2 9 9 0 0.1 8 8 7 7', 'a.s2p'],
    ['#\n2 9 9 .1 90 8 8 7 7 ! the defaults', 'A.S2P'],
    ['# r 75 db mhz\n# Hz RI\n2e3 -inf 9 -20 90 8 8 7 7', 'a.s2p'],
    ['# kHz S MA\r\n2000000\t9 9 0,1 -270\r\n 8 8 7 7', 'a.s2p'],
    ['# Hz RI\n2e9 9 9 0 0.1 8 8 7 7\n3e9 1 1 1 1 1 1 1 1\n1e9 .7 .6 69 .3', 'noise.s2p'],
    ['# RI\n2 9 9 8 8 7 7\n0 0.1 6 6 5 5\n4 4 3 3 2 2', 'a.s3p'],
    ['# RI\n2 0 0.1', 'a.s1p'],
    [
      version2(
        '[Number of Ports] 2\n[Two-Port Data Order] 12_21',
        '2 9 9 8 8 0 0.1 7 7\n[Noise Data]\n1 2 3 4 5',
      ),
      'a.ts',
    ],
    [
      version2('[Number of Ports] 2\n[Two-Port Data Order] 21_12\n[Reference] 50\n75', '2 9 9 0 0.1 8 8 7 7'),
      'a.ts',
    ],
    [version2('[Number of Ports] 3\n[Matrix Format] Lower', '2 9 9\n0 0.1 8 8\n7 7 6 6 5 5'), 'a.ts'],
    [
      version2(
        '[Number of Ports] 3\n[Begin Information]\nany [text]\n[End Information]\n[Matrix Format] Upper',
        '2 9 9 0 0.1 8 8\n7 7 6 6\n5 5',
      ),
      'a.ts',
    ],
  ])('%j', (text, name) => expect(first(text, name)).toEqual([2, 0, 0.1]));

  test('any entry of a triangle can be chosen', () => {
    const triangle = (side) =>
      version2(`[Number of Ports] 3\n[Matrix Format] ${side}`, '1 1 0 2 0 3 0 4 0 5 0 6 0');
    const entries = (side) =>
      [
        [1, 3],
        [3, 2],
        [2, 2],
      ].map((ports) => first(triangle(side), 'a.ts', ports)[1]);
    expect(entries('Upper')).toEqual([3, 5, 4]);
    expect(entries('Lower')).toEqual([4, 5, 3]);
  });

  // Between 50 ohm ports, 50j ohms in series pass 2/(2 + j), and 25 ohms across pass a half.
  test.each([
    ['# Y RI\n1 0 -1 0 1 0 1 0 -1', [0.8, -0.4]],
    ['# H RI\n1 0 1 -1 0 1 0 0 0', [0.8, -0.4]],
    ['# Z RI\n1 .5 0 .5 0 .5 0 .5 0', [0.5, 0]],
    ['# G RI\n1 2 0 1 0 -1 0 0 0', [0.5, 0]],
    [version2('[Number of Ports] 2', '1 25 0 25 0 25 0 25 0', '# Z RI R 50'), [0.5, 0]],
    [version2('[Number of Ports] 2', '1 0 50 -1 0 1 0 0 0', '# H RI R 50'), [0.8, -0.4]],
  ])('%j becomes S21', (text, value) => expect(first(text, 'a.s2p')).toEqual([1, ...value]));

  test('a load of 150 ohms reflects a half', () =>
    expect(first('# Z RI\n1 3 0', 'a.s1p')).toEqual([1, 0.5, 0]));

  test.each([
    ['1 2 3', 'a.s1p:1: there is no option line'],
    ['# THz\n1 2 3', 'a.s1p:1: "thz" is not an option'],
    ['#\n1 2 x', 'a.s1p:2: "x" is not a number'],
    ['#\n1 2 3 4', 'a.s1p:2: a frequency of a 1-port needs 3 numbers'],
    ['#\n1 2\n2 3 4', 'a.s1p:2: a frequency of a 1-port needs 3 numbers, and this one has too few'],
    ['#\n1 2 3\n2 3', 'a.s1p:3: the last frequency has 2 of its 3'],
    ['#\n2 2 3\n1 2 3', 'a.s1p:3: the frequencies must rise'],
    ['#\n1 2 3\n2 2 3', 'has 2 frequencies, and a profile needs at least 8'],
    [version2('[Number of Frequencies] 999999999', '1 2 3'), 'but [Number of Frequencies] is 999999999'],
    [version2('[Number of Ports] 9999', '1 2 3'), 'past the limit of 64'],
  ])('%j is refused', (text, message) => expect(refusal(() => analyze(text, 'a.s1p'))).toContain(message));
});

describe("a sweep's profile", () => {
  const uneven = range(700).map((i) => 5.5 * (7.5 / 5.5) ** (i / 699));
  test.each([
    ['Hann', SWEEP_GHZ, {}, 30],
    ["a channel's pulse", SWEEP_GHZ, { channel: 5 }, 30],
    ['a logarithmic sweep', uneven, {}, 30],
    ['a first path at zero', SWEEP_GHZ, {}, 0],
    ['an echo past the period', SWEEP_GHZ, {}, 182],
  ])('has the delay, gain and spread of its echoes: %s', (_, frequencies, settings, flightNs) => {
    const [link] = analyze(sweepText(frequencies, { flightNs }), 'a.s2p', {
      ...settings,
      thresholdDb: 50,
    }).links;
    expect(link.referenceNs).toBeCloseTo(flightNs, 1);
    expect(link.stats.totalPower / 1.25e-6).toBeCloseTo(1, 2);
    expect(link.stats.meanExcessDelayNs).toBeCloseTo(4, 1);
    expect(link.stats.rmsDelaySpreadNs).toBeCloseTo(8.02, 1);
  });

  test('needs the band of the channel', () =>
    expect(refusal(() => analyze(sweepText(), 'a.s2p', { channel: 2 }))).toContain('covers 5.5 to 7.5 GHz'));

  test("of a simulated link's export is that link's", async () => {
    const scene = {
      objects: [{ type: 'box', min: [0, 0, 0], max: [7, 5, 3] }],
      transmitters: [{ position: [1, 1, 1.2] }],
      receivers: [{ position: [3, 2.5, 1.6] }],
    };
    const result = await simulate(scene, {
      model: 'physical',
      samples: 0,
      thresholdDb: 25,
      binNs: 0.25,
      threads: 1,
    });
    const [{ stats }] = analyze(exportResult(result, '.s2p'), 'a.s2p', { channel: 5 }).links;
    expect(stats.totalPower / result.links[0].stats.totalPower).toBeCloseTo(1, 2);
    expect(stats.rmsDelaySpreadNs).toBeCloseTo(result.links[0].stats.rmsDelaySpreadNs, 1);
    const [table] = analyze(exportResult(result, '.csv'), 'a.csv').links;
    expect(table.stats.meanExcessDelayNs).toBeCloseTo(result.links[0].stats.meanExcessDelayNs, 6);
  });
});
