// The bounded model by brute force, straight from a scene file. It shares no geometry with the engine.
import { Random } from '../../src/math/random.ts';

const minus = (a, b) => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const along = (a, b, t) => [a[0] + t * b[0], a[1] + t * b[1], a[2] + t * b[2]];
export const gap = (a, b) => Math.sqrt(dot(minus(a, b), minus(a, b)));
export const lengthOf = (points) => points.slice(1).reduce((sum, point, i) => sum + gap(point, points[i]), 0);

const ON_PLANE = 1e-7;

function polygonsOf(object) {
  if (object.type === 'polygon') return [object.vertices];
  if (object.type === 'wall') {
    const { from, to, bottom, top } = object;
    return [
      [
        [...from, bottom],
        [...to, bottom],
        [...to, top],
        [...from, top],
      ],
    ];
  }
  const ends = [object.min, object.max];
  const square = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ];
  return [0, 1, 2].flatMap((axis) =>
    [0, 1].map((end) =>
      square.map((corner) => corner.toSpliced(axis, 0, end).map((which, k) => ends[which][k])),
    ),
  );
}

/** A scene's surfaces, in its order. They must be triangles or parallelograms. */
export function surfacesOf(scene) {
  const surfaces = scene.objects.flatMap((object, index) =>
    polygonsOf(object).map((vertices) => {
      const [first, second] = [minus(vertices[1], vertices[0]), minus(vertices.at(-1), vertices[0])];
      const product = cross(first, second);
      const size = Math.sqrt(dot(product, product));
      const normal = product.map((part) => part / size);
      const {
        capture = 1,
        transmittance = 0,
        gamma = { mean: 0.6, sd: 0.05 },
      } = scene.materials?.[object.material ?? 'concrete'] ?? {};
      const [perU, perV] = [cross(second, normal), cross(normal, first)].map((v) =>
        v.map((part) => part / size),
      );
      const isTriangle = vertices.length === 3;
      const area = isTriangle ? size / 2 : size;
      return {
        object: index,
        corner: vertices[0],
        first,
        second,
        normal,
        perU,
        perV,
        isTriangle,
        area,
        capture,
        transmittance,
        gamma,
      };
    }),
  );
  return surfaces.map((surface, index) => ({ ...surface, index }));
}

const heightOf = (surface, point) => dot(minus(point, surface.corner), surface.normal);

function holds(surface, point) {
  const offset = minus(point, surface.corner);
  if (Math.abs(dot(offset, surface.normal)) > ON_PLANE) return false;
  const [u, v] = [dot(offset, surface.perU), dot(offset, surface.perV)];
  return Math.min(u, v) >= -1e-6 && (surface.isTriangle ? u + v : Math.max(u, v)) <= 1 + 1e-6;
}

const topAt = (surfaces, point) => surfaces.findLast((surface) => holds(surface, point));

/** The surfaces that a valid path bounces on and passes through; or the rule that it breaks. */
export function checkPath(surfaces, points) {
  const bounces = points.slice(1, -1).map((point) => topAt(surfaces, point));
  for (const [j, surface] of bounces.entries()) {
    if (!surface) return { broken: 'a: off every surface' };
    const [before, after] = [heightOf(surface, points[j]), heightOf(surface, points[j + 2])];
    if (before * after <= 0 || Math.min(Math.abs(before), Math.abs(after)) < ON_PLANE)
      return { broken: 'a: sides' };
  }
  const passes = [];
  for (let hop = 0; hop + 1 < points.length; hop++) {
    for (const surface of surfaces) {
      const [before, after] = [heightOf(surface, points[hop]), heightOf(surface, points[hop + 1])];
      if (before * after > 0 || Math.min(Math.abs(before), Math.abs(after)) < ON_PLANE) continue;
      const point = along(points[hop], minus(points[hop + 1], points[hop]), before / (before - after));
      if (!holds(surface, point) || topAt(surfaces, point) !== surface) continue;
      if (surface.transmittance === 0) return { broken: 'b' };
      if (passes.some((pass) => pass.surface === surface && pass.side === before > 0)) return { broken: 'c' };
      passes.push({ surface, side: before > 0 });
    }
  }
  return { bounces, passes: passes.map(({ surface }) => surface) };
}

/** Picks bounce points by area, and gives each valid path with the density as its weight. */
export function* weightedPaths(scene, order, sigma, tries) {
  const surfaces = surfacesOf(scene);
  const random = new Random(order, tries);
  let area = 0;
  const sums = surfaces.map((surface) => (area += surface.area));
  for (let i = 0; i < tries; i++) {
    const points = [scene.transmitters[0].position];
    const picked = [];
    for (let j = 0; j < order; j++) {
      const target = area * random.uniform();
      const surface = surfaces[sums.findIndex((sum) => sum >= target)];
      let [u, v] = [random.uniform(), random.uniform()];
      if (surface.isTriangle && u + v > 1) [u, v] = [1 - u, 1 - v];
      picked.push(surface);
      points.push(along(along(surface.corner, surface.first, u), surface.second, v));
    }
    points.push(scene.receivers[0].position);
    const squares = points.slice(1).reduce((sum, point, j) => sum + gap(point, points[j]) ** 2, 0);
    const weight = picked.reduce(
      (product, { capture }) => product * capture,
      Math.exp(-squares / (2 * sigma ** 2)),
    );
    const { bounces } = checkPath(surfaces, points);
    // A covered part of a surface belongs to the one on top, so it counts only when that one was picked.
    if (bounces?.every((surface, j) => surface === picked[j])) yield { points, weight };
  }
}

/**
 * Pearson's statistic of drawn paths against weighted ones, over the cells that `cellOf` names, as a number of
 * standard deviations (Wilson and Hilferty). The weighted sample's own variance is allowed for.
 */
export function chiSquare(drawn, weighted, cellOf) {
  const cells = new Map();
  const cellAt = (points) => {
    const key = cellOf(points);
    return cells.get(key) ?? cells.set(key, { count: 0, weight: 0, squares: 0 }).get(key);
  };
  let total = 0;
  for (const { points, weight } of weighted) {
    const cell = cellAt(points);
    cell.weight += weight;
    cell.squares += weight ** 2;
    total += weight;
  }
  for (const { points } of drawn) cellAt(points).count++;
  const scale = drawn.length / total;
  const rest = { count: 0, weight: 0, squares: 0 };
  const large = [...cells.values()].filter((cell) => {
    if (cell.weight * scale >= 10 && cell.weight ** 2 >= 10 * cell.squares) return true;
    for (const key in rest) rest[key] += cell[key];
    return false;
  });
  if (rest.count > 0) large.push(rest);
  const statistic = large.reduce(
    (sum, { count, weight, squares }) =>
      sum + (count - weight * scale) ** 2 / (weight * scale + squares * scale ** 2),
    0,
  );
  const freedom = large.length - 1;
  return {
    cells: large.length,
    z: (Math.cbrt(statistic / freedom) - 1 + 2 / (9 * freedom)) / Math.sqrt(2 / (9 * freedom)),
  };
}
