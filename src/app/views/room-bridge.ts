import { pin, sampleProcess } from '../../math/processes.ts';
import { Random } from '../../math/random.ts';
import { along, gap, gapToSegment, plus, pointAlong, rectangleOf, sidesOf } from '../plan/geometry.ts';
import type { Point } from '../state/work.ts';

/** A room seen from above. The tolerance is far wider than a run's, so that the drop onto a wall can be seen. */
export const ROOM = {
  size: [8, 4.4] as Point,
  tx: [2, 1.6] as Point,
  rx: [6, 2.6] as Point,
  toleranceM: 0.5,
};
const BOUNCES = 3;
const SIGMA_M = 2.2;
const BROWNIAN = { name: 'brownian', a: 0, b: 1 } as const;
const WALLS = sidesOf(rectangleOf([[0, 0], ROOM.size]));

export interface RoomPath {
  /** The free process from the transmitter, the same pinned to the receiver, and that dropped onto the walls. */
  walk: Point[];
  bridge: Point[];
  bounces: Point[];
  lengthM: number;
  /** The bridges that were drawn to get this one. */
  tries: number;
}

const isInPicture = ([x, y]: Point) =>
  x > -1.9 && x < ROOM.size[0] + 1.9 && y > -0.55 && y < ROOM.size[1] + 0.55;

/** The paper's rejection sampler, in two dimensions. It also passes over walks that would leave the picture. */
export function drawInRoom(seed: number): RoomPath {
  const random = new Random(seed);
  const { tx, rx, toleranceM } = ROOM;
  for (let tries = 1; ; tries++) {
    const axes = [0, 1].map(() =>
      sampleProcess(BROWNIAN, BOUNCES + 1, random).map((value) => SIGMA_M * value),
    );
    const [xs, ys] = axes.map((values, axis) => pin(values, tx[axis], rx[axis]));
    const bridge = xs.map((x, i): Point => [x, ys[i]]);
    const walls = bridge
      .slice(1, -1)
      .map((point) => WALLS.find((wall) => gapToSegment(wall, point) <= toleranceM));
    if (walls.some((wall, i) => !wall || wall === walls[i - 1])) continue;
    const dropped = walls.map((wall, i) => pointAlong(wall!, along(wall!, bridge[i + 1])));
    const walk = xs.map((_, i) => plus(tx, [axes[0][i], axes[1][i]]));
    if (!walk.every(isInPicture) || dropped.some((point, i) => gapToSegment(walls[i]!, point) > 1e-6))
      continue;
    const bounces = [tx, ...dropped, rx];
    const lengthM = bounces.slice(1).reduce((sum, point, i) => sum + gap(bounces[i], point), 0);
    return { walk, bridge, bounces, lengthM, tries };
  }
}
