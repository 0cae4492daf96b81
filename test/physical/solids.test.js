import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sceneOf } from '../support/scenes.js';
import { decibels, linkOf, powerOf } from './reference.js';

const block = (min, max) => ({
  type: 'box',
  min: [...min, -9],
  max: [...max, 9],
  material: 'brick',
  solid: true,
});
const sheet = (from, to) => ({ type: 'wall', from, to, bottom: -9, top: 9, material: 'brick' });
const straight = async (objects, tx, rx) =>
  (await linkOf(sceneOf(objects, tx, rx), { samples: 0, maxOrder: 0 })).paths[0];
const between = (min, max) => fc.double({ min, max, noNaN: true });

test('a solid wall passes what a sheet of its depth does, and is listed once', async () => {
  const property = fc.asyncProperty(between(-4, 4), between(-3, 3), async (y, z) => {
    const ends = [
      [-1, 0, 0],
      [2, y, z],
    ];
    const solid = await straight([block([0, -9], [0.12, 9])], ...ends);
    const thin = await straight([sheet([0.06, -9], [0.06, 9])], ...ends);
    expect(solid.interactions).toHaveLength(1);
    solid.amplitude.forEach((part, i) =>
      expect(part / Math.hypot(...thin.amplitude)).toBeCloseTo(
        thin.amplitude[i] / Math.hypot(...thin.amplitude),
        4,
      ),
    );
  });
  await fc.assert(property, { seed: 1, numRuns: 15 });
});

test.each([
  ['abut', [block([0, 0], [0.12, 9]), block([0.12, 0], [9, 0.12])]],
  ['overlap', [block([0, 0], [0.12, 9]), block([0, 0], [9, 0.12])]],
])('a path through a corner of walls that %s pays for one wall', async (_, walls) => {
  const level = async (objects, aside) =>
    decibels(powerOf(await straight(objects, [2 + aside, 2, 0], [-1 + aside, -1, 0])));
  const one = await level([sheet([-9, 0.06], [9, 0.06])], 0);
  for (const aside of [-0.3, 0.3]) expect(Math.abs((await level(walls, aside)) - one)).toBeLessThan(0.5);
  for (const aside of [-0.05, 0.05])
    expect((await straight(walls, [2 + aside, 2, 0], [-1 + aside, -1, 0])).interactions).toHaveLength(1);
});

test("the tail through a solid wall is a sheet's, and each side mirrors from its own face", async () => {
  const room = { type: 'box', min: [-4, -3, -1], max: [4, 3, 2] };
  const run = (wall) => linkOf(sceneOf([room, wall], [-2, 1, 0], [2, -1, 1]), { samples: 20_000 });
  const [solid, thin] = await Promise.all([run(block([-0.06, -3], [0.06, 3])), run(sheet([0, -3], [0, 3]))]);
  const tailDb = ({ shares, stats }) => decibels(shares.tail * stats.totalPower);
  expect(Math.abs(tailDb(solid) - tailDb(thin))).toBeLessThan(0.4);
  for (const side of [-1, 1]) {
    const { paths } = await linkOf(sceneOf([block([-0.06, -9], [0.06, 9])], [side, 0, 0], [2 * side, 0, 0]), {
      samples: 0,
    });
    expect(paths.map(({ lengthM }) => lengthM)).toEqual([1, expect.closeTo(3 - 0.12, 9)]);
  }
});
