import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import * as write from '../../bench/mesh-files.ts';
import { describeInspection, LIMITS, loadScene, sceneFromMesh } from '../../src/index.ts';
import { areaOf, inspectMesh, loadMesh, mitsuba, reader, refusal, ROOMS, SAVINGS } from './support.js';

const TRIANGLE = 'v 0 0 0\nv 4 0 0\nv 0 3 0\n';
const room = write.boxRoom([6, 4, 3]);
const closeTo = (point) => point.map((value) => expect.closeTo(value, 6));
const edited = (name, from, to) =>
  Object.fromEntries(
    Object.entries(ROOMS[name]).map(([file, bytes], i) => [
      file,
      i ? bytes : String(bytes).replace(from, to),
    ]),
  );
const glbWith = (change) => {
  const parts = write.gltfParts(room);
  change(parts.json);
  return { 'a.glb': write.glb(parts) };
};

test.each(Object.keys(ROOMS))('the room in %s has its size and area', async (name) => {
  const { surfaces, materials, warnings } = await loadMesh(ROOMS[name]);
  expect(surfaces).toMatchObject({ min: closeTo([0, 0, 0]), max: closeTo([6, 4, 3]) });
  expect([surfaces.material.length, materials.map((material) => material.name), warnings]).toEqual([
    12,
    ['concrete'],
    [],
  ]);
  expect(areaOf(surfaces)).toBeCloseTo(108, 9);
});

describe.each(['obj', 'text ply', 'text stl', 'embedded gltf', 'mitsuba', 'dxf'])('%s', (name) => {
  test.each(Object.entries(SAVINGS))('saved with %s reads like a clean one', async (_, save) => {
    const [[file, text]] = Object.entries(ROOMS[name]);
    expect(await loadMesh({ ...ROOMS[name], [file]: save(String(text)) })).toEqual(
      await loadMesh(ROOMS[name]),
    );
  });
});

describe.each([
  ['a.obj', write.obj],
  ['a.ply', write.textPly],
  ['b.ply', write.binaryPly],
])('%s', (name, save) => {
  test('has concave faces right from any first corner, in survey coordinates', async () => {
    for (const [outline, area] of [
      [
        [
          [0, 0],
          [3, 0],
          [3, 1],
          [1, 1],
          [1, 3],
          [0, 3],
        ],
        5,
      ],
      [
        [
          [0, 0],
          [4, 0],
          [1, 1],
          [0, 4],
        ],
        4,
      ],
    ]) {
      const vertices = outline.map(([x, y]) => [x + 512345.678, y + 5412345.678, 301.001]);
      for (const first of outline.keys()) {
        const { surfaces } = await loadMesh({
          [name]: save({ vertices, faces: [outline.map((_, i) => (first + i) % outline.length)] }),
        });
        expect(areaOf(surfaces)).toBeCloseTo(area, 6);
        expect(surfaces.min).toEqual(vertices[0]);
      }
    }
  });
});

test('numbers in text are read to the last bit (seed 2)', async () => {
  const written = fc.tuple(fc.double({ min: -1e4, max: 1e4, noNaN: true }), fc.nat(20), fc.boolean());
  const property = fc.asyncProperty(written, async ([value, digits, exponent]) => {
    const z = exponent ? value.toExponential(digits) : value.toFixed(digits);
    const { surfaces } = await loadMesh({ 'a.obj': `v 0 0 ${z}\nv 1 0 ${z}\nv 0 1 ${z}\nf 1 2 3` });
    expect(surfaces.max[2] + 0).toBe(Number(z) + 0);
  });
  await fc.assert(property, { seed: 2, numRuns: 300 });
});

test.each([
  ['texture and normal indices', `mtllib gone.mtl\n${TRIANGLE}vn 0 0 1\nf 1/1/1 2//1 3/2`],
  ['negative indices', `${TRIANGLE}f -3 -2 -1\nv 9 9 9`],
  ['faces before vertices', `f 1 2 3\n${TRIANGLE}`],
  ['a continued line', `${TRIANGLE}f 1 \\\n2\\\r\n 3`],
  ['comments, tabs and colours', '# a\n\tv\t0 0 0 1 1 1\nv 4 0 0#b\nv 0 3 0 # c\nf 1 2 3 # d'],
  ['decimal commas', 'v 0,0 0,0 0,0\nv 4,000 0 0\nv 0 +3,0e0 0\nf 1 2 3'],
])('OBJ with %s', async (_, text) => {
  const { surfaces, warnings } = await loadMesh({ 'a.obj': text });
  expect([[...surfaces.positions], warnings]).toEqual([[0, 0, 0, 4, 0, 0, 0, 3, 0], []]);
});

