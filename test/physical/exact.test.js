import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { simulate } from '../../src/run/simulate.ts';
import { example, sceneOf } from '../support/scenes.js';
import { C, decibels, linkOf, polar, powerOf, slab, sum, times } from './reference.js';

const exactly = (scene, settings) => linkOf(scene, { samples: 0, frequencyGhz: 3.5, ...settings });
const freeSpace = (lengthM, frequencyGhz = 3.5) => C / frequencyGhz / (4 * Math.PI * lengthM);
const floor = (material) => ({
  type: 'polygon',
  vertices: [
    [-50, -50, 0],
    [50, -50, 0],
    [50, 50, 0],
    [-50, 50, 0],
  ],
  material,
});
const wallAt = (x, material) => ({
  type: 'wall',
  from: [x, -50],
  to: [x, 50],
  bottom: -50,
  top: 50,
  material,
});
const room = (material) => ({ type: 'box', min: [0, 0, 0], max: [6, 4, 3], material });
const smooth = (entry) => ({ materials: { m: { scattering: 0, ...entry } } });

function expectComplex(actual, expected, tolerance) {
  expect(Math.hypot(actual[0] - expected[0], actual[1] - expected[1])).toBeLessThanOrEqual(tolerance);
}
const relative = ({ amplitude, lengthM }, frequencyGhz) =>
  amplitude.map((part) => part / freeSpace(lengthM, frequencyGhz));

describe('closed forms', () => {
  test.each(['V', 'H'])('free space, %s', async (polarization) => {
    const scene = sceneOf([], { position: [0, 0, 1], polarization }, { position: [10, 0, 1], polarization });
    const link = await linkOf(scene, { frequencyGhz: 3.5 });
    expect(link.paths).toHaveLength(1);
    expectComplex(link.paths[0].amplitude, [6.816207e-4, 0], 2e-10);
    expect(link.paths[0].delayNs).toBeCloseTo(33.35641, 5);
    expect(link.pdp.power[0]).toBe(link.stats.totalPower);
    expect(link).toMatchObject({ lineOfSight: true, noiseDb: 0, shares: { direct: 1, mirror: 0, tail: 0 } });
  });

  test('brick at 45° and head on', async () => {
    const bounce = await exactly(
      sceneOf([floor('m')], [0, 0, 1], [2, 0, 1], smooth({ preset: 'brick', thickness: 0.05 })),
    );
    expectComplex(relative(bounce.paths[1]), [0.126757, 0.117042], 2e-6);
    const through = await exactly(
      sceneOf([wallAt(1, 'm')], [0, 0, 0], [2, 0, 0], smooth({ preset: 'brick', thickness: 0.03 })),
    );
    expectComplex(
      relative(through.paths[0]),
      times([-0.235978, 0.727723], polar(1, (2 * Math.PI * 0.03 * 3.5) / C)),
      2e-6,
    );
    expect(through).toMatchObject({ lineOfSight: false, paths: [{ kind: 'direct', order: 0 }] });
  });

  test('the two benchmark scenes have the exact paths of an independent tracer', async () => {
    for (const [name, count, powerDb] of [
      ['office', 110, -64.35],
      ['flat', 129, -68.82],
    ]) {
      const { paths } = await linkOf(example(name), { samples: 0 });
      expect(paths).toHaveLength(count);
      expect(Math.abs(decibels(sum(paths.map(powerOf))) - powerDb)).toBeLessThan(0.01);
    }
  });
});

