import { simulate } from '../../src/run/simulate.ts';
import { example, sceneOf } from '../support/scenes.js';

export const ROOM = { type: 'box', min: [0, 0, 0], max: [6, 4, 3] };
export const wall = (from, to, material, bottom = 0, top = 3) => ({
  type: 'wall',
  from,
  to,
  bottom,
  top,
  material,
});
export const inRoom = (objects, extra) => sceneOf([ROOM, ...objects], [1, 1, 1.1], [5, 2, 1.4], extra);

export const run = (scene, settings) =>
  simulate(scene, { model: 'bbbm', backend: 'cpu', threads: 2, ...settings });
export const linkOf = async (scene, settings) => (await run(scene, settings)).links[0];

/** Many paths of one order, and no others but the direct one. */
export async function pathsOfOrder(scene, order, count, settings) {
  const pathsPerOrder = Array.from({ length: order }, (_, i) => (i + 1 === order ? count : 0));
  const { paths } = await linkOf(scene, { maxOrder: order, pathsPerOrder, pulse: 'none', ...settings });
  return paths.filter((path) => path.order === order);
}

export const meanOf = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** Two rooms with a glass door set in the wall between them, a hatch, a slanting board and a cupboard. */
export const TWO_ROOMS = inRoom(
  [
    wall([3, 0], [3, 4]),
    wall([3, 1], [3, 2.2], 'door', 0, 2.1),
    wall([3, 3], [3, 3.8], 'door', 1, 2),
    {
      type: 'polygon',
      vertices: [
        [0, 2, 0.5],
        [0, 3.7, 1],
        [0, 2.5, 2.6],
      ],
      material: 'poster',
    },
    {
      type: 'polygon',
      vertices: [
        [4, 3, 0.4],
        [5.5, 3.6, 0.9],
        [4.4, 3.2, 2.4],
      ],
      material: 'poster',
    },
    wall([6, 0.5], [6, 2], 'absorber', 0.5, 2.5),
    { type: 'box', min: [4, 0.2, 0], max: [5, 0.8, 1.8] },
  ],
  {
    materials: {
      door: { capture: 3, transmittance: 0.5, gamma: { mean: 0.3, sd: 0 } },
      poster: { capture: 5, gamma: { mean: 0.9, sd: 0 } },
      absorber: { capture: 0 },
      concrete: { gamma: { mean: 0.5, sd: 0 } },
    },
  },
);

/** A room whose ceiling is hundreds of triangles in as many planes, which the sampler holds in clusters. */
export function roughRoom(cells = 10) {
  const corner = (i, j) => [
    (6 * i) / cells,
    (4 * j) / cells,
    2.6 + 0.25 * Math.sin(i * i + 3 * j * j + i * j),
  ];
  const triangles = Array.from({ length: cells * cells }, (_, n) => [
    n % cells,
    Math.floor(n / cells),
  ]).flatMap(([i, j]) => [
    { type: 'polygon', vertices: [corner(i, j), corner(i + 1, j), corner(i + 1, j + 1)], material: 'tile' },
    { type: 'polygon', vertices: [corner(i, j), corner(i + 1, j + 1), corner(i, j + 1)] },
  ]);
  return inRoom(triangles, { materials: { tile: { capture: 2 } } });
}

/** A grid of 4 m rooms with a doorway in every inner wall, and a link from the first room to the last. */
export function manyRooms(columns, rows) {
  const objects = [{ type: 'box', min: [0, 0, 0], max: [4 * columns, 4 * rows, 3] }];
  for (let i = 0; i < columns; i++) {
    for (let j = 0; j < rows; j++) {
      const [x, y, door] = [4 * i, 4 * j, 0.4 + 0.55 * ((7 * i + 3 * j) % 5)];
      if (i > 0) objects.push(wall([x, y], [x, y + door]), wall([x, y + door + 0.9], [x, y + 4]));
      if (j > 0) objects.push(wall([x, y], [x + door, y]), wall([x + door + 0.9, y], [x + 4, y]));
    }
  }
  return sceneOf(objects, [1, 1, 1.1], [4 * columns - 2, 4 * rows - 2, 1.4]);
}

export const bridgeExample = (name) => {
  const scene = example(name);
  return scene.settings.model === 'physical' ? { ...scene, settings: {} } : scene;
};
