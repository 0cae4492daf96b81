// Layouts that an engineer would draw with no knowledge of the walls.
import type { Vec3 } from '../../src/math/vector.ts';
import { addRange, INFORMATION_FLOATS, leastVariance } from '../../src/planner/dilution.ts';
import type { Floor } from '../../src/planner/floor.ts';

/** Each anchor in the middle of its tile, with as many rows as make the tiles squarest. */
export function grid([left, bottom, right, top]: Floor['bounds'], count: number, z: number): Vec3[] {
  const rows = Math.max(2, Math.round(Math.sqrt((count * (top - bottom)) / (right - left))));
  return Array.from({ length: rows }, (_, row) => {
    const length = Math.round((count * (row + 1)) / rows) - Math.round((count * row) / rows);
    const y = bottom + ((row + 0.5) * (top - bottom)) / rows;
    return Array.from({ length }, (_, i): Vec3 => [left + ((i + 0.5) * (right - left)) / length, y, z]);
  }).flat();
}

/** At even steps round the outer wall, from a corner. */
export function perimeter([left, bottom, right, top]: Floor['bounds'], count: number, z: number): Vec3[] {
  const [width, depth] = [right - left, top - bottom];
  return Array.from({ length: count }, (_, i): Vec3 => {
    const walked = (2 * (width + depth) * i) / count;
    const along = (from: number, length: number) => Math.min(length, Math.max(0, walked - from));
    return [
      left + along(0, width) - along(width + depth, width),
      bottom + along(width, depth) - along(2 * width + depth, depth),
      z,
    ];
  });
}

/** Moves each anchor in turn to the spot that gives the least mean dilution of precision, until none moves. */
export function leastDilution(floor: Floor, spots: Vec3[], count: number): Vec3[] {
  const informationOf = (anchors: Vec3[]) =>
    Array.from(floor.x, (x, i) => {
      const sums = new Float64Array(INFORMATION_FLOATS);
      for (const anchor of anchors) addRange(sums, 0, anchor, [x, floor.y[i], floor.grid.corner[2]], 1);
      return sums;
    });
  const own = spots.map((spot) => informationOf([spot]));
  const both = new Float64Array(INFORMATION_FLOATS);
  const layout = spots.slice(0, count);
  for (let i = 0, unmoved = 0; unmoved < count; i = (i + 1) % count) {
    const others = layout.toSpliced(i, 1);
    const rest = informationOf(others);
    const totals = own.map((added, spot) =>
      others.includes(spots[spot])
        ? Infinity
        : rest.reduce((total, sums, cell) => {
            for (let k = 0; k < 3; k++) both[k] = sums[k] + added[cell][k];
            return total + Math.sqrt(leastVariance(both, false));
          }, 0),
    );
    const best = spots[totals.indexOf(Math.min(...totals))];
    unmoved = best === layout[i] ? unmoved + 1 : 0;
    layout[i] = best;
  }
  return layout;
}
