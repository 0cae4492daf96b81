import { readFile } from 'node:fs/promises';
import { expect, test } from 'vitest';
import { addGrid, boxRoom, obj } from '../../bench/mesh-files.ts';
import { roughened } from '../../bench/models.ts';
import { inspectScene, loadScene, sceneFromMesh, simulate } from '../../src/index.ts';
import { guessMaterial } from '../../src/scene/material-words.ts';
import { block, loadGroups, objOf, slabsBetween, tube, upright } from './solids-support.js';
import { inspectMesh, loadMesh, reader } from './support.js';

const SETTINGS = {
  model: 'physical',
  backend: 'cpu',
  threads: 1,
  samples: 4000,
  channel: 5,
  diffraction: 'off',
};
const options = { readFile: (name) => readFile(new URL(`cases/${name}`, import.meta.url)) };
const caseOf = async (name) => JSON.parse(await options.readFile(name));
const ends = (tx, rx) => ({ transmitters: [{ position: tx }], receivers: [{ position: rx }] });
const within = (actual, expected, db) => expect(Math.abs(actual - expected), `${actual} dB`).toBeLessThan(db);

test('a box of sheets is two walls, with a warning that names solid; as a solid it is one', async () => {
  const scene = await caseOf('solid-wall.json');
  const sheets = await simulate(scene, SETTINGS);
  within(sheets.links[0].pathGainDb, -118.5, 0.5);
  expect(sheets.warnings.join()).toMatch(/objects\[1\] stand 0.2 m apart.*"solid": true/);
  scene.objects[1].solid = true;
  within((await simulate(scene, SETTINGS)).links[0].pathGainDb, -88.4, 0.5);
});

test('two faces 10 cm apart in a mesh are one wall of 10 cm, which reflects from the near one', async () => {
  const faces = [...block([0, 0, 0], [8, 4, 3]), ...[3.95, 4.05].map((x) => upright([x, 0], [x, 4]))];
  const scene = sceneFromMesh('a.obj', ends([2, 2, 1.5], [6, 2, 1.5]));
  scene.receivers.push({ position: [3, 2, 1.5] });
  const [behind, before] = (
    await simulate(scene, SETTINGS, { readFile: reader({ 'a.obj': objOf({ a: faces }) }) })
  ).links;
  within(behind.pathGainDb, -74, 0.5);
  expect(before.paths.map(({ lengthM }) => lengthM).slice(0, 3)).toEqual(
    [1, 2.9, Math.sqrt(10)].map((length) => expect.closeTo(length, 6)),
  );
});

test('an anchor on a partition is on one side of it, and says which', async () => {
  const scene = await caseOf('anchor-on-wall.json');
  // Behind the wall, fewer rays would add a warning of their own.
  const settings = { ...SETTINGS, samples: 20_000 };
  const { links, warnings } = await simulate(scene, settings);
  expect(warnings).toEqual([
    expect.stringMatching(
      /"tx1" at 4, 2, 2 lies on objects\[1\].*towards \[-1, 0, 0\].*"facing" to \[1, 0, 0\]/,
    ),
  ]);
  within(links[1].pathGainDb, -84.6, 0.5);
  expect(links[0].pathGainDb).toBeGreaterThan(-60);
  scene.transmitters = [{ position: [4, 2, 2], facing: [1, 0, 0] }];
  const faced = await simulate(scene, settings);
  within(faced.links[0].pathGainDb, -84.6, 0.5);
  expect(faced.warnings).toEqual([]);
});

test.each([
  ['on an outer wall stays', [0, 2, 2], undefined, [0, 2, 2], /^$/],
  [
    'on the ceiling over a partition leaves only the partition',
    [6, 2, 3],
    undefined,
    [6.001, 2, 3],
    /lies on/,
  ],
  ["on a solid's face stays", [2.9, 2, 2], undefined, [2.9, 2, 2], /^$/],
  [
    'in a solid goes to the nearer face',
    [3.02, 2, 2],
    undefined,
    [3.101, 2, 2],
    /inside the solid "pier", and was moved to its face at 3.101, 2, 2/,
  ],
  ['in a solid goes to the side that it faces', [3.02, 2, 2], [-1, 0, 0], [2.899, 2, 2], /inside the solid/],
  ['in an outer wall goes indoors', [10.05, 2, 2], undefined, [9.899, 2, 2], /inside the solid/],
])('an antenna %s', async (_, position, facing, expected, warning) => {
  const wall = (x, fields) => ({ type: 'wall', from: [x, 0], to: [x, 4], bottom: 0, top: 3, ...fields });
  const objects = [
    { type: 'box', min: [0, 0, 0], max: [10, 4, 3] },
    wall(3, { thickness: 0.2, name: 'pier' }),
    wall(6),
    wall(10, { thickness: 0.2 }),
  ];
  const scene = await loadScene({ objects, ...ends([1, 1, 1], position), receivers: [{ position, facing }] });
  expect([scene.receivers[0].position, scene.warnings.join()]).toEqual([
    expected,
    expect.stringMatching(warning),
  ]);
});

test("materials are guessed from groups' names, and a material that changes nothing is warned of", async () => {
  const { meshes } = await inspectScene(sceneFromMesh('named-groups.obj'), options);
  expect(meshes[0].names.map(({ material }) => material)).toEqual(['glass', 'wood', 'metal', 'concrete']);
  const files = { 'a.obj': 'v 0 0 0\nv 4 0 0\nv 0 3 0\nusemtl glass\nf 1 2 3' };
  expect((await inspectMesh(files, { material: 'brick' })).warnings.join()).toMatch(
    /material: has no effect.*{"\*":"brick"}/,
  );
  expect((await inspectMesh(files, { materials: { '*': 'brick' } })).materials).toMatchObject([
    { name: 'brick' },
  ]);
});

