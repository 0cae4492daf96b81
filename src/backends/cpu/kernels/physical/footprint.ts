// The part of a map that a chain of planes can light: where its beam, through the planes' bounding rectangles,
// cuts the grid. It is a convex polygon, and lets a map try each chain on few of its cells.
import { planeBoxes, skin } from '../geometry';
import { firstCell, grid } from './cells';
import { imageAt, loadChain, planeAt } from './chain';
import { addScaled, at, heightOver, inner, mirrorVector, normalAt, setPoint } from './points';

/** A rectangle gains at most one corner from each cut. */
const MOST_CORNERS = 96;
const POLYGONS = memory.data(2 * 16 * MOST_CORNERS, 16);
const SIDE = memory.data(24, 8);

let corners: usize = POLYGONS;
let count = 0;

/** Keeps the part of the polygon where SIDE · (p - apex) ≥ least. */
function cut(apex: usize, least: f64): void {
  const a = at(SIDE, 0);
  const b = at(SIDE, 1);
  const c = a * grid.x + b * grid.y + at(SIDE, 2) * grid.z - inner(SIDE, apex) - least;
  const out = corners == POLYGONS ? POLYGONS + 16 * MOST_CORNERS : POLYGONS;
  let kept = out;
  let last = v128.load(corners + 16 * (count - 1));
  let lastSide = a * f64x2.extract_lane(last, 0) + b * f64x2.extract_lane(last, 1) + c;
  for (let i = 0; i < count; i++) {
    const corner = v128.load(corners + 16 * i);
    const side = a * f64x2.extract_lane(corner, 0) + b * f64x2.extract_lane(corner, 1) + c;
    if (side < 0 != lastSide < 0) {
      const fraction = f64x2.splat(lastSide / (lastSide - side));
      v128.store(kept, f64x2.add(last, f64x2.mul(f64x2.sub(corner, last), fraction)));
      kept += 16;
    }
    if (side >= 0) {
      v128.store(kept, corner);
      kept += 16;
    }
    last = corner;
    lastSide = side;
  }
  corners = out;
  count = (<i32>(kept - out)) >> 4;
}

/** Cuts by a side of the beam as it is at reflection `level`, once the later mirrors have turned it. */
function cutUnfolded(level: i32, order: i32, least: f64): void {
  for (let later = level + 1; later <= order; later++) mirrorVector(SIDE, planeAt(later));
  cut(imageAt(order), least);
}

/** Finds the footprint of the chain's first `order` planes, and tells whether there is one. */
export function reachesGrid(order: i32): bool {
  const width = (grid.columns - 0.5) * grid.step;
  const depth = (grid.rows - 0.5) * grid.step;
  const edge = -0.5 * grid.step;
  corners = POLYGONS;
  count = 4;
  v128.store(corners, f64x2(edge, edge));
  v128.store(corners, f64x2(width, edge), 16);
  v128.store(corners, f64x2(width, depth), 32);
  v128.store(corners, f64x2(edge, depth), 48);
  for (let level = order; level > 0 && count > 0; level--) {
    const plane = planeAt(level);
    const normal = normalAt(plane);
    const height = heightOver(plane, imageAt(level));
    setPoint(SIDE, 0, 0, 0);
    addScaled(SIDE, SIDE, normal, -copysign(1, height));
    cutUnfolded(level, order, abs(height) - skin);
    // A ray from the image along w meets the plane at image - w·height/(normal·w), which has to be in its box.
    const size = max(max(abs(at(normal, 0)), abs(at(normal, 1))), abs(at(normal, 2)));
    for (let face: usize = 0, skipped = false; face < 6 && count > 0; face++) {
      const axis = face >> 1;
      if (!skipped && abs(at(normal, axis)) == size) {
        skipped = (face & 1) == 1;
        continue;
      }
      const sign: f64 = face & 1 ? -1 : 1;
      const bound = <f64>load<f32>(planeBoxes + ((<usize>plane) << 5) + 16 * (face & 1) + 4 * axis);
      setPoint(SIDE, 0, 0, 0);
      store<f64>(SIDE + 8 * axis, sign);
      addScaled(SIDE, SIDE, normal, (sign * (bound - at(imageAt(level), axis))) / height);
      cutUnfolded(level, order, 0);
    }
  }
  return count > 0;
}

/** Writes the footprint's first column in a row, and the one past its last. */
function spanRow(row: i32, out: usize): void {
  const y = row * grid.step;
  let low: f64 = Infinity;
  let high: f64 = -Infinity;
  for (let i = 0, last = corners + 16 * (count - 1); i < count; last = corners + 16 * i++) {
    const corner = corners + 16 * i;
    if (at(corner, 1) < y == at(last, 1) < y) continue;
    const x =
      at(last, 0) + ((at(corner, 0) - at(last, 0)) * (y - at(last, 1))) / (at(corner, 1) - at(last, 1));
    low = min(low, x);
    high = max(high, x);
  }
  store<i32>(out, firstCell(low, grid.columns));
  store<i32>(out, firstCell(high, grid.columns), 4);
}

/** Whether a listed chain may light the grid. If so, writes two integers a row: the columns that it may light. */
export function spanRows(listed: usize, spans: usize): bool {
  if (!reachesGrid(loadChain(listed))) return false;
  for (let row = 0; row < <i32>grid.rows; row++) spanRow(row, spans + ((<usize>row) << 3));
  return true;
}
