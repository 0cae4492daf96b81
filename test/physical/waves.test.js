import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { simulate } from '../../src/run/simulate.ts';
import { example, sceneOf } from '../support/scenes.js';
import { C, decibels, linkOf, polar, powerOf, sum, times } from './reference.js';

const GHZ = 6.4896;
const freeSpace = (lengthM) => C / GHZ / (4 * Math.PI * lengthM);
const exactly = (scene, settings) => linkOf(scene, { diffraction: 'on', samples: 0, ...settings });
const smooth = (preset, more) => ({ materials: { m: { preset, scattering: 0, ...more } } });
const at = (radius, degrees, z = 0) => [...polar(radius, (degrees * Math.PI) / 180), z];
const between = (min, max) => fc.double({ min, max, noNaN: true });
const fieldOf = (paths, port = 'amplitude') => {
  const terms = paths.map((path) => times(path[port], polar(1, -2 * Math.PI * GHZ * path.delayNs)));
  return [0, 1].map((part) => sum(terms.map((term) => term[part])));
};
const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

const screen = (to) => ({ type: 'wall', from: [0, 0], to, bottom: -40, top: 40, material: 'm' });
const WEDGES = {
  'a half-plane': [screen([40, 0])],
  'a right angle': [screen([40, 0]), screen([0, -40])],
};
const byAxis = ({ kind, points }) =>
  kind === 'diffracted' && points.length === 3 && Math.hypot(...points[1]) < 1e-3;

// Kouyoumjian and Pathak's coefficient. In the shadow, the exact series of Bessel functions agrees within 0.02 dB.
test.each([
  ['a half-plane', 'V', [-90.0, -73.3, -74.51, -82.74, -90.0, -101.42, -113.44]],
  ['a half-plane', 'H', [-84.89, -74.56, -73.34, -79.99, -84.89, -90.02, -91.73]],
  ['a right angle', 'V', [-90.27, -73.04, -74.88, -84.08, -95.86]],
  ['a right angle', 'H', [-85.94, -75.24, -72.69, -78.4, -81.57]],
])('a conductor diffracts as %s should, %s', async (wedge, polarization, levels) => {
  for (const [i, level] of levels.entries()) {
    const ends = [at(3, 50), at(2, [100, 225, 235, 245, 260, 300, 340][i])].map((position) => ({
      position,
      polarization,
    }));
    const paths = (await exactly(sceneOf(WEDGES[wedge], ...ends, smooth('metal')))).paths.filter(byAxis);
    expect(paths).toMatchObject([
      { order: 0, lengthM: expect.closeTo(5, 5), interactions: [{ type: 'diffraction' }] },
    ]);
    expect(Math.abs(decibels(powerOf(paths[0])) - level)).toBeLessThan(0.1);
  }
});

const block = (depth) => ({
  type: 'box',
  min: [0, -depth, -40],
  max: [40, 0, 40],
  material: 'm',
  solid: true,
});
const EDGES = fc.record({
  objects: fc.constantFrom(...Object.values(WEDGES), [block(40)]),
  preset: fc.constantFrom('metal', 'concrete', 'plasterboard'),
  scattering: fc.constantFrom(0, 0.4),
  polarization: fc.constantFrom('V', 'H'),
  source: between(10, 80),
  radii: fc.tuple(between(1, 5), between(1, 5)),
  rise: between(-2, 2),
});