test('zero-area faces go, and of duplicates in any winding the last stays', async () => {
  const text = `${TRIANGLE}v 8 0 0\nusemtl wood\nf 1 2 3\nf 1 2 4\nf 1 1 3\nusemtl glass\nf 3 2 1`;
  const { meshes, materials } = await inspectMesh({ 'a.obj': text });
  expect(meshes[0].dropped).toEqual({ zeroArea: 2, duplicate: 1 });
  expect(materials).toMatchObject([{ name: 'glass', triangles: 1, areaM2: 6 }]);
});

test('inspection says how each name got its material', async () => {
  const names = ['Wall', 'ITU_Brick.001', 'BrushedSteel', 'Fabric'];
  const text = names
    .map((name, z) => `usemtl ${name}\nv 0 0 ${z}\nv 4 0 ${z}\nv 0 3 ${z}\nf -1 -2 -3\n`)
    .join('');
  const inspection = await inspectMesh({ 'a.obj': text }, { materials: { wall: 'marble', Fabrik: 'wood' } });
  expect(inspection.meshes[0].names.map(({ material, rule }) => `${material}, ${rule}`)).toEqual([
    'marble, mapped',
    'brick, same name',
    'metal, guessed',
    'concrete, default',
  ]);
  expect(inspection.warnings).toEqual([
    expect.stringContaining('Did you mean "Fabric"'),
    expect.stringContaining('known for "Fabric"'),
  ]);
  expect(describeInspection(inspection)).toMatch(/Size +4 × 3 × 3 m[^]*BrushedSteel +metal +guessed/);
});

test('glTF nodes apply scale, rotation and translation, inside their parents', async () => {
  const files = glbWith((json) => {
    json.images = [{ uri: 'missing.png' }];
    json.nodes = [
      { children: [1], matrix: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 500000.25, 0, 0, 1] },
      // A quarter turn about glTF's y, which is the scene's z.
      { mesh: 0, scale: [2, 1, 1], rotation: [0, Math.SQRT1_2, 0, Math.SQRT1_2], translation: [0, 1, 0] },
      { mesh: 0, name: 'in no scene' },
    ];
  });
  expect((await loadMesh(files)).surfaces).toMatchObject({
    min: closeTo([499996.25, 0, 1]),
    max: closeTo([500000.25, 12, 4]),
  });
});

test.each([
  [5, [0, 1, 3, 2]],
  [6, [0, 1, 2, 3]],
])('glTF mode %i covers a square once', async (mode, order) => {
  const corners = [
    [0, 0, 0],
    [2, 0, 0],
    [2, 2, 0],
    [0, 2, 0],
  ];
  const parts = write.gltfParts({ vertices: order.map((i) => corners[i]), faces: [[0, 1, 2]] });
  parts.json.meshes[0].primitives = [{ attributes: { POSITION: 0 }, mode }];
  const { surfaces } = await loadMesh({ 'a.glb': write.glb(parts) });
  const centre = (axis) => surfaces.positions.filter((_, i) => i % 3 === axis).reduce((a, b) => a + b) / 6;
  expect([areaOf(surfaces), centre(0), centre(1)]).toEqual([4, 1, 1]);
});

test('Mitsuba gives radio materials, defaults and transforms in the order written', async () => {
  const xml = mitsuba(`<default name="d" value="0.03"/>
<bsdf type="itu-radio-material" id="pane"><string name="type" value="glass"/><float name="thickness" value="$d"/></bsdf>
<shape type="rectangle"><ref id="pane"/><transform name="to_world">
<scale value="3, 1, 1"/><rotate x="1" angle="90"/><translate y="2" z="1"/></transform></shape>`);
  const { surfaces, materials } = await loadMesh({ 'a.xml': xml });
  expect(surfaces).toMatchObject({ min: closeTo([-3, 2, 0]), max: closeTo([3, 2, 2]) });
  expect(materials).toMatchObject([{ name: 'pane', thickness: 0.03, validity: { preset: 'glass' } }]);
});

