import fc from 'fast-check';
import { expect, test } from 'vitest';
import { AmbiguityError } from '../../src/io/measured/reading.ts';
import { Random } from '../../src/math/random.ts';
import { analyze } from '../../src/measure/analyze.ts';
import { range, TAP_NS } from './support.js';

const SEED = 19;

const channel = fc.record({
  seed: fc.nat(1e6),
  frames: fc.constantFrom(1, 2, 3, 5, 9, 20),
  taps: fc.constantFrom(56, 64, 75, 128),
  lead: fc.integer({ min: 7, max: 16 }),
  echoes: fc.array(fc.tuple(fc.integer({ min: 7, max: 11 }), fc.integer({ min: 30, max: 90 })), {
    minLength: 1,
    maxLength: 3,
  }),
});

/** Frames of Gaussian pulses in noise, each with its own phase and first path, and their spread in closed form. */
function framesOf({ seed, frames, taps, lead, echoes }) {
  const random = new Random(seed);
  let delay = 0;
  const paths = [[0, 100], ...echoes].map(([gap, percent]) => ({
    at: (delay += gap),
    size: 80 * percent,
    turn: random.normal() * 9,
  }));
  const moment = (order) => paths.reduce((sum, { at, size }) => sum + size ** 2 * at ** order, 0);
  const spreadNs = TAP_NS * Math.sqrt(moment(2) / moment(0) - (moment(1) / moment(0)) ** 2 + 0.5);
  const made = range(frames).map(() => {
    const [first, phase] = [lead + Math.max(-1, Math.min(1, random.normal())), random.normal() * 9];
    const partAt = (tap, part) =>
      paths.reduce(
        (sum, { at, size, turn }) =>
          sum + size * part(phase + turn) * Math.exp(-((tap - first - at) ** 2) / 2),
        20 * random.normal(),
      );
    return {
      first,
      taps: range(taps).map((tap) => [Math.cos, Math.sin].map((part) => Math.round(partAt(tap, part)))),
    };
  });
  return { made, spreadNs, random };
}

const size = (tap) => Math.hypot(...tap);
/** Each kind of value: its titles, and a tap's numbers. */
const VALUES = {
  complex: [['real', 'imag'], (tap) => tap],
  iq: [['I', 'Q'], (tap) => tap],
  unsigned: [['re', 'im'], (tap) => tap.map((part) => part & 0xffff)],
  magnitude: [['magnitude'], (tap) => [Math.round(size(tap))]],
  cir: [['CIR'], (tap) => [size(tap).toFixed(3)]],
  power: [['power'], (tap) => [Math.round(size(tap) ** 2)]],
  level: [['level_dB'], (tap) => [(20 * Math.log10(size(tap) + 0.5) - 130).toFixed(3)]],
};

/** Columns that are not taps, by a frame and its number. */
const EXTRAS = {
  timestamp: (_, i) => 1_700_000_000 + 7 * i,
  seq: (_, i) => 40 + i,
  time_s: (_, i) => 5 + i / 10,
  time_us: (_, i) => 20 * i,
  label: () => 'LOS',
  rssi_dbm: (_, i) => -80.5 - ((i * i) % 7) / 4,
  range_m: (_, i) => 3.21 + ((i * 5) % 11) / 100,
  temperature: (_, __, random) => (25 + random.normal()).toFixed(2),
  FP_IDX: ({ first }) => first.toFixed(2),
  fp_index: ({ first }) => Math.round(64 * first),
  first_path: ({ first }) => (735 + first).toFixed(2),
};

const layout = fc.record({
  shape: fc.constantFrom('rows', 'rows', 'blocks', 'columns', 'long', 'long'),
  values: fc.constantFrom(...Object.keys(VALUES)),
  titles: fc.constantFrom('named', 'named', 'sorted', 'numbered', 'none'),
  before: fc.shuffledSubarray(Object.keys(EXTRAS), { maxLength: 3 }),
  after: fc.subarray(['label', 'rssi_dbm', 'range_m'], { maxLength: 1 }),
  rowNumbers: fc.boolean(),
  tapNumbers: fc.boolean(),
  delimiter: fc.constantFrom(',', ';', '\t'),
});

