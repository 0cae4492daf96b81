import { beforeAll, expect, test } from 'vitest';
import { addGrid, boxRoom, obj } from '../../bench/mesh-files.ts';
import { sceneFromMesh } from '../../src/index.ts';
import { simulate } from '../../src/run/simulate.ts';
import { ANTENNAS, reader, ROOMS } from './support.js';

const SETTINGS = {
  model: 'physical',
  backend: 'cpu',
  threads: 1,
  pulse: 'none',
  binNs: 4,
  specularOrder: 2,
  samples: 20_000,
};
const box = { type: 'box', min: [0, 0, 0], max: [6, 4, 3] };

const linkIn = async (scene, files = {}) =>
  (await simulate({ ...ANTENNAS, ...scene }, SETTINGS, { readFile: reader(files) })).links[0];
const linkInMesh = (files, antennas = ANTENNAS) =>
  linkIn(sceneFromMesh(Object.keys(files)[0], antennas), files);

/** The exact paths agree to rounding, and the sampled tail within its error. */
function expectSameChannel(link, reference) {
  const described = ({ paths }) =>
    paths.map(({ lengthM, amplitude }) => [lengthM, 20 * Math.log10(Math.hypot(...amplitude))]);
  expect(described(link)).toEqual(
    described(reference).map(([length, db]) => [expect.closeTo(length, 4), expect.closeTo(db, 2)]),
  );
  const { power, standardError } = reference.pdp;
  for (const bin of power.keys()) {
    const error = Math.hypot(standardError[bin], link.pdp.standardError[bin]);
    if (power[bin] > 1e-4 * Math.max(...power))
      expect(Math.abs(link.pdp.power[bin] - power[bin])).toBeLessThan(5 * error + 1e-3 * power[bin]);
  }
}

let ofBox;
beforeAll(async () => {
  ofBox = await linkIn({ objects: [box] });
  // The straight path, 6 single bounces and 18 double ones.
  expect(ofBox.paths).toHaveLength(25);
});

test.each(Object.keys(ROOMS))('the room in %s gives the channel of a box', async (name) => {
  expectSameChannel(await linkInMesh(ROOMS[name]), ofBox);
});

test('mixed winding, duplicates and survey coordinates change nothing', async () => {
  const moved = (point) => point.map((value, axis) => value + [512345.678, 5412345.678, 301.5][axis]);
  const { vertices, faces } = boxRoom(box.max, 3);
  const untidy = [
    ...faces.map((face, i) => (i % 3 ? face : face.toReversed())),
    ...faces.slice(5, 20),
    [0, 1, 2],
  ];
  const antennas = Object.entries(ANTENNAS).map(([role, [{ position }]]) => [
    role,
    [{ position: moved(position) }],
  ]);
  const files = { 'site.obj': obj({ vertices: vertices.map(moved), faces: untidy }) };
  expectSameChannel(await linkInMesh(files, Object.fromEntries(antennas)), ofBox);
});

test('a slanted wall cut into 10,000 triangles gives the channel of one rectangle', async () => {
  const cut = { vertices: [], faces: [] };
  addGrid(
    cut,
    [
      [2.5, 0, 0],
      [1, 3.1, 0],
      [0, 0, 3],
    ],
    100,
    50,
  );
  expect(cut.faces).toHaveLength(10_000);
  const wall = { type: 'wall', from: [2.5, 0], to: [3.5, 3.1], bottom: 0, top: 3, material: 'plasterboard' };
  const mesh = { type: 'mesh', file: 'wall.obj', material: 'plasterboard' };
  expectSameChannel(
    await linkIn({ objects: [box, mesh] }, { 'wall.obj': obj(cut) }),
    await linkIn({ objects: [box, wall] }),
  );
});
