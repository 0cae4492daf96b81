import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { loadScene } from '../../src/load/scene.ts';
import { CLUTTER_PRESETS } from '../../src/scene/clutter-presets.ts';
import { entriesOf, resolveLayers, stretched, thicknessOf } from '../../src/scene/layers.ts';
import { PRESET_NAMES, PRESETS, resolveMaterial } from '../../src/scene/materials.ts';
import { coefficients } from '../../validation/tracer/waves.ts';

const load = (objects, materials) =>
  loadScene({ materials, objects, transmitters: [], receivers: [] }, { antennasOptional: true });

const BOX = { type: 'clutter', min: [0, 0, 0], max: [2, 1, 3] };
const prism = (outline) => ({ type: 'clutter', preset: 'home', outline, bottom: 0, top: 2 });
const WALL = { type: 'wall', from: [0, 0], to: [1, 0], bottom: 0, top: 1, material: 'own' };

function decibelsOf(material, frequencyGhz, cosine = 1, isTm = false) {
  const { R, T } = coefficients(material, frequencyGhz, cosine, isTm);
  return [R, T].map((value) => 20 * Math.log10(Math.hypot(...value)));
}

describe('layers', () => {
  // |R| and |T| by the transfer matrices of ITU-R P.2040: head on, then TE and TM at 45°.
  test.each([
    ['stud_wall', ['plasterboard', 0.0125, 0.075], [-11.42, -1.71, -4.05, -4.2, -12.48, -1.65]],
    ['double_glazing', ['glass', 0.004, 0.016], [-0.67, -9.18, -0.25, -14.84, -1.88, -5.13]],
  ])(
    '%s, as a preset or written out, is the reference stack',
    async (preset, [skin, thickness, gap], expected) => {
      const layers = [
        { preset: skin, thickness },
        { preset: 'air', thickness: gap },
        { preset: skin, thickness },
      ];
      for (const own of [{ preset }, { layers }]) {
        const [material] = (await load([WALL], { own })).materials;
        const angles = [[1], [Math.SQRT1_2], [Math.SQRT1_2, true]];
        expect(angles.flatMap((angle) => decibelsOf(material, 6.4896, ...angle))).toEqual(
          expected.map((value) => expect.closeTo(value, 1)),
        );
        expect(material.thickness).toBeCloseTo(2 * thickness + gap, 9);
      }
    },
  );

  test('a film passes what its sheet resistance r allows, 2r/(2r + 377 Ω)', () =>
    expect(decibelsOf(resolveMaterial('steel_door'), 5)[1]).toBeCloseTo(20 * Math.log10(2.7 / 379.4), 1));

  test("a stack's thickness goes to its cavity", () =>
    expect(
      resolveMaterial('stud_wall', { thickness: 0.15 }).layers.map(({ thickness }) => thickness),
    ).toEqual([0.0125, expect.closeTo(0.125, 9), 0.0125]));

  test('any stack can be stretched, written out and read back', () => {
    const stacks = PRESET_NAMES.flatMap((name) => (PRESETS[name].layers ? [PRESETS[name].layers] : []));
    const holds = (layers, thickness) => {
      const wanted = stretched(layers, thickness);
      expect(thicknessOf(wanted)).toBeCloseTo(thickness, 9);
      expect(resolveLayers(entriesOf(wanted))).toEqual(
        wanted.map((layer) => ({ ...layer, thickness: expect.closeTo(layer.thickness, 8) })),
      );
    };
    fc.assert(fc.property(fc.constantFrom(...stacks), fc.double({ min: 1e-3, max: 2, noNaN: true }), holds), {
      seed: 1,
    });
  });

  test("a scene's own substance that shares a construction's name stays one slab", () => {
    const { layers, thickness, permittivity } = resolveMaterial('mirror', { conductivity: 12 });
    expect([layers, thickness, permittivity.factor]).toEqual([undefined, 0.2, 5.24]);
  });

  test.each([
    [{ layers: [{ preset: 'air' }] }, 'own.layers[0].thickness: is missing'],
    [{ layers: [{ preset: 'air', thickness: 0 }] }, 'own.layers[0].thickness: must be above 0'],
    [{ layers: [{ thickness: 1 }] }, 'own.layers[0]: does not say what it is made of'],
    [{ layers: [{ preset: 'glas', thickness: 1 }] }, 'Did you mean "glass"?'],
    [{ layers: [{ preset: 'air', thicknes: 1 }] }, 'Did you mean "thickness"?'],
    [{ layers: [] }, 'own.layers: must have at least 1'],
    [
      { layers: [{ preset: 'air', thickness: 1 }], thickness: 2 },
      'own.thickness: is 2, but the layers add up to 1 m',
    ],
    [{ layers: [{ preset: 'air', thickness: 1 }], conductivity: 2 }, 'own.conductivity: has no effect'],
    [{ preset: 'stud_wall', permittivity: 3 }, 'own.permittivity: stud_wall is a stack'],
  ])('%j is refused', (own, message) => expect(load([WALL], { own })).rejects.toThrow(message));
});

describe('clutter and people', () => {
  test('take their defaults, and add no surface', async () => {
    const { clutter, people, surfaces } = await load([
      { type: 'person', position: [1, 2], bottom: 3 },
      { ...BOX, preset: 'racks', albedo: 0.5 },
      prism([
        [0, 0],
        [1, 0],
        [0, 1],
        [0, 0],
      ]),
    ]);
    expect(people).toEqual([{ object: 0, position: [1, 2, 3], height: 1.75 }]);
    expect(clutter).toEqual([
      {
        object: 1,
        outline: [
          [0, 0],
          [2, 0],
          [2, 1],
          [0, 1],
        ],
        bottom: 0,
        top: 3,
        ...CLUTTER_PRESETS.racks,
        albedo: 0.5,
      },
      {
        object: 2,
        outline: [
          [1, 0],
          [0, 1],
          [0, 0],
        ],
        bottom: 0,
        top: 2,
        ...CLUTTER_PRESETS.home,
      },
    ]);
    expect(surfaces.material).toHaveLength(0);
  });

  test.each([
    [{ ...BOX, preset: 'home', albedo: 1.2 }, 'objects[0].albedo: must be at most 1, not 1.2'],
    [BOX, 'objects[0].preset: is missing. Give one of home, office, racks'],
    [{ ...BOX, preset: 'rack' }, 'Did you mean "racks"?'],
    [{ ...BOX, preset: 'home', max: [2, 0, 3] }, 'objects[0].max: the clutter has no volume: its y'],
    [{ ...BOX, preset: 'home', top: 2 }, 'objects[0].top: does not go with "min"'],
    [{ type: 'clutter', preset: 'home' }, 'objects[0].min: is missing'],
    [
      prism([
        [0, 0],
        [1, 1],
        [1, 0],
        [0, 1],
      ]),
      'objects[0].outline: the outline crosses itself',
    ],
    [
      prism([
        [0, 0],
        [1, 1],
        [2, 2],
      ]),
      'objects[0].outline: the polygon has no area',
    ],
    [
      {
        ...prism([
          [0, 0],
          [1, 1],
          [1, 0],
        ]),
        top: 0,
      },
      'objects[0].top: must be above "bottom"',
    ],
    [{ type: 'person', position: [1, 2], height: 175 }, 'objects[0].height: must be at most 3'],
    [{ type: 'person', position: [1, 2, 0] }, 'objects[0].position: must be the numbers [x, y]'],
  ])('%j is refused', (object, message) => expect(load([object])).rejects.toThrow(message));
});
