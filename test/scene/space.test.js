import fc from 'fast-check';
import { expect, test } from 'vitest';
import { boxRoom, obj } from '../../bench/mesh-files.ts';
import { loadScene, spaceOf } from '../../src/index.ts';
import { ANTENNAS, loadMesh } from './support.js';

const box = (min, max, name) => ({ type: 'box', min, max, name });
const L_SHAPE = [
  [0, 0],
  [8, 0],
  [8, 3],
  [4, 3],
  [4, 7],
  [0, 7],
];
const walls = L_SHAPE.map((to, i) => ({ type: 'wall', from: L_SHAPE.at(i - 1), to, bottom: 0, top: 3 }));
const slab = (z) => ({
  type: 'polygon',
  vertices: [
    [0, 0, z],
    [8, 0, z],
    [8, 7, z],
    [0, 7, z],
  ],
});
const cupboard = box([1, 1, 0], [2, 3, 2], 'cupboard');
const surfacesOf = async (objects) => (await loadScene({ objects, ...ANTENNAS })).surfaces;

async function meshOf(objects) {
  const { positions } = await surfacesOf(objects);
  const vertices = Array.from({ length: positions.length / 3 }, (_, i) => [
    ...positions.subarray(3 * i, 3 * i + 3),
  ]);
  const faces = Array.from({ length: vertices.length / 3 }, (_, i) => [3 * i, 3 * i + 1, 3 * i + 2]);
  return (await loadMesh({ 'a.obj': obj({ vertices, faces }) })).surfaces;
}

test.each([
  ['two boxes', () => surfacesOf([box([0, 0, 0], [4, 7, 3]), box([4, 0, 0], [8, 3, 3]), cupboard])],
  ['loose walls', () => surfacesOf([...walls, cupboard])],
  ['walls between slabs', () => surfacesOf([...walls, slab(0), slab(3), cupboard])],
  ['one mesh', () => meshOf([...walls, slab(0), slab(3), cupboard])],
])('an L-shaped room of %s has the right inside (seed 3)', async (_, build) => {
  const space = spaceOf(await build());
  const within = (point, { min, max }) =>
    point.every((value, axis) => value > min[axis] && value < max[axis]);
  // These never lie on a surface.
  const coordinate = (most) =>
    fc.integer({ min: -10, max: 10 * most + 10 }).map((tenths) => tenths / 10 + 0.05);
  const property = fc.property(fc.tuple(coordinate(8), coordinate(7), coordinate(3)), (point) => {
    const inRoom = within(point, box([0, 0, 0], [4, 7, 3])) || within(point, box([0, 0, 0], [8, 3, 3]));
    expect(space.placeOf(point)).toBe(within(point, cupboard) ? 'furniture' : inRoom ? 'free' : 'outside');
  });
  fc.assert(property, { seed: 3, numRuns: 1500 });
});

test('points on surfaces, and in line with edges, are placed rightly', async () => {
  const space = spaceOf(await surfacesOf([box([0, 0, 0], [6, 4, 3]), cupboard]));
  for (const point of [
    [0, 0, 0],
    [3, 2, 3],
    [1.5, 2, 2],
    [3, 2, 1.5],
    [1, 0.5, 2],
  ])
    expect(space.placeOf(point)).toBe('free');
  expect(space.placeOf([1.5, 2, 1])).toBe('furniture');
  expect(
    spaceOf((await loadMesh({ 'a.obj': obj(boxRoom([6, 4, 3], 10)) })).surfaces).placeOf([3, 2, 1.5]),
  ).toBe('free');
});

test('an office in a hall is a room, and a rack is not', async () => {
  const space = spaceOf(
    await surfacesOf([
      box([0, 0, 0], [40, 20, 8]),
      box([0, 0, 0], [4, 3, 2.5]),
      box([10, 2, 0], [12.2, 18, 6]),
    ]),
  );
  expect(
    [
      [2, 2, 1],
      [11, 9, 1],
    ].map(space.placeOf),
  ).toEqual(['free', 'furniture']);
});

test('a floor with one wall has no outside', async () => {
  expect(spaceOf(await surfacesOf([slab(0), walls[0]])).isFree([-5, 20, 9])).toBe(true);
});

test('misplaced antennas get warnings', async () => {
  const receivers = [
    { name: 'in', position: [1.5, 2, 1] },
    { name: 'out', position: [7, 2, 1] },
  ];
  const { warnings } = await loadScene({
    objects: [box([0, 0, 0], [6, 4, 3]), cupboard],
    ...ANTENNAS,
    receivers,
  });
  expect(warnings).toEqual([
    'Receiver "in" at 1.5, 2, 1 is inside furniture: "cupboard".',
    'Receiver "out" at 7, 2, 1 is outside the room. The scene runs from 0, 0, 0 to 6, 4, 3.',
  ]);
});
