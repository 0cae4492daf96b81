import { expect, test } from 'vitest';
import { loadWithReports } from '../../src/load/scene.ts';
import { twoStoreys } from './ifc-support.js';
import { facesBetween, slabsBetween } from './solids-support.js';
import { loadMesh, reader, refusal } from './support.js';

const text = twoStoreys();
const level = (y, z) => [
  [0, y, z],
  [4, y, z],
];

test('an IFC model has its walls, layers, openings, doors and slabs, in metres', async () => {
  const file = {
    objects: [{ type: 'mesh', file: 'a.ifc', ceiling: false }],
    transmitters: [],
    receivers: [],
  };
  const { scene, meshes } = await loadWithReports(file, {
    readFile: reader({ 'a.ifc': text }),
    antennasOptional: true,
  });
  const lines = [
    level(1, 1),
    level(3, 1),
    level(3, 2.4),
    level(1, 4),
    [
      [4, 1, 1],
      [4, 1.1, 4],
    ],
  ];
  expect(
    lines.map((line) => [slabsBetween(scene, ...line), facesBetween(scene, ...line)[0].material]),
  ).toEqual([
    [[215], 'Innenwand'],
    [['sheet'], 'wood'],
    [[215], 'Innenwand'],
    [[100], 'wood'],
    [[250], 'concrete'],
  ]);
  const { layers } = scene.materials.find(({ name }) => name === 'Innenwand');
  expect(layers.map(({ thickness, permittivity }) => [thickness, permittivity.factor])).toEqual([
    [0.015, 2.73],
    [0.2, 3.91],
  ]);
  expect([meshes[0].storeys, scene.warnings]).toEqual([
    ['Ground', 'Upper'],
    [expect.stringContaining('skipped 1 IfcDuctSegment')],
  ]);
});

test('a storey has the slabs below and above it, and no other walls', async () => {
  const ground = await loadMesh(
    { 'a.ifc': Buffer.from(`\ufeff${text}`, 'utf16le') },
    { storey: 0, doors: 'open' },
  );
  const upper = await loadMesh({ 'a.ifc': text }, { storey: 'upper' });
  const heights = ({ surfaces: { min, max } }) => [min[2], max[2]].map((z) => Number(z.toFixed(4)));
  expect([heights(ground), heights(upper), slabsBetween(ground, ...level(3, 1))]).toEqual([
    [-0.25, 3],
    [2.75, 5.75],
    [],
  ]);
});

test.each(
  [
    [text, { storey: 2 }, /has no storey 2. Its storeys are 0 "Ground", 1 "Upper"/],
    [text.slice(0, 3000), {}, /is cut short/],
    [text.replace('IFC4', 'AUTOMOTIVE_DESIGN'), {}, /has a schema that is not read/],
    ['v 0 0 0', {}, /is not an IFC file/],
  ].map(([content, options, message]) => [message, content, options]),
)('a bad IFC file is refused: %s', async (message, content, options) => {
  expect(await refusal(() => loadMesh({ 'a.ifc': content }, options))).toMatch(message);
});
