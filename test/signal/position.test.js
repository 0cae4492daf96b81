import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fixPosition } from '../../src/signal/position.ts';
import { sum } from './support.js';

const HEIGHT = 1;
const distance = (position, [x, y]) => Math.hypot(position[0] - x, position[1] - y, position[2] - HEIGHT);
const rangesTo = (positions, tag, errors = []) =>
  positions.map((position, i) => ({ position, rangeM: distance(position, tag) + (errors[i] ?? 0) }));
const metres = (most) => fc.integer({ min: 0, max: 100 * most }).map((cm) => cm / 100);

test('the fix fits at least as well as the true position and every point of a grid (seed 1)', () => {
  const anchors = fc.uniqueArray(fc.tuple(metres(20), metres(20), metres(3)), {
    minLength: 3,
    maxLength: 6,
    selector: ([x]) => x,
  });
  const grid = Array.from({ length: 1600 }, (_, i) => [(i % 40) - 10, Math.floor(i / 40) - 10]);
  const property = fc.property(
    anchors,
    fc.tuple(metres(20), metres(20)),
    fc.array(metres(1)),
    (positions, tag, errors) => {
      const ranges = rangesTo(positions, tag, errors);
      const misfit = (point) =>
        Math.sqrt(sum(ranges.map((a) => (distance(a.position, point) - a.rangeM) ** 2)) / ranges.length);
      const fix = fixPosition(ranges, HEIGHT);
      expect(fix.residualM).toBeCloseTo(misfit([fix.x, fix.y]), 9);
      expect(fix.residualM).toBeLessThan(Math.min(misfit(tag), ...grid.map(misfit)) + 1e-3);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test.each([0, 5e6])(
  'true ranges give the true position, inside and outside the anchors, %d m from the origin',
  (far) => {
    const positions = [
      [0, 0, 2.5],
      [8, 0, 2],
      [4, 0.5, 2.5],
    ].map(([x, y, z]) => [x + far, y + far, z]);
    for (const [x, y] of [
      [4, 0.2],
      [3, 6],
      [-20, -9],
      [0, 0],
    ]) {
      const fix = fixPosition(rangesTo(positions, [x + far, y + far]), HEIGHT);
      expect(Math.hypot(fix.x - far - x, fix.y - far - y)).toBeLessThan(1e-4);
    }
  },
);

test('anchors in a row give the mirror image that is nearer to the hint', () => {
  const ranges = rangesTo(
    [
      [0, 0, 2],
      [4, 0, 2],
      [9, 0, 2],
    ],
    [3, 2],
  );
  expect(fixPosition(ranges, HEIGHT, [5, 5]).y).toBeCloseTo(2, 4);
  expect(fixPosition(ranges, HEIGHT, [5, -5]).y).toBeCloseTo(-2, 4);
});

test('two anchors, or three on one pole, give no fix', () => {
  expect(
    fixPosition(
      rangesTo(
        [
          [0, 0, 2],
          [4, 0, 2],
        ],
        [3, 2],
      ),
      HEIGHT,
    ),
  ).toBeNull();
  expect(
    fixPosition(
      rangesTo(
        [
          [0, 0, 1],
          [0, 0, 2],
          [0, 0, 3],
        ],
        [3, 2],
      ),
      HEIGHT,
    ),
  ).toBeNull();
});
