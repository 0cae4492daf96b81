// An antenna on a sheet is on neither side of it, so the sheet would vanish for it. One inside a solid would pay for it twice over.
import { add, distance, dot, norm, normalize, scale, type Vec3 } from '../math/vector.ts';
import type { Space } from './space.ts';
import { normalOf } from './triangles.ts';
import type { Surfaces } from './types.ts';

export interface Move {
  position: Vec3;
  /** Given when the user has to be told: the antenna was in a solid, or its side was a guess. */
  cause?: { kind: 'inside' | 'on'; object: number; side: Vec3 };
}

const ON_SURFACE_M = 1e-4;
/** With this much room below it, a level sheet is a ceiling that the antenna hangs from, and not a table. */
const HEADROOM_M = 2;

/** A millimetre, or more where the scene is so large that the solver's tolerance nears that. */
const stepOf = ({ min, max }: Surfaces) => Math.max(1e-3, distance(min, max) * 2 ** -16);
const unitNormal = ({ positions }: Surfaces, triangle: number) => normalize(normalOf(positions, triangle));
const moved = (point: Vec3, direction: Vec3, by: number) =>
  add(point, scale(direction, by)).map((value) => Number(value.toFixed(9))) as Vec3;

/** The nearest way out of the solid round a point: on the side that it faces, or else into a room if there is one. */
function outOfSolid(surfaces: Surfaces, space: Space, point: Vec3, facing?: Vec3): Move {
  const exits = space.crossingsAt(point).flatMap((line, axis) =>
    line.flatMap(({ triangle, offset }) => {
      const side = unitNormal(surfaces, triangle);
      const depth = offset * side[axis];
      return surfaces.depth?.[triangle] && depth > 0 ? [{ triangle, side, depth }] : [];
    }),
  );
  const ranked = exits
    .sort((a, b) => a.depth - b.depth)
    .slice(0, 12)
    .flatMap(({ triangle, side, depth }) => {
      const position = moved(point, side, depth + stepOf(surfaces));
      const place = space.placeOf(position);
      const isAgainst = facing ? dot(side, facing) < 0.3 * norm(facing) : place !== 'free';
      const cause = { kind: 'inside' as const, object: surfaces.object[triangle], side };
      return place === 'solid' ? [] : [{ position, cause, cost: depth + (isAgainst ? 1 : 0) }];
    });
  const [best] = ranked.sort((a, b) => a.cost - b.cost);
  return best ?? { position: point };
}

/** How far a point can see along the axis nearest to `side`; 0 if nothing is there. */
function roomTowards(space: Space, point: Vec3, side: Vec3): number {
  const sizes = side.map(Math.abs);
  const axis = sizes.indexOf(Math.max(...sizes));
  const ahead = space
    .crossingsAt(point)
    [axis].map(({ offset }) => offset * Math.sign(side[axis]))
    .filter((offset) => offset > 0);
  return ahead.length > 0 ? ahead.reduce((a, b) => Math.min(a, b)) : 0;
}

function offSheet(surfaces: Surfaces, space: Space, point: Vec3, triangle: number, facing?: Vec3): Move {
  const normal = unitNormal(surfaces, triangle);
  // The first is the lower side, or the one towards less x or y, however the triangle is wound.
  const sign = dot(normal, [0.01, 0.0001, 1]) > 0 ? -1 : 1;
  const sides = [sign, -sign].map((each) => {
    const side = scale(normal, each);
    const position = moved(point, side, stepOf(surfaces));
    const isBeyond = position.some(
      (value, k) => value < surfaces.min[k] - ON_SURFACE_M || value > surfaces.max[k] + ON_SURFACE_M,
    );
    return { side, position, isBeyond, place: space.placeOf(position) };
  });
  const faced = facing && sides.find(({ side }) => dot(side, facing) > 1e-3 * norm(facing));
  if (faced) return { position: faced.position };
  const open = sides.filter(({ place }) => place === 'free');
  // Nothing is behind the outer surface of a room, and an antenna stays on it.
  if (
    sides.some(({ place }) => place === 'outside') ||
    sides[0].isBeyond !== sides[1].isBeyond ||
    open.length === 0
  )
    return { position: point };
  if (open.length === 1) return { position: open[0].position };
  const [first, second] = sides.map(({ position, side }) => roomTowards(space, position, side));
  const isFirst = Math.abs(normal[2]) > 0.7 ? first >= HEADROOM_M : first >= second - 1e-6;
  const { position, side } = sides[isFirst ? 0 : 1];
  return { position, cause: { kind: 'on', object: surfaces.object[triangle], side } };
}

/** Where an antenna is taken to be: off any sheet that it lies on, and out of any solid. */
export function takeSide(surfaces: Surfaces, space: Space, point: Vec3, facing?: Vec3): Move {
  let move: Move =
    space.placeOf(point) === 'solid' ? outOfSolid(surfaces, space, point, facing) : { position: point };
  const done: Vec3[] = [];
  // An antenna in a corner lies on up to three surfaces.
  for (const [axis, line] of space.crossingsAt(move.position).entries()) {
    const touched = line.filter(
      ({ triangle, offset }) => Math.abs(offset * unitNormal(surfaces, triangle)[axis]) < ON_SURFACE_M,
    );
    for (const { triangle } of touched) {
      const normal = unitNormal(surfaces, triangle);
      const isSheet = !surfaces.depth?.[triangle];
      if (done.some((other) => Math.abs(dot(other, normal)) > 0.9) || Math.abs(normal[axis]) < 0.5) continue;
      // On a solid's face an antenna has a side already.
      if (!isSheet && !(facing && Math.abs(dot(normal, facing)) > 1e-3 * norm(facing))) continue;
      done.push(normal);
      let next = offSheet(surfaces, space, move.position, triangle, facing);
      if (space.placeOf(next.position) === 'solid') next = outOfSolid(surfaces, space, next.position, facing);
      move = { position: next.position, cause: move.cause ?? next.cause };
    }
  }
  return move;
}
