import { expect, test } from 'vitest';
import { areaOf, dxf, inspectMesh, line, loadMesh, polyline, refusal } from './support.js';

const WALLS_ONLY = { floor: false, ceiling: false, height: 1, material: 'brick' };
const SQUARE = [
  [0, 0],
  [4, 0],
  [4, 4],
  [0, 4],
];
const wallsOf = async (...drawing) => (await loadMesh({ 'a.dxf': dxf(...drawing) }, WALLS_ONLY)).surfaces;
const block = (name, body) => [0, 'BLOCK', 2, name, 10, 1, 20, 0, body, 0, 'ENDBLK'];
const insert = (name, ...more) => [0, 'INSERT', 2, name, ...more];
const cornersOf = ({ min, max }) => [...min, ...max].map((value) => Number(value.toFixed(9)) + 0);

test('the floor and the ceiling follow a closed outline, and take their own materials', async () => {
  const plan = dxf(
    polyline('brick', [
      [0, 0],
      [20, 0],
      [20, 10],
      [10, 10],
      [10, 20],
      [0, 20],
    ]),
    { units: 2 },
  );
  const { materials, sizeM } = await inspectMesh({ 'a.dxf': plan }, { height: 2.5, floor: 'wood' });
  const slab = expect.closeTo(300 * 0.3048 ** 2, 9);
  expect(materials.map(({ name, areaM2 }) => [name, areaM2])).toEqual([
    ['wood', slab],
    ['concrete', slab],
    ['brick', expect.closeTo(80 * 0.3048 * 2.5, 9)],
  ]);
  expect(sizeM[2]).toBeCloseTo(2.5, 12);
});

test('a bulge of 1 is a half circle, anticlockwise', async () => {
  const surfaces = await wallsOf(
    polyline(
      '0',
      [
        [0, 0, 1],
        [4, 0],
      ],
      0,
    ),
  );
  expect(cornersOf(surfaces)).toEqual([0, -2, 0, 4, 0, 1]);
  expect(areaOf(surfaces) / (2 * Math.PI)).toBeCloseTo(1, 2);
});

test('a mirrored polyline has its x reversed', async () => {
  expect(cornersOf(await wallsOf([polyline('0', SQUARE), 230, -1]))).toEqual([-4, 0, 0, 0, 4, 1]);
});

test('a block is moved from its base point, scaled and turned', async () => {
  const surfaces = await wallsOf(insert('b', 10, 5, 20, 5, 41, 2, 50, 90), {
    blocks: block('B', line('0', 1, 0, 4, 0)),
  });
  expect(cornersOf(surfaces)).toEqual([5, 5, 0, 5, 11, 1]);
});

test('frozen layers, paper space and other entities are left out, and reported', async () => {
  const entities = [
    polyline('Walls', SQUARE),
    line('Grid', 0, 0, 50, 0),
    [line('Walls', 0, 0, 90, 0), 67, 1],
    [0, '3DSOLID', 8, 'Walls'],
    [0, 'TEXT'],
  ];
  const files = { 'a.dxf': dxf(entities, { units: 6, tables: [0, 'LAYER', 2, 'GRID', 70, 1] }) };
  const { sizeM, meshes, warnings } = await inspectMesh(files, WALLS_ONLY);
  expect([sizeM, meshes[0].notes[1]]).toEqual([[4, 4, 1], 'Skipped: 1 3DSOLID, 1 TEXT.']);
  expect(warnings).toEqual([
    expect.stringContaining('skipped 1 3DSOLID, on "Walls".'),
    expect.stringContaining('left out as frozen or off "Grid".'),
  ]);
  expect((await inspectMesh(files, { layers: ['grid'] })).sizeM[0]).toBe(50);
  expect(await refusal(() => loadMesh(files, { layers: ['Wals'] }))).toMatch(/Did you mean "Walls"/);
});

test('a plan in millimetres that states no unit gets a warning', async () => {
  const plan = dxf(
    polyline(
      '0',
      SQUARE.map((corner) => corner.map((value) => 1500 * value)),
    ),
  );
  expect((await loadMesh({ 'a.dxf': plan })).warnings).toEqual([expect.stringContaining('likely mm')]);
});

test('layer names keep their letters, escaped or in a code page', async () => {
  const plan = Buffer.from(dxf([line('W\\U+00E4nde', 0, 0, 4, 0), line('T\xfcren', 0, 0, 0, 4)]), 'latin1');
  const { meshes, warnings } = await inspectMesh({ 'a.dxf': plan }, WALLS_ONLY);
  expect(meshes[0].roles.map(({ name, role }) => `${name} ${role}`)).toEqual(['Wände wall', 'Türen door']);
  expect(warnings).toEqual([expect.stringContaining('Windows-1252')]);
});

test.each([
  [dxf(line('0', 0, 'x', 1, 1)), /a\.dxf:24: expected a finite number, not "x"/],
  [dxf(line('0', 0, 0, 1, 1)).replace('0\nEOF', ''), /cut short/],
  [dxf([0, 'TEXT']), /no lines or polylines.*1 TEXT/],
  ['0\nPOINT\n10\n0\n'.repeat(1_000_001), /1,000,001 points are past the limit/],
  ['AutoCAD Binary DXF\r\n', /Save it as text/],
  [dxf(insert('a'), { blocks: block('a', insert('a')) }), /contains itself/],
  [
    dxf(insert('a', 70, 30000, 71, 30000), { blocks: block('a', line('0', 0, 0, 1, 1)) }),
    /more lines than the limit/,
  ],
])('a bad plan is refused, case %#', async (text, message) => {
  expect(await refusal(() => loadMesh({ 'a.dxf': text }))).toMatch(message);
});
