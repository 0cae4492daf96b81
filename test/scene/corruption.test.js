import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../src/core/errors.ts';
import { readGainTable } from '../../src/io/gain-table.ts';
import { readPositions } from '../../src/io/positions.ts';
import { loadScene, parseScene } from '../../src/index.ts';
import { ANTENNAS, loadMesh, reader, ROOMS } from './support.js';

const RUNS = Number(process.env.BRIDGEWAVE_FUZZ_RUNS ?? 80);
const WORDS = [
  '',
  '-1',
  '0',
  '1',
  '2',
  '0.5',
  '1e999',
  '1e300',
  '4294967295',
  '99999999',
  'NaN',
  'null',
  '[]',
  '{}',
  '"',
  '\n',
  '__proto__',
];

/** Damage to a file, held as Latin-1 text. `at` is from 0 to 1. */
const DAMAGE = {
  cut: (text, at) => text.slice(0, at * text.length),
  byte: (text, at, n) =>
    text.slice(0, at * text.length) + String.fromCharCode(n) + text.slice(at * text.length + 1),
  drop: (text, at, n) => text.slice(0, at * text.length) + text.slice(at * text.length + 1 + (n % 40)),
  repeat: (text, at, n) => text.slice(0, at * text.length + n) + text.slice(at * text.length),
  word: (text, at, n) =>
    text.slice(0, at * text.length) +
    text.slice(at * text.length).replace(/[\d.]+/, (old) => WORDS[n % WORDS.length].padEnd(old.length)),
};

const damages = fc.array(
  fc.tuple(fc.constantFrom(...Object.keys(DAMAGE)), fc.noBias(fc.nat(9999)), fc.noBias(fc.nat(255))),
  { minLength: 1, maxLength: 3 },
);

/** `read` gives the numbers that it found in a damaged copy of `content`, or refuses it with a place. */
async function survives(content, read) {
  let refused = 0;
  const property = fc.asyncProperty(damages, async (steps) => {
    const text = steps.reduce(
      (held, [kind, at, n]) => DAMAGE[kind](held, at / 10000, n),
      Buffer.from(content).toString('latin1'),
    );
    let numbers;
    try {
      numbers = await read(Buffer.from(text, 'latin1'));
    } catch (error) {
      if (!(error instanceof InputError) || !error.place || /undefined|\[object/.test(error.message))
        throw error;
      refused++;
      return;
    }
    expect(numbers.every(Number.isFinite)).toBe(true);
  });
  await fc.assert(property, { seed: 4, numRuns: RUNS });
  expect(refused).toBeGreaterThan(0);
}

const fixture = (name) => readFileSync(`test/fixtures/scene-v1/${name}`);

test.each(Object.entries(ROOMS).flatMap(([name, files]) => Object.keys(files).map((file) => [name, file])))(
  'damaged %s (%s) gives a scene or a clear error (seed 4)',
  (name, file) =>
    survives(
      ROOMS[name][file],
      async (bytes) => (await loadMesh({ ...ROOMS[name], [file]: bytes }, ANTENNAS)).surfaces.positions,
    ),
);

test('a damaged scene file gives a scene or a clear error (seed 4)', () => {
  const readFile = reader(
    Object.fromEntries(['shelf.obj', 'screen.dxf', 'gain.csv'].map((name) => [name, fixture(name)])),
  );
  return survives(
    fixture('scene.json'),
    async (bytes) => (await loadScene(parseScene(bytes, 'a.json'), { readFile })).surfaces.positions,
  );
});

test('damaged tables give numbers or a clear error (seed 4)', async () => {
  await survives('Anchors\nname;x;y;z (cm)\n"a";1,5;2;30\nb;4;5,25;60\n', (bytes) =>
    readPositions(bytes, 'a.csv').flatMap(({ position }) => position),
  );
  await survives(fixture('gain.csv'), (bytes) => readGainTable(bytes, 'a.csv', () => {}).gain);
});