/** The table's columns, each as its title and its cells. */
function columnsOf({ made, random }, { shape, values, before, after, tapNumbers, titles }) {
  const [names, numbersOf] = VALUES[values];
  const taps = range(made[0].taps.length);
  const cells = made.map((frame) => frame.taps.map(numbersOf));
  const numbers = tapNumbers ? [['tap', shape === 'long' ? made.flatMap(() => taps) : taps]] : [];
  if (shape === 'columns') {
    return [
      ...numbers,
      ...cells.flatMap((frame, i) =>
        names.map((name, k) => [`${name} frame ${i}`, frame.map((tap) => tap[k])]),
      ),
    ];
  }
  const extra = (name) => [
    name,
    made.flatMap((frame, i) =>
      range(shape === 'long' ? taps.length : 1).map(() => EXTRAS[name](frame, i, random)),
    ),
  ];
  const column = (tap, k) => [`${names[k]}_${tap}`, cells.map((frame) => frame[tap][k])];
  const own = {
    long: () => [...numbers, ...names.map((name, k) => [name, cells.flat().map((tap) => tap[k])])],
    rows: () => taps.flatMap((tap) => names.map((_, k) => column(tap, k))),
    blocks: () => names.flatMap((_, k) => taps.map((tap) => column(tap, k))),
  }[shape]();
  if (titles === 'sorted') own.sort(([a], [b]) => (a < b ? -1 : 1));
  return [...before.map(extra), ...own, ...after.filter((name) => !before.includes(name)).map(extra)];
}

function textOf(frames, form) {
  let columns = columnsOf(frames, form);
  if (form.titles === 'numbered') columns = columns.map(([, cells], i) => [i, cells]);
  if (form.rowNumbers) columns.unshift(['', range(columns[0][1].length)]);
  const rows = columns[0][1].map((_, row) => columns.map(([, cells]) => cells[row]));
  return [...(form.titles === 'none' ? [] : [columns.map(([title]) => title)]), ...rows]
    .map((row) => row.join(form.delimiter))
    .join('\n');
}

test(`a random channel in a random layout is read within 2%, or refused (seed ${SEED})`, () => {
  const tally = { read: 0, refused: 0 };
  const property = fc.property(channel, layout, (shape, form) => {
    const frames = framesOf(shape);
    const text = textOf(frames, form);
    const isRight = ({ links }) =>
      links.length === 1 && Math.abs(links[0].stats.rmsDelaySpreadNs / frames.spreadNs - 1) < 0.02;
    try {
      expect(isRight(analyze(text, 'a.csv'))).toBe(true);
      tally.read++;
    } catch (error) {
      if (!(error instanceof AmbiguityError)) throw error;
      expect(error.message).toMatch(/--(values|layout|columns|taps)/);
      tally.refused++;
    }
  });
  fc.assert(property, { seed: SEED, numRuns: 120 });
  expect(tally.read).toBeGreaterThan(3 * tally.refused);
});

const plain = framesOf({ seed: 1, frames: 4, taps: 56, lead: 9, echoes: [[10, 50]] });
const sizes = plain.made.map(({ taps }) => taps.map((tap) => Math.round(size(tap))));
const smooth = range(56).map(
  (tap) => Math.exp(-((tap - 9) ** 2) / 2) + 0.5 * Math.exp(-((tap - 19) ** 2) / 2),
);

test.each([
  ['--columns 2-57', sizes.map((row, i) => [745 + ((i * i) % 3), ...row]), { columns: '2-57' }],
  ['--taps 56', ['magnitude', ...sizes.flat()], { taps: 56 }],
  ['--values amplitude|power', smooth, { values: 'amplitude' }],
])('a refusal names %s, and offers the choice that reads the file', (flag, rows, settings) => {
  const refused = expect.objectContaining({
    message: expect.stringContaining(flag),
    choices: expect.arrayContaining([expect.objectContaining({ settings })]),
  });
  expect(() => analyze(rows.join('\n'), 'a.csv')).toThrow(refused);
  const [{ stats }] = analyze(rows.join('\n'), 'a.csv', settings).links;
  expect(stats.rmsDelaySpreadNs / plain.spreadNs).toBeCloseTo(1, 1.4);
});

test('links of very different strengths stay links', () => {
  const rows = smooth.map((value, tap) => [
    tap,
    ...range(10).map((link) => (value + 0.03) ** 2 * 10 ** -link),
  ]);
  const header = ['tap', ...range(10).map((link) => `power at door ${link}`)];
  expect(analyze([header, ...rows].join('\n'), 'a.csv', { layout: 'links' }).links).toHaveLength(10);
  expect(analyze([header, ...rows].join('\n'), 'a.csv').readAs).toContain('by tap');
});
