import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../src/core/errors.ts';
import { analyze } from '../../src/measure/analyze.ts';
import { readLinks } from '../../src/measure/calibration/links.ts';
import { frameTaps, logFrame, logText, range, SWEEP_GHZ, sweepText } from './support.js';

const SEED = 8;
const sweep = sweepText(SWEEP_GHZ.slice(0, 10));
const short = { firstPath: 4.5, taps: 12 };
const FILES = {
  'a.log': logText(logFrame(short), logFrame(short)),
  'a.s2p': sweep,
  'a.ts': `[Version] 2.0\n[Number of Ports] 2\n[Reference] 50 75\n[Number of Frequencies] 10\n${sweep.replace(' S ', ' Z ')}[End]\n`,
  'profiles.csv': ['delay_ns,a,b (dB)', ...range(8).map((i) => [i / 2, 0.5 ** i, -3 * i])].join('\n'),
  'frames.csv': [
    'frame,tap,fp_idx,re,im',
    ...[0, 1].flatMap((frame) =>
      frameTaps(short).map((tap, i) => [frame, i, 4.5, ...tap.map((part) => part.toFixed(2))]),
    ),
  ].join('\n'),
  'links.csv': 'link,tx_x_m,tx_y_m,rx_x_m,rx_y_m,range_m\na,1,1,2,2,1.5\nb,1,1,3,2,2.4\n',
};

const junk = fc.oneof(
  fc.constantFrom(
    '',
    '\n',
    '\0',
    '-',
    ',',
    ' ',
    '"',
    '0',
    '9999999',
    'e308',
    'e-308',
    'e25',
    'NaN',
    '[',
    '#',
    '!',
  ),
  fc.string({ unit: 'binary', maxLength: 4 }),
);
const edit = fc.tuple(fc.nat(9999), fc.constantFrom(0, 0, 1, 3, 40, 1e6), junk);

test.each(Object.keys(FILES))(
  `%s, cut and corrupted, gives finite numbers or an InputError (seed ${SEED})`,
  (name) => {
    const read = (text) => (name === 'links.csv' ? readLinks : analyze)(new TextEncoder().encode(text), name);
    read(FILES[name]);
    const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
      const text = edits.reduce((damaged, [place, removed, put]) => {
        const at = place % (damaged.length + 1);
        return damaged.slice(0, at) + put + damaged.slice(at + removed);
      }, FILES[name]);
      try {
        JSON.stringify(read(text), (key, value) => {
          if (typeof value === 'number' && !Number.isFinite(value)) throw new Error(`${key} is ${value}`);
          return value;
        });
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        expect(error.place).toContain(name);
      }
    });
    fc.assert(property, { seed: SEED, numRuns: 250 });
  },
);

test('a file past the limit is refused unread', () => {
  expect(() => analyze({ length: 50_000_001 }, 'a.csv')).toThrow('past the limit of 50,000,000');
  expect(() => analyze({ length: 200_000_001 }, 'a.log')).toThrow('past the limit of 200,000,000');
});
