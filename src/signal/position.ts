import type { Vec3 } from '../math/vector.ts';

export interface AnchorRange {
  position: Vec3;
  rangeM: number;
}

export interface PositionFix {
  x: number;
  y: number;
  /** The root mean square of the ranges' misfits there. */
  residualM: number;
}

const MOST_STEPS = 60;
const SETTLED_M = 1e-6;
/** Starts come from the pairs among this many anchors, the nearest ones. */
const SEEDING_ANCHORS = 4;

/** The sum of squared misfits at a point, with its Gauss-Newton gradient and curvature. */
function misfitAt(anchors: AnchorRange[], x: number, y: number, heightM: number) {
  const fit = { x, y, cost: 0, gx: 0, gy: 0, xx: 0, xy: 0, yy: 0 };
  for (const { position, rangeM } of anchors) {
    const dx = x - position[0];
    const dy = y - position[1];
    const distance = Math.sqrt(dx * dx + dy * dy + (heightM - position[2]) ** 2) || SETTLED_M;
    const ux = dx / distance;
    const uy = dy / distance;
    const misfit = distance - rangeM;
    fit.cost += misfit * misfit;
    fit.gx += misfit * ux;
    fit.gy += misfit * uy;
    fit.xx += ux * ux;
    fit.xy += ux * uy;
    fit.yy += uy * uy;
  }
  return fit;
}

/** Levenberg-Marquardt: the damping keeps the steps finite where the anchors are nearly in line. */
function descend(anchors: AnchorRange[], [x, y]: [number, number], heightM: number) {
  let fit = misfitAt(anchors, x, y, heightM);
  for (let step = 0, damping = 1e-3; step < MOST_STEPS; step++) {
    const xx = fit.xx + damping;
    const yy = fit.yy + damping;
    const determinant = xx * yy - fit.xy * fit.xy;
    const dx = (fit.xy * fit.gy - yy * fit.gx) / determinant;
    const dy = (fit.xy * fit.gx - xx * fit.gy) / determinant;
    const next = misfitAt(anchors, fit.x + dx, fit.y + dy, heightM);
    const better = next.cost < fit.cost;
    if (better) fit = next;
    damping = better ? Math.max(1e-12, damping / 3) : damping * 5;
    if (Math.abs(dx) + Math.abs(dy) < SETTLED_M) break;
  }
  return fit;
}

/** Where two anchors' circles cross at the tag's height; if they miss, just either side of the line between them. */
function crossings(a: AnchorRange, b: AnchorRange, heightM: number): [number, number][] {
  const [dx, dy] = [b.position[0] - a.position[0], b.position[1] - a.position[1]];
  const apart = Math.hypot(dx, dy);
  const [squareA, squareB] = [a, b].map((anchor) =>
    Math.max(0, anchor.rangeM ** 2 - (anchor.position[2] - heightM) ** 2),
  );
  const limit = 2 * (apart + Math.sqrt(squareA));
  const along = Math.max(-limit, Math.min(limit, (squareA - squareB + apart * apart) / (2 * apart))) / apart;
  const across = Math.sqrt(Math.max(1e-4, squareA - (along * apart) ** 2)) / apart;
  return [across, -across].map((side) => [
    a.position[0] + along * dx - side * dy,
    a.position[1] + along * dy + side * dx,
  ]);
}

/**
 * The least-squares position of a tag at a known height. Null with fewer than three ranges, or with all the
 * anchors on one vertical line. Anchors in a row fit two mirror images equally well: the one nearer to `near` is
 * given, such as the middle of the floor.
 */
export function fixPosition(
  anchors: AnchorRange[],
  heightM: number,
  near?: readonly [number, number],
): PositionFix | null {
  const usable = anchors.filter(({ rangeM }) => Number.isFinite(rangeM));
  if (usable.length < 3) return null;
  const seeds: AnchorRange[] = [];
  for (const anchor of usable.toSorted((a, b) => a.rangeM - b.rangeM)) {
    const [x, y] = anchor.position;
    const distinct = seeds.every(({ position }) => Math.hypot(position[0] - x, position[1] - y) > SETTLED_M);
    if (distinct && seeds.length < SEEDING_ANCHORS) seeds.push(anchor);
  }
  const fixes = seeds
    .flatMap((a, i) => seeds.slice(i + 1).flatMap((b) => crossings(a, b, heightM)))
    .map((start) => descend(usable, start, heightM))
    .map(({ x, y, cost }) => ({ x, y, residualM: Math.sqrt(cost / usable.length) }));
  const least = Math.min(...fixes.map((fix) => fix.residualM));
  const rank = (fix: PositionFix) => (near ? Math.hypot(fix.x - near[0], fix.y - near[1]) : fix.residualM);
  return (
    fixes.filter((fix) => fix.residualM <= least + SETTLED_M).sort((a, b) => rank(a) - rank(b))[0] ?? null
  );
}