test('a binary STL may start with "solid", and one far from the origin is called coarse', async () => {
  const bytes = write.binaryStl({ ...room, vertices: room.vertices.map(([x, y, z]) => [x, y + 5e6, z]) });
  bytes.write('solid room');
  expect((await loadMesh({ 'a.stl': bytes })).warnings).toEqual([expect.stringContaining('steps of 0.5')]);
});

test.each([
  [[6000, 4000, 3000], /likely mm, which would make it 6 × 4 × 3 m/],
  [[600, 400, 280], /likely cm/],
  [[240, 160, 108], /likely in,/],
  [[6, 2.7, 4], /up axis is likely y, which would make it 6 × 4 × 2.7 m/],
  [[27, 2.5, 3.3], /^$/],
  [[80, 40, 10], /^$/],
])('the warning for a room of %j is %s', async (size, warning) => {
  expect((await loadMesh({ 'a.obj': write.obj(write.boxRoom(size)) })).warnings.join()).toMatch(warning);
});

test.each([
  [{ 'a.obj': `${TRIANGLE}f 1 2 4` }, /a\.obj:4: the face uses vertex 4, but the file has 3/],
  [{ 'a.obj': 'v 0 0 0\r\nv 1 nan 0\r\nf 1 2 1' }, /a\.obj:2: expected a finite number, not "nan"/],
  [{ 'a.obj': TRIANGLE }, /has no faces/],
  [{ 'a.xyz': 'x' }, /must end in one of \.obj/],
  [{ 'a.fbx': 'x' }, /a\.fbx: is an FBX model, which is not read\. Open it in Blender/],
  [{ 'a.dxf': 'AC1032\0\0' }, /is an AutoCAD DWG drawing/],
  [
    { 'a.obj': Buffer.from(`${TRIANGLE}${`f ${'1 '.repeat(4002)}\n`.repeat(1001)}`) },
    /more triangles than the limit of 4,000,000/,
  ],
  [edited('text ply', 'vertex 24', 'vertex 4000000000'), /promises 4,000,000,000 of "vertex"/],
  [edited('text ply', 'vertex 24', 'vertex 25'), /room\.ply:\d+: the line does not have the values/],
  [{ 'a.ply': write.binaryPly(room).subarray(0, -1) }, /cut short/],
  [{ 'a.stl': Buffer.alloc(134, 255) }, /promises 4,294,967,295 triangles, but the file holds 1/],
  [edited('text stl', 'endsolid room', ''), /cut short/],
  [{ 'a.glb': ROOMS.glb['room.glb'].subarray(0, -4) }, /header promises/],
  [glbWith((json) => (json.accessors[0].count = 9e6)), /accessors\[0\]: promises 9,000,000 items/],
  [glbWith((json) => (json.accessors[1].count = 3 * LIMITS.triangles + 3)), /more triangles than the limit/],
  [glbWith((json) => (json.nodes[0].children = [0])), /its own ancestor/],
  [
    edited('mitsuba', 'cube.ply', 'gone.ply'),
    /room\.xml:4: cannot read meshes\/gone\.ply: there is no such file/,
  ],
  [edited('mitsuba', '</shape>', ''), /room\.xml:\d+: not valid XML/],
  [edited('mitsuba', '<scene', '<!DOCTYPE a [<!ENTITY b "c">]><scene'), /entities/],
  [edited('mitsuba', '"ply"', '"sphere"'), /room\.xml:4: a shape of type "sphere"/],
])('a bad mesh is refused, case %#', async (files, message) => {
  expect(await refusal(() => loadMesh(files))).toMatch(message);
});

test('a URL is refused, and never reaches readFile', async () => {
  const url = 'https://example.invalid/a';
  for (const files of [
    { [`${url}.obj`]: '' },
    edited('mitsuba', 'meshes/cube', url),
    edited('gltf with a buffer', 'my%20room', url),
  ]) {
    const readFile = vi.fn(reader(files));
    const scene = sceneFromMesh(Object.keys(files)[0]);
    expect(await refusal(() => loadScene(scene, { readFile, antennasOptional: true }))).toMatch(
      /never fetched/,
    );
    expect(readFile.mock.calls.join()).not.toContain('example');
  }
});