test('the field is continuous across the boundaries of the shadow and of the reflection', async () => {
  const property = fc.asyncProperty(EDGES, fc.boolean(), async (edge, isShadow) => {
    const { objects, preset, scattering, polarization, source, radii, rise } = edge;
    const boundary = isShadow ? 180 + source : 180 - source;
    const [before, after] = await Promise.all(
      [-0.005, 0.005].map((step) => {
        const ends = [
          { position: at(radii[0], source), polarization },
          { position: at(radii[1], boundary + step, rise), polarization: 'both' },
        ];
        return exactly(sceneOf(objects, ...ends, smooth(preset, { scattering })));
      }),
    );
    for (const port of ['amplitude', 'amplitudeH']) {
      const jump = apart(fieldOf(before.paths, port), fieldOf(after.paths, port));
      expect(jump / freeSpace(before.distanceM)).toBeLessThan(0.05);
    }
    expect(Math.abs(before.pathGainDb - after.pathGainDb)).toBeLessThan(0.3);
  });
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

async function expectReciprocal(objects, a, b, rest) {
  const [there, back] = await Promise.all([
    exactly(sceneOf(objects, a, b, rest)),
    exactly(sceneOf(objects, b, a, rest)),
  ]);
  expect(apart(fieldOf(there.paths), fieldOf(back.paths)) / freeSpace(there.distanceM)).toBeLessThan(2e-3);
  return there.paths;
}

test('diffracted paths are reciprocal at one edge', async () => {
  const property = fc.asyncProperty(EDGES, between(95, 265), async (edge, observer) => {
    const { objects, preset, polarization, source, radii, rise } = edge;
    const a = { position: at(radii[0], source), polarization, orientationDeg: [0, 25, 0] };
    await expectReciprocal(objects, a, { position: at(radii[1], observer, rise) }, smooth(preset));
  });
  await fc.assert(property, { seed: 2, numRuns: 30 });
});

test('and in a furnished room, where some reflect too and some take two edges', async () => {
  const { objects, materials } = example('office');
  const paths = await expectReciprocal(objects, [1.13, 1.27, 2.03], [10.41, 6.17, 0.93], { materials });
  const shapes = new Set(
    paths.map(({ interactions }) =>
      interactions.flatMap(({ type }) => (type === 'transmission' ? [] : type[0])).join(''),
    ),
  );
  for (const shape of ['d', 'dd', 'rd', 'dr']) expect(shapes).toContain(shape);
});

test('cutting a wall into pieces adds no edge, and neither does a wall that closes it', async () => {
  const wall = (from, to, bottom, top) => ({
    type: 'wall',
    from: [from, 0],
    to: [to, 0],
    bottom,
    top,
    material: 'm',
  });
  const run = async (objects) =>
    (await exactly(sceneOf(objects, [1, 2, 1], [2.5, -2, 1.4], smooth('brick')))).paths;
  const whole = await run([wall(0, 4, 0, 3)]);
  expect(whole.filter(({ kind }) => kind === 'diffracted')).toHaveLength(4);
  const property = fc.asyncProperty(between(0.3, 3.7), between(0.3, 2.7), async (x, z) => {
    const pieces = await run([wall(0, x, 0, 3), wall(4, x, 0, z), wall(x, 4, z, 3)]);
    expect(pieces.map(({ lengthM }) => lengthM)).toEqual(
      whole.map(({ lengthM }) => expect.closeTo(lengthM, 5)),
    );
  });
  await fc.assert(property, { seed: 3, numRuns: 10 });
  const closed = await run([
    { type: 'box', min: [0, -3, 0], max: [4, 3, 3], material: 'm' },
    wall(0, 4, 0, 3),
  ]);
  expect(closed.filter(({ kind }) => kind === 'diffracted')).toEqual([]);
});

test.each(['V', 'H'])("the shadow behind a thick wall's end is not empty, %s", async (polarization) => {
  const ends = [
    [1, 2, 0],
    [1, -2.3, 0],
  ].map((position) => ({ position, polarization }));
  const level = async (objects) => {
    const { paths } = await exactly(sceneOf(objects, ...ends, smooth('metal')));
    return decibels(sum(paths.filter(({ lengthM }) => lengthM < 6).map(powerOf)));
  };
  // Two edges in a row shadow more than one, and the more so the further apart they are.
  const [thin, thick, thicker] = [
    await level([screen([40, 0])]),
    await level([block(0.1)]),
    await level([block(0.6)]),
  ];
  expect([thin > thick, thick > thicker, Number.isFinite(thicker)]).toEqual([true, true, true]);
});

// A product of Fresnel integrals, relative to an endless plane. That takes angles for small, which at 2 m they are not.
test.each([
  [0.05, -28.9],
  [0.1, -16.8],
  [0.2, -4.9],
  [0.4, 4.7],
  [0.8, 0.8],
  [2, 0.8],
])('a square plate of %f m echoes as physical optics says', async (side, level) => {
  const plate = {
    type: 'wall',
    from: [0, -side / 2],
    to: [0, side / 2],
    bottom: -side / 2,
    top: side / 2,
    material: 'm',
  };
  const { paths } = await exactly(sceneOf([plate], [3, -0.005, 0], [3, 0.005, 0], smooth('metal')));
  const echo = Math.hypot(...fieldOf(paths.filter(({ kind }) => kind !== 'direct')));
  expect(Math.abs(2 * decibels(echo / freeSpace(6)) - level)).toBeLessThan(side < 2 ? 0.6 : 2);
});

function cylinder(radius, faces) {
  const corner = (i) => polar(radius, (2 * Math.PI * i) / faces);
  return Array.from({ length: faces }, (_, i) => ({
    type: 'wall',
    from: corner(i),
    to: corner(i + 1),
    bottom: -3,
    top: 3,
    material: 'm',
  }));
}

test.each([16, 64, 1024])('a cylinder of %i faces returns a/(a + d) of what a plane would', async (faces) => {
  const receivers = [];
  for (const degrees of [3, 10, 17]) {
    const scene = sceneOf(
      cylinder(0.3, faces),
      at(2.3, degrees, 0.05),
      at(2.3, degrees, -0.05),
      smooth('metal'),
    );
    const { pdp } = await exactly(scene, { samples: 60_000, binNs: 5, maxDelayNs: 20 });
    receivers.push(sum(pdp.power.slice(1)));
  }
  expect(Math.abs(decibels(sum(receivers) / 3 / freeSpace(4) ** 2 / (0.3 / 2.3)))).toBeLessThan(1.5);
});

test('a round column casts a shadow, and waves creep round it', async () => {
  const link = await exactly(sceneOf(cylinder(0.3, 32), [-2, 0, 0], [2, 0, 0], smooth('metal')));
  expect(link.lineOfSight).toBe(false);
  expect(link.pathGainDb - 2 * decibels(freeSpace(4))).toSatisfy((loss) => loss < -12 && loss > -35);
});

describe('a stack of layers', () => {
  const board = { preset: 'plasterboard', thickness: 0.0125 };
  const pane = { preset: 'glass', thickness: 0.004 };
  const air = (thickness) => ({ preset: 'air', thickness });
  // By the transfer-matrix method: |R| and |T| in dB, head on, and at 45° for TE and TM.
  test.each([
    [
      [board, air(0.075), board],
      [-11.42, -1.71, -4.05, -4.2, -12.48, -1.65],
    ],
    [
      [pane, air(0.016), pane],
      [-0.67, -9.18, -0.25, -14.84, -1.88, -5.13],
    ],
  ])('reflects and passes as its matrices say', async (layers, levels) => {
    const wall = { type: 'wall', from: [0, -50], to: [0, 50], bottom: -50, top: 50, material: 'm' };
    const found = [];
    for (const [y, polarization] of [
      [0, 'V'],
      [3, 'V'],
      [3, 'H'],
    ]) {
      for (const side of [1, -1]) {
        const ends = [
          [1, 0, 0],
          [2 * side, y, 0],
        ].map((position) => ({ position, polarization }));
        const { paths } = await linkOf(
          sceneOf([wall], ...ends, { materials: { m: { layers, scattering: 0 } } }),
          { samples: 0 },
        );
        found.push(decibels(powerOf(paths.at(-1)) / freeSpace(paths.at(-1).lengthM) ** 2));
      }
    }
    found.forEach((level, i) => expect(Math.abs(level - levels[i])).toBeLessThan(0.02));
  });

  test('is passed alike from either side, and mirrors by its near face', async () => {
    const layers = [
      { preset: 'brick', thickness: 0.1 },
      { preset: 'metal', thickness: 0.001 },
    ];
    const wall = { type: 'wall', from: [0, -50], to: [0, 50], bottom: -50, top: 50, material: 'm' };
    const echo = async (side) => {
      const scene = sceneOf([wall], [side, 0, 0], [2 * side, 0, 0], {
        materials: { m: { layers, scattering: 0 } },
      });
      return powerOf((await linkOf(scene, { samples: 0 })).paths[1]) / freeSpace(3) ** 2;
    };
    const echoes = [await echo(1), await echo(-1)].sort();
    expect([echoes[0] < 0.6, echoes[1] > 0.999]).toEqual([true, true]);
  });
});

test.each([1, 5, 9])(
  'a person in a 4 m link takes 8 to 25 dB from the first path, and adds little range, on channel %i',
  async (channel) => {
    const run = async (objects) =>
      (
        await simulate(sceneOf(objects, [0, 0, 1.2], [4, 0, 1.2]), {
          model: 'physical',
          backend: 'cpu',
          channel,
          samples: 4000,
          realizations: 21,
        })
      ).links[0];
    const clear = await run([]);
    for (const x of [1, 2]) {
      const { ranging, lineOfSight } = await run([{ type: 'person', position: [x, 0], height: 1.75 }]);
      expect(clear.ranging.firstPathDbm - ranging.firstPathDbm).toSatisfy((loss) => loss > 8 && loss < 25);
      expect([lineOfSight, Math.abs(ranging.errorM) < 0.15]).toEqual([false, true]);
    }
    const beside = await run([{ type: 'person', position: [2, 1.5], height: 1.75 }]);
    expect([
      beside.lineOfSight,
      Math.abs(beside.ranging.firstPathDbm - clear.ranging.firstPathDbm) < 0.5,
    ]).toEqual([true, true]);
  },
);
