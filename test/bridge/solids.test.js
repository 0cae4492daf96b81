import { describe, expect, test } from 'vitest';
import { magnitudeOf } from './checks.js';
import { lengthOf } from './reference.js';
import { inRoom, linkOf, meanOf, pathsOfOrder, wall } from './support.js';

const GAMMA = { mean: 0.5, sd: 0 };
const MATERIALS = { panel: { transmittance: 0.25, gamma: GAMMA }, concrete: { gamma: GAMMA } };
const solid = (from, to) => ({
  type: 'box',
  solid: true,
  min: [from, 0, 0],
  max: [to, 4, 3],
  material: 'panel',
});
const parted = (...walls) => inRoom(walls, { materials: MATERIALS });
const REJECTION = { sampler: 'rejection', sigma: 1.5, tolerance: 0.3, candidates: 9000 };

describe.each([
  ['one solid', {}, [solid(2.5, 3.5)]],
  ['one solid, by rejection', REJECTION, [solid(2.5, 3.5)]],
  ['two that touch', {}, [solid(2.5, 3), solid(3, 3.5)]],
  ['two that overlap', {}, [solid(2.5, 3.2), solid(2.8, 3.5)]],
])('a wall of %s', (_, settings, walls) => {
  test('is crossed once, and holds no bounce', async () => {
    const { paths } = await linkOf(parted(...walls), settings);
    expect(paths.length).toBeGreaterThan(100);
    let onFaces = 0;
    for (const path of paths) {
      const { points, order, interactions } = path;
      const xs = points.map(([x]) => x);
      expect(xs.filter((x) => x > 2.501 && x < 3.499)).toEqual([]);
      onFaces += xs.filter((x) => Math.abs(Math.abs(x - 3) - 0.5) < 1e-6).length;
      const crossings = xs.filter((x, j) => j > 0 && x > 3 !== xs[j - 1] > 3).length;
      expect(interactions.filter(({ type }) => type === 'transmission').length).toBe(crossings);
      // Relative to the direct path, which crosses once.
      const energy = 0.5 ** order * 0.25 ** (crossings - 1) * (lengthOf(points) / paths[0].lengthM) ** -2.5;
      expect(magnitudeOf(path) ** 2 / energy).toBeCloseTo(1, 4);
    }
    expect(onFaces).toBeGreaterThan(0);
  });
});

test('a thin solid gives the paths of a sheet', async () => {
  const [ofSolid, ofSheet] = await Promise.all(
    [solid(2.995, 3.005), wall([3, 0], [3, 4], 'panel')].map((each) => pathsOfOrder(parted(each), 2, 4000)),
  );
  const shareOnWall = (paths) =>
    meanOf(paths.map(({ points }) => Number(points.some(([x]) => Math.abs(x - 3) < 0.0051))));
  // Four standard errors of the differences.
  expect(Math.abs(shareOnWall(ofSolid) - shareOnWall(ofSheet))).toBeLessThan(4 * Math.sqrt(0.5 / 4000));
  const [solidM, sheetM] = [ofSolid, ofSheet].map((paths) => meanOf(paths.map(({ lengthM }) => lengthM)));
  expect(Math.abs(solidM - sheetM)).toBeLessThan(4 * 2 * Math.sqrt(2 / 4000));
});