test.each(
  Object.entries({
    glass: ['Fenêtre_2', 'Dachfenster', 'Ventana.001', '窗户', 'GlassDoor', 'porte-fenêtre'],
    wood: ['Innentür', 'Puerta 3', 'Window frame', 'Дверь', 'Eichenholz'],
    metal: ['Stahlträger', 'acero_inox', 'アルミ'],
    brick: ['Kalksandstein', 'Mur en briques', '砖墙'],
    reinforced_concrete: ['Stahlbeton', 'Béton armé', 'Concrete, reinforced', 'Żelbet'],
    ceiling_board: ['Glaswolle'],
    undefined: ['Wall with door', 'Struktur', 'air_duct', 'Outdoor', 'Panel'],
  }),
)('these names suggest %s', (material, names) => {
  expect(names.map((name) => String(guessMaterial(name)))).toEqual(names.map(() => material));
});

test('a mesh with no ceiling gets a warning, and a ceiling when asked', async () => {
  const load = (fields) =>
    loadScene(sceneFromMesh('no-ceiling.obj', fields), { ...options, antennasOptional: true });
  const [open, closed, meant] = [
    await load(),
    await load({ ceiling: 'plasterboard' }),
    await load({ ceiling: false }),
  ];
  expect([open.warnings, closed.warnings, meant.warnings]).toEqual([
    [expect.stringMatching(/has no ceiling.*"ceiling"/)],
    [],
    [],
  ]);
  expect([open, closed].map((scene) => slabsBetween(scene, [1, 2, 2.99], [1, 2, 3.01]))).toEqual([
    [],
    ['sheet'],
  ]);
  expect(closed.materials.map(({ name }) => name)).toEqual(['concrete', 'plasterboard']);
});

test.each(['flat.obj', 'dent.obj', 'bump.obj'])('%s gives one echo of -62.1 dB', async (file) => {
  const scene = sceneFromMesh(file, { material: 'metal', ...ends([-1, 0, 2], [1, 0, 2]) });
  const [, ...echoes] = (await simulate(scene, SETTINGS, options)).links[0].paths;
  expect(echoes.map(({ amplitude }) => 20 * Math.log10(Math.hypot(...amplitude)))).toEqual([
    expect.closeTo(-62.1, 1),
  ]);
});

test('a room with a millimetre of noise has the 25 paths and the level of a flat one', async () => {
  const scene = sceneFromMesh('a.obj', ends([1, 1, 2.2], [3.3, 1.4, 1.1]));
  const files = reader({ 'a.obj': obj(roughened(boxRoom([6, 4, 3], 20))) });
  const [{ paths, pathGainDb }] = (
    await simulate(scene, { ...SETTINGS, specularOrder: 2 }, { readFile: files })
  ).links;
  expect(paths).toHaveLength(25);
  within(pathGainDb, -54.85, 0.3);
});

test('a rough floor and wall that meet in a curve become two planes', async () => {
  const mesh = { vertices: [], faces: [] };
  addGrid(
    mesh,
    [
      [-2, 0, 0],
      [4, 0, 0],
      [0, 1, 0],
    ],
    80,
    20,
  );
  // Bent through a right angle round a radius of 0.2 m.
  const bent = ([s, y]) => {
    const angle = Math.max(0, Math.min(Math.PI / 2, s / 0.2));
    return [
      Math.min(s, 0) + 0.2 * Math.sin(angle),
      y,
      0.2 * (1 - Math.cos(angle)) + Math.max(0, s - 0.1 * Math.PI),
    ];
  };
  const { positions } = (
    await loadMesh({ 'a.obj': obj(roughened({ ...mesh, vertices: mesh.vertices.map(bent) })) })
  ).surfaces;
  const off = (axis, level, isFar) =>
    positions.filter((value, i) => i % 3 === axis && isFar(i - axis) && Math.abs(value - level) > 0.001)
      .length;
  expect([off(2, 0, (at) => positions[at] < -0.3), off(0, 0.2, (at) => positions[at + 2] > 0.5)]).toEqual([
    0, 0,
  ]);
});

test.each([0.3, 10])('a finely cut cylinder of radius %s m stays round', async (radius) => {
  const circle = Array.from({ length: 360 }, (_, i) =>
    [Math.cos, Math.sin].map((f) => Number((radius * f((i * Math.PI) / 180)).toFixed(6))),
  );
  const { positions } = (await loadGroups({ a: tube(circle) })).surfaces;
  expect(
    positions.filter((x, i) => i % 3 === 0 && Math.abs(Math.hypot(x, positions[i + 1]) - radius) > 2e-6),
  ).toHaveLength(0);
});

test('surfaces 3 mm apart stay apart', async () => {
  const { positions } = (await loadGroups({ a: block([0, 0, 0], [6, 4, 0.003]) })).surfaces;
  expect(new Set(positions.filter((_, i) => i % 3 === 2))).toEqual(new Set([0, 0.003]));
});

test.each(['linear-gain.json', 'db-gain.json'])('%s has a deep null below the antenna', async (name) => {
  const [below, beside] = (await simulate(await caseOf(name), SETTINGS, options)).links;
  // Free space at 2 m and 6.49 GHz is -54.7 dB, and the dipole adds 1.76.
  within(beside.pathGainDb, -52.95, 0.1);
  expect(below.pathGainDb).toBeLessThan(beside.pathGainDb - 20);
});