test('R and T are the slab formulas for any material, angle and polarization', async () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const materials = fc.record({
    permittivity: between(1.1, 30),
    conductivity: between(0, 0.3),
    thickness: between(0.001, 0.1),
  });
  const property = fc.asyncProperty(
    materials,
    between(0.1, 20),
    between(1, 10),
    fc.boolean(),
    async (m, x, frequencyGhz, isV) => {
      const at = (position) => ({ position, polarization: isV ? 'V' : 'H' });
      const cosine = 2 / Math.hypot(x, 2);
      const { R, T } = slab(m, frequencyGhz, cosine, isV ? 'TM' : 'TE');
      const above = await exactly(sceneOf([floor('m')], at([0, 0, 1]), at([x, 0, 1]), smooth(m)), {
        frequencyGhz,
      });
      expectComplex(relative(above.paths[1], frequencyGhz), R, 1e-4);
      const below = await exactly(sceneOf([floor('m')], at([0, 0, 1]), at([x, 0, -1]), smooth(m)), {
        frequencyGhz,
      });
      const air = polar(1, (2 * Math.PI * m.thickness * cosine * frequencyGhz) / C);
      expectComplex(relative(below.paths[0], frequencyGhz), times(T, air), 1e-4);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

test('no thickness passes everything, even of metal, and a great thickness reflects r', async () => {
  const thin = await exactly(
    sceneOf([room('m')], [1, 1, 1], [9, 2, 2], smooth({ preset: 'metal', thickness: 0 })),
  );
  expect(thin.paths).toHaveLength(1);
  expectComplex(relative(thin.paths[0]), [1, 0], 1e-5);
  const material = { permittivity: 4, conductivity: 0.01, thickness: 100 };
  const thick = await exactly(sceneOf([wallAt(0, 'm')], [1, 0, 0], [2, 0, 0], smooth(material)));
  expectComplex(relative(thick.paths[1]), slab({ ...material, thickness: 1e4 }, 3.5, 1, 'TE').R, 1e-6);
  expect(relative(thick.paths[1])[0]).toBeCloseTo(-1 / 3, 3);
});

/** The path lengths in an empty box: its lattice of images, less those that coincide for an antenna on a wall. */
function boxLengths(size, tx, rx, maxOrder) {
  const perAxis = size.map((side, k) => {
    const offsets = new Map();
    for (let order = 0; order <= maxOrder; order++) {
      for (const n of new Set([order, -order])) {
        const image = n * side + (n % 2 === 0 ? tx[k] : side - tx[k]);
        const from = Math.min(image, rx[k]);
        const to = Math.max(image, rx[k]);
        const crossed = Array.from({ length: 21 }, (_, i) => (i - 10) * side).filter(
          (wall) => wall > from && wall < to,
        );
        if (crossed.length === order) offsets.set(n, [order, image - rx[k]]);
      }
    }
    return [...offsets.values()];
  });
  return perAxis[0]
    .flatMap(([a, x]) =>
      perAxis[1].flatMap(([b, y]) =>
        perAxis[2].flatMap(([c, z]) => (a + b + c <= maxOrder ? [Math.hypot(x, y, z)] : [])),
      ),
    )
    .sort((a, b) => a - b);
}

test('an empty box has 25 paths of up to two reflections', async () => {
  expect(
    (await exactly(sceneOf([room()], [1, 1.3, 1.1], [4.2, 2.9, 1.7]), { specularOrder: 2 })).paths,
  ).toHaveLength(25);
});

test('a box has each image once, with antennas on walls and in corners, and paths into edges', async () => {
  // Whole and half metres make exact ties common.
  const point = fc.tuple(...[12, 8, 6].map((max) => fc.integer({ min: 0, max }).map((halves) => halves / 2)));
  const property = fc.asyncProperty(point, point, async (tx, rx) => {
    fc.pre(tx.some((value, k) => value !== rx[k]));
    const { paths } = await exactly(sceneOf([room('metal')], tx, { position: rx, polarization: 'both' }));
    const expected = boxLengths([6, 4, 3], tx, rx, 3);
    expect(paths).toHaveLength(expected.length);
    paths.forEach((path, i) => expect(path.lengthM).toBeCloseTo(expected[i], 9));
  });
  await fc.assert(property, { seed: 2, numRuns: 300 });
});

test('no path slips under a metal partition by bouncing exactly at its foot', async () => {
  const partition = { type: 'wall', from: [3, 0], to: [3, 4], bottom: 0, top: 3, material: 'metal' };
  const { links, warnings } = await simulate(sceneOf([room(), partition], [1, 2, 1], [5, 2, 1]), {
    model: 'physical',
    samples: 50_000,
  });
  expect(links[0]).toMatchObject({ paths: [], pathGainDb: null, noiseDb: null, stats: { totalPower: null } });
  expect(warnings.join()).toMatch(/Nothing reaches "rx" from "tx"/);
});

test("a path that just touches a wall's edge passes through it, and one through a box's edge passes once", async () => {
  const passes = async (object, tx, rx) =>
    (await exactly(sceneOf([object], tx, rx))).paths[0].interactions.length;
  for (const side of [-1, 1]) {
    expect(
      await passes({ type: 'wall', from: [1, 0], to: [1, side], bottom: 0, top: 2 }, [0, 0, 1], [2, 0, 1]),
    ).toBe(1);
    expect(await passes(room(), [3, 2, 1], [3 + 6 * side, 6, 1])).toBe(1);
  }
});

test('a door set into a wall takes its place, and is passed once', async () => {
  const door = { type: 'wall', from: [1, -1], to: [1, 1], bottom: -1, top: 1, material: 'wood' };
  const both = await exactly(sceneOf([wallAt(1, 'metal'), door], [0, 0, 0], [2, 0, 0]));
  const alone = await exactly(sceneOf([door], [0, 0, 0], [2, 0, 0]));
  expect(both.paths[0].amplitude).toEqual(alone.paths[0].amplitude);
  expect(both.paths[0].interactions).toEqual([
    { type: 'transmission', point: [1, 0, 0], object: 1, material: 'wood' },
  ]);
});

test('swapping the antennas leaves the exact paths the same', async () => {
  const antenna = fc.record({
    position: fc.tuple(
      ...[
        [1, 21],
        [1, 15],
        [1, 5],
      ].map(([min, max]) => fc.integer({ min, max }).map((n) => n / 2)),
    ),
    polarization: fc.constantFrom('V', 'H'),
    pattern: fc.constantFrom('isotropic', 'dipole'),
    orientationDeg: fc.tuple(
      fc.integer({ min: 1, max: 80 }),
      fc.integer({ min: 1, max: 80 }),
      fc.constant(10),
    ),
  });
  const { objects, materials } = example('flat');
  const property = fc.asyncProperty(antenna, antenna, async (a, b) => {
    fc.pre(a.position.some((value, k) => value !== b.position[k]));
    const there = (await exactly(sceneOf(objects, a, b, { materials }))).paths;
    const back = (await exactly(sceneOf(objects, b, a, { materials }))).paths;
    expect(back).toHaveLength(there.length);
    const apart = (p, q) =>
      sum(p.points.flat().map((value, i) => Math.abs(value - q.points.toReversed().flat()[i])));
    for (const path of there) {
      const twin = back.find(
        (other) => Math.abs(other.lengthM - path.lengthM) < 1e-9 && apart(path, other) < 1e-6,
      );
      expectComplex(twin.amplitude, path.amplitude, 2e-5 * freeSpace(path.lengthM));
    }
  });
  await fc.assert(property, { seed: 3, numRuns: 25 });
});

test('rays find the paths of a scene with too many planes to try every chain', async () => {
  // Boards outside the metal room add no paths, and are larger than its walls, which are left to the rays.
  const boards = Array.from({ length: 1600 }, (_, i) => ({
    type: 'wall',
    from: [8 + i / 100, 0],
    to: [8 + i / 100, 9],
    bottom: 0,
    top: 9,
    material: 'wood',
  }));
  const [tx, rx] = [
    [1, 1.3, 1.1],
    [4.2, 2.9, 1.7],
  ];
  const { links, warnings } = await simulate(sceneOf([room('metal'), ...boards], tx, rx), {
    model: 'physical',
    diffraction: 'off',
    samples: 0,
  });
  expect(links[0].paths.map((path) => path.lengthM)).toEqual(
    boxLengths([6, 4, 3], tx, rx, 3).map((length) => expect.closeTo(length, 9)),
  );
  expect(warnings.join()).toMatch(/too many planes, 1606/);
});

describe('antennas', () => {
  const gainDb = async (tx, position, options) => {
    const scene = sceneOf([], { position: [0, 0, 0], ...tx }, { position, polarization: 'both' });
    const link = await linkOf(scene, { frequencyGhz: 3.5 }, options);
    return link.pathGainDb - decibels(freeSpace(Math.hypot(...position)) ** 2);
  };

  test.each([90, 60, 31, 5])(
    'a half-wave dipole at %i° from its axis, upright and laid along x',
    async (degrees) => {
      const [cosine, sine] = polar(1, (degrees * Math.PI) / 180);
      const expected = decibels(1.6409 * (Math.cos((Math.PI / 2) * cosine) / sine) ** 2);
      expect(await gainDb({ pattern: 'dipole' }, [sine, 0, cosine])).toBeCloseTo(expected, 2);
      expect(await gainDb({ pattern: 'dipole', orientationDeg: [0, 90, 0] }, [cosine, sine, 0])).toBeCloseTo(
        expected,
        2,
      );
    },
  );

  test('a gain table turns with its antenna', async () => {
    const rows = [0, 90, 180].flatMap((theta) =>
      [0, 90, 180, 270].map((phi) => `${theta},${phi},${theta === 90 ? 6 - phi / 30 : 0}`),
    );
    const options = {
      readFile: async () => new TextEncoder().encode(['theta,phi,gain_dbi', ...rows].join('\n')),
    };
    const pattern = { file: 'gain.csv' };
    expect(await gainDb({ pattern }, [3, 0, 0], options)).toBeCloseTo(6, 2);
    expect(await gainDb({ pattern }, [0, 3, 0], options)).toBeCloseTo(3, 2);
    expect(await gainDb({ pattern, orientationDeg: [90, 0, 0] }, [3, 0, 0], options)).toBeCloseTo(-3, 2);
  });

  test('a roll couples V to H as the sine of its angle', async () => {
    const scene = sceneOf(
      [],
      { position: [0, 0, 0], orientationDeg: [0, 0, 30] },
      { position: [5, 0, 0], polarization: 'both' },
    );
    const [path] = (await exactly(scene)).paths;
    expect(Math.hypot(...path.amplitudeH) / freeSpace(5)).toBeCloseTo(0.5, 6);
    expect((await exactly(sceneOf([], [0, 0, 0], { position: [5, 1, 2], polarization: 'H' }))).paths).toEqual(
      [],
    );
  });

  test('paths carry their angles', async () => {
    const [, bounce] = (await exactly(sceneOf([floor()], [0, 0, 1], [0, 2, 1]))).paths;
    expect(bounce.departure).toEqual({
      azimuthDeg: expect.closeTo(90, 9),
      elevationDeg: expect.closeTo(-45, 9),
    });
    expect(bounce.arrival).toEqual({
      azimuthDeg: expect.closeTo(-90, 9),
      elevationDeg: expect.closeTo(-45, 9),
    });
  });
});

describe('with a pulse', () => {
  test('20 cm of concrete delays the first peak by 0.86 ns', async () => {
    const peakNs = async (objects) => {
      const settings = { pulse: 'rrc', binNs: 0.02, maxDelayNs: 20, samples: 2000 };
      const { pdp } = await linkOf(sceneOf(objects, [0, 0, 0], [5, 0, 0]), settings);
      return pdp.startNs + (pdp.power.indexOf(Math.max(...pdp.power)) + 0.5) * pdp.stepNs;
    };
    expect(Math.abs((await peakNs([wallAt(2, 'concrete')])) - (await peakNs([])) - 0.86)).toBeLessThan(0.1);
  });

  test.each(['rrc', 'gaussian2'])(
    'the response across the band of %s equals single-frequency runs',
    async (pulse) => {
      const scene = { ...example('flat'), receivers: [{ name: 'rx', position: [6.7, 6.9, 1] }] };
      const { frequencyResponse: response } = await linkOf(scene, { pulse, samples: 0 });
      for (const share of [0.1, 0.35, 0.5, 0.99]) {
        const k = Math.floor(share * response.real.length);
        const frequencyGhz = response.startGhz + k * response.stepGhz;
        const { paths, referenceNs } = await exactly(scene, { frequencyGhz });
        const terms = paths.map((path) =>
          times(path.amplitude, polar(1, -2 * Math.PI * frequencyGhz * (path.delayNs - referenceNs))),
        );
        const expected = [0, 1].map((part) => sum(terms.map((term) => term[part])));
        expectComplex(
          [response.real[k], response.imaginary[k]],
          expected,
          1e-4 * Math.sqrt(sum(paths.map(powerOf))),
        );
      }
    },
  );
});

test("a frequency outside a preset's range gets a warning", async () => {
  const warningsAt = async (frequencyGhz) =>
    (
      await simulate(sceneOf([floor('brick')], [0, 0, 1], [2, 0, 1]), {
        model: 'physical',
        backend: 'cpu',
        samples: 0,
        frequencyGhz,
      })
    ).warnings;
  expect(await warningsAt(6)).toEqual([]);
  expect((await warningsAt(60)).join()).toMatch(/outside the range of brick \(1 to 40 GHz\)/);
});

test('antennas less than a wavelength apart get a warning', async () => {
  const { warnings } = await simulate(sceneOf([], [0, 0, 0], [0.01, 0, 0]), {
    model: 'physical',
    backend: 'cpu',
  });
  expect(warnings).toEqual([expect.stringMatching(/less than a wavelength/)]);
});

test('free space needs no order and no rays', async () => {
  const link = await exactly(sceneOf([], [0, 0, 1], [4, 0, 1]), { maxOrder: 0, channel: 5 });
  expect([link.paths.length, link.converged]).toEqual([1, true]);
});
