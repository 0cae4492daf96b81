import { readFileSync } from 'node:fs';
import { encode } from 'fast-png';
import { expect, test } from 'vitest';
import { sortFiles } from '../../src/app/engine/file-kinds.ts';
import { analyzeFile } from '../../src/app/engine/measurements.ts';
import { inspectMesh } from '../../src/app/engine/meshes.ts';
import { readPicture } from '../../src/app/engine/pictures.ts';
import { sceneOf } from '../../src/app/engine/scenes.ts';
import { outline } from '../../src/app/engine/service.ts';
import { withBuild, withPartMaterial, withWholeMaterial } from '../../src/app/files/mesh-choices.ts';
import { withoutFlags } from '../../src/app/ui/format.ts';

const blobs = (files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [name, new Blob([text])]));
const measured = (name) => readFileSync(new URL(`../fixtures/measurements/${name}`, import.meta.url));

test('files are told apart by their contents as well as their names', async () => {
  const files = {
    'room.json': '{ "objects": [,',
    'taps.json': measured('taps.json'),
    'taps.npy': measured('taps.npy'),
    'links.csv': Buffer.from('\ufefftx_x_m;tx_y_m;rx_x_m;rx_y_m\r\n', 'utf16le'),
    'house.IFC': '',
    'map.yaml': '',
    'plan.pdf': '',
  };
  expect(await sortFiles(blobs(files))).toEqual({
    scene: ['room.json'],
    measurement: ['taps.json', 'taps.npy'],
    links: ['links.csv'],
    mesh: ['house.IFC', 'map.yaml'],
    picture: ['plan.pdf'],
    companion: [],
  });
  await expect(sortFiles(blobs({ 'house.dwg': 'AC1027' }))).rejects.toThrow(/AutoCAD.*Save it as a text DXF/);
});

test('a huge or damaged picture is refused before anything is drawn', async () => {
  const png = Buffer.from(encode({ width: 8, height: 8, data: new Uint8Array(256) }));
  const read = (bytes) => readPicture({ file: new Blob([bytes]), name: 'plan.png', page: 1 });
  await expect(read(png.subarray(0, 45))).rejects.toThrow(/plan.png: is damaged/);
  await expect(read(Buffer.from(png).fill(1, 17, 24))).rejects.toThrow(/past the limit/);
});

test('an ambiguous table gives its choices in words, and each of them settles it', async () => {
  const job = {
    file: new Blob(['anchor,range\nA,512\nA,514\nB,733\nB,731\n']),
    name: 'log.csv',
    mostLinks: 7,
  };
  const { message, choices } = await analyzeFile({ ...job, settings: {} });
  expect(withoutFlags(message)).toMatch(/^log.csv.*unit is not clear\.[^-]*$/);
  const ranges = [];
  for (const { settings } of choices) ranges.push((await analyzeFile({ ...job, settings })).ranges[0].rangeM);
  expect(ranges).toEqual(expect.arrayContaining([expect.closeTo(5.13), expect.closeTo(0.513)]));
});

const quad = (name, x) => `usemtl ${name}\nv ${x} 0 0\nv ${x} 4 0\nv ${x} 4 3\nv ${x} 0 3\nf -4 -3 -2 -1\n`;
const sourceOf = (...objects) => ({
  scene: {
    objects,
    transmitters: [{ position: [0, 1, 1], facing: [-1, 0, 0] }],
    receivers: [{ position: [2, 1, 1] }],
  },
  files: blobs({ 'walls.obj': quad('glass', 0) + quad('brick', 3) }),
  filesKey: 1,
});
const MESH = { type: 'mesh', file: 'walls.obj' };

test("a mesh's material has its effect though the file names its own, and a part can be changed or left out", async () => {
  const materialsOf = async (mesh) =>
    (await inspectMesh(sourceOf(mesh))).report.names.map(({ material }) => material);
  const metal = withWholeMaterial(MESH, 'metal');
  expect(await materialsOf(MESH)).toEqual(['glass', 'brick']);
  expect(await materialsOf(metal)).toEqual(['metal', 'metal']);
  expect(await materialsOf(withPartMaterial(metal, 'brick', 'wood'))).toEqual(['metal', 'wood']);
  expect(await materialsOf(withBuild(MESH, 'glass', 'exclude'))).toEqual(['brick']);
  expect((await outline(sourceOf(MESH))).sections.map(({ material }) => material)).toEqual([
    'glass',
    'brick',
  ]);
});

test('an anchor on a wall is on the side that it faces, and a person who moves leaves the surfaces as they are', async () => {
  const [before, after] = [
    await sceneOf(sourceOf(MESH, { type: 'person', position: [1, 1] })),
    await sceneOf(sourceOf(MESH, { type: 'person', position: [1, 3] })),
  ];
  expect(before.transmitters[0].position[0]).toBeLessThan(0);
  expect(after.surfaces).toBe(before.surfaces);
  expect(after.people).toMatchObject([{ object: 1, position: [1, 3, 0] }]);
});
