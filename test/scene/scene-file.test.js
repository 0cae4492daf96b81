import { readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { generatedFiles } from '../../scripts/generated.ts';
import { EXAMPLES } from '../../src/scene/examples.ts';
import { antennaAt, LIMITS, loadScene, parseScene } from '../../src/index.ts';
import { ANTENNAS, areaOf, refusal, SAVINGS } from './support.js';

const box = { type: 'box', min: [0, 0, 0], max: [6, 4, 3] };
const sceneOf = (...objects) => ({ objects, ...ANTENNAS });
const polygon = (...vertices) => ({ type: 'polygon', vertices });
const FOLDER = 'test/fixtures/scene-v1';

test('version 1 of the format loads', async () => {
  const file = parseScene(await readFile(`${FOLDER}/scene.json`), 'scene.json');
  const scene = await loadScene(file, { readFile: (path) => readFile(`${FOLDER}/${path}`) });
  expect(scene.warnings).toEqual([]);
  expect(scene.materials.map(({ name }) => name)).toEqual(['concrete', 'glass', 'foam', 'wood', 'metal']);
  expect([...scene.surfaces.object]).toEqual([...Array(12).fill(0), 1, 1, 2, 3, 3, 4, 4]);
  expect(areaOf(scene.surfaces)).toBeCloseTo(108 + 1 + 0.5 + 1 + 3, 9);
  expect(scene.materials[1]).toMatchObject({
    thickness: 0.01,
    permittivity: { factor: 6.31 },
    validity: { preset: 'glass' },
  });
  expect(scene.materials[2]).toMatchObject({
    gamma: { mean: 0.3, sd: 0.1 },
    conductivity: { factor: 0.002, exponent: 0 },
  });
  expect(scene.materials[2].validity).toBeUndefined();
  expect(scene.transmitters[0]).toMatchObject({
    key: 'anchor',
    pattern: 'dipole',
    orientationDeg: [90, 0, 0],
  });
  expect(scene.receivers[0]).toMatchObject({ name: 'rx1', key: '5,3,1', pattern: { rows: 181 } });
  expect(scene.settings).toEqual({ model: 'physical', seed: 7 });
});

test.each(Object.entries(generatedFiles()).map(([path]) => path))(
  '%s is up to date: npm run generate',
  (path) => {
    expect(readFileSync(path, 'utf8').replaceAll('\r\n', '\n')).toBe(generatedFiles()[path]);
  },
);

test.each(Object.keys(EXAMPLES))('the example %s loads with no warning', async (name) => {
  expect((await loadScene(EXAMPLES[name])).warnings).toEqual([]);
});

test('no objects is free space', async () => {
  expect(await loadScene(sceneOf())).toMatchObject({
    materials: [],
    warnings: [],
    surfaces: { max: [0, 0, 0] },
  });
});

test('a moved antenna is keyed as one written at that position', async () => {
  const [receiver] = (await loadScene(sceneOf(box))).receivers;
  expect(antennaAt(receiver.position, antennaAt([0, 0, 0], receiver))).toEqual(receiver);
});

test('any star-shaped polygon keeps its area, however it is tilted (seed 1)', async () => {
  const radii = fc.array(fc.double({ min: 0.5, max: 5, noNaN: true }), { minLength: 3, maxLength: 20 });
  const property = fc.asyncProperty(
    radii,
    fc.double({ min: 0, max: 3, noNaN: true }),
    async (lengths, tilt) => {
      const step = (2 * Math.PI) / lengths.length;
      const flat = lengths.map((r, i) => [r * Math.cos(i * step), r * Math.sin(i * step)]);
      const { surfaces } = await loadScene(
        sceneOf(polygon(...flat.map(([x, y]) => [x, y * Math.cos(tilt), y * Math.sin(tilt)]))),
      );
      const wedges = lengths.map((r, i) => (r * lengths.at(i - 1) * Math.sin(step)) / 2);
      expect(areaOf(surfaces)).toBeCloseTo(
        wedges.reduce((a, b) => a + b),
        6,
      );
    },
  );
  await fc.assert(property, { seed: 1 });
});

test.each(Object.entries(SAVINGS))('a scene saved with %s reads like a clean one', (_, save) => {
  const scene = { name: 'Küche 厨房', ...sceneOf(box) };
  expect(parseScene(save(JSON.stringify(scene, null, 1)), 'a.json')).toEqual(scene);
});

describe('bad input names the place and the cause', () => {
  const many = (count, make) => Array.from({ length: count }, (_, i) => make(i));
  const spread = (count, z) => many(count, (i) => ({ position: [i, 0, z] }));

  test.each([
    ['', /a\.json: is empty/],
    ['{\n "objects": [}', /a\.json:2:14: not valid JSON at "}"/],
    ['{"objects": [', /where the file ends/],
    ['{"objects": [NaN]}', /1:14: .*finite number/],
    ['{"objects": [], "objects": []}', /1:17: "objects" is given twice/],
    ['['.repeat(100_000), /nested more than 50/],
    [`{"objects": [${'0,'.repeat(100_001)}`, /more items than the limit of 100,000/],
    ['[]', /must be an object/],
    ['{"__proto__": {}}', /__proto__: there is no such field/],
    [
      '{\n"objects": [{"type": "box",\n  "min": [0, 0, 1e999]}]}',
      /a\.json:3:17 objects\[0\]\.min\[2\]: must be a finite number/,
    ],
    [Buffer.from('{\n"name": "K\xfcche"}', 'latin1'), /a\.json:2: is not UTF-8/],
  ])('in the text, case %#', async (text, message) => {
    expect(await refusal(() => parseScene(text, 'a.json'))).toMatch(message);
  });

  test.each([
    [{ objects: [], transmitters: [], recievers: [] }, /^recievers: .*Did you mean "receivers"/],
    [{ ...sceneOf(), seed: 1 }, /belongs in "settings"/],
    [{ ...sceneOf(), version: 2 }, /newer Bridgewave/],
    [{ ...sceneOf(), settings: { maxOdrer: 2 } }, /^settings\.maxOdrer: .*"maxOrder"/],
    [
      { ...sceneOf(), materials: { a: { scattering: 2 } } },
      /^materials\.a\.scattering: must be at most 1, not 2/,
    ],
    [{ ...sceneOf(), materials: { a: { preset: 'glas' } } }, /Did you mean "glass"/],
    [sceneOf({ ...box, type: 'bx' }), /^objects\[0\]\.type: .*Did you mean "box"/],
    [sceneOf({ ...box, material: 'concret' }), /^objects\[0\]\.material: .*Did you mean "concrete"/],
    [sceneOf({ ...box, material: 'constructor' }), /neither a preset/],
    [sceneOf({ ...box, max: [6, 4] }), /max: must be the numbers \[x, y, z\]/],
    [sceneOf({ ...box, max: [6, 4, 0] }), /max: the box is flat: its z/],
    [sceneOf({ ...box, max: [6, -4, 3] }), /inside out: its y/],
    [sceneOf({ type: 'wall', from: [1, 1], to: [1, 1], bottom: 0, top: 3 }), /no length/],
    [sceneOf({ type: 'wall', from: [1, 1], to: [2, 1], bottom: 0 }), /top: is missing/],
    [sceneOf(polygon([0, 0, 0], [1, 0, 0], [1, 1, 0.1], [0, 1, 0])), /vertices: the polygon is bent/],
    [sceneOf(polygon([0, 0, 0], [1, 1, 0], [1, 0, 0], [0, 1, 0])), /crosses itself/],
    [sceneOf(polygon([0, 0, 0], [1, 1, 1], [2, 2, 2])), /on one line/],
    [
      { ...sceneOf(), receivers: ANTENNAS.transmitters },
      /^receivers\[0\]\.position: .*coincides with transmitter "tx1"/,
    ],
    [{ ...sceneOf(), receivers: [] }, /at least one/],
    [
      { ...sceneOf(), receivers: many(2, (i) => ({ name: 'a', position: [i, 0, 0] })) },
      /two receivers are named "a"/,
    ],
    [{ ...sceneOf(), transmitters: [{ position: [0, 0, 0], polarization: 'both' }] }, /must be V or H/],
    [{ ...sceneOf(), transmitters: [{ position: [0, 0, 0], pattern: 'gain.csv' }] }, /"file": "gain.csv"/],
    [sceneOf({ ...box, max: [200_000, 4, 3] }), /past the limit of 100,000 m/],
    [sceneOf({ ...box, min: [5e5, 0, 0], max: [5e5 + 6, 4, 3] }), /scene's own coordinates/],
    [{ ...sceneOf(), objects: Array(LIMITS.objects + 1) }, /100,001 objects are past the limit/],
    [{ objects: [], transmitters: spread(1001, 0), receivers: spread(1000, 1) }, /1,001,000 links/],
    [
      {
        ...sceneOf(...many(257, (i) => ({ ...box, material: `m${i}` }))),
        materials: Object.fromEntries(many(257, (i) => [`m${i}`, {}])),
      },
      /257 materials in use/,
    ],
  ])('in the scene, case %#', async (scene, message) => {
    expect(await refusal(() => loadScene(scene))).toMatch(message);
  });

  test('a copy of a parsed scene keeps its lines', async () => {
    const file = parseScene(
      JSON.stringify(sceneOf({ ...box, max: [6, 0, 3] })).replace('"max"', '\n "max"'),
      'a.json',
    );
    expect(await refusal(() => loadScene({ ...file }))).toMatch(/^a\.json:2:2 objects\[0\]\.max/);
  });
});
