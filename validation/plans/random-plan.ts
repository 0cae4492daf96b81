// Floor plans with known walls. This shares no geometry with the wall-finder that it checks.

export type Point = [number, number];

export interface TrueWall {
  from: Point;
  to: Point;
  thickness: number;
}

export interface TruePlan {
  /** Centre lines, broken at the openings. */
  walls: TrueWall[];
  doors: TrueWall[];
  windows: TrueWall[];
  /** Between centre lines, as left, bottom, right and top. */
  rooms: number[][];
  size: Point;
}

/** Numbers from 0 to 1, by a linear congruential generator. */
export function randomFrom(seed: number): () => number {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return () => ((state = Math.imul(state, 1664525) + 1013904223) >>> 8) / 2 ** 24;
}

export const lengthOf = ({ from, to }: TrueWall): number => Math.hypot(to[0] - from[0], to[1] - from[1]);

/** The point so far along a wall, and to its left. */
export function on(wall: TrueWall, along: number, across = 0): Point {
  const [x, y] = [0, 1].map((k) => (wall.to[k] - wall.from[k]) / lengthOf(wall));
  return [wall.from[0] + along * x - across * y, wall.from[1] + along * y + across * x];
}

/** A point's distance along a wall and to its left. */
export function seenFrom(wall: TrueWall, [x, y]: Point): Point {
  const [u, v] = [0, 1].map((k) => (wall.to[k] - wall.from[k]) / lengthOf(wall));
  return [(x - wall.from[0]) * u + (y - wall.from[1]) * v, (y - wall.from[1]) * u - (x - wall.from[0]) * v];
}

export const boxOf = (wall: TrueWall): Point[] =>
  [
    [0, -1],
    [1, -1],
    [1, 1],
    [0, 1],
  ].map(([end, side]) => on(wall, end * lengthOf(wall), (side * wall.thickness) / 2));

/** A flat of rooms that are split again and again. With `openings` it has doors and windows, and a wall across a corner. */
export function randomPlan(
  seed: number,
  { openings = true, partitions = [0.1, 0.12, 0.15, 0.2] } = {},
): TruePlan {
  const random = randomFrom(seed);
  const between = (low: number, high: number) => Math.round(100 * (low + (high - low) * random())) / 100;
  const [width, depth, outer] = [between(9, 14), between(7, 10), between(0.2, 0.36)];
  const wall = (x0: number, y0: number, x1: number, y1: number, thickness: number): TrueWall => ({
    from: [x0, y0],
    to: [x1, y1],
    thickness,
  });
  const half = outer / 2;
  const whole = [
    wall(-half, 0, width + half, 0, outer),
    wall(width, 0, width, depth, outer),
    wall(width + half, depth, -half, depth, outer),
    wall(0, depth, 0, 0, outer),
  ];
  const rooms: number[][] = [];
  const split = ([left, bottom, right, top]: number[]) => {
    const isWide = right - left > top - bottom;
    const [low, high] = isWide ? [left, right] : [bottom, top];
    if (high - low < 5.4) return void rooms.push([left, bottom, right, top]);
    const [at, thickness] = [
      between(low + 2.6, high - 2.6),
      partitions[Math.floor(random() * partitions.length)],
    ];
    whole.push(isWide ? wall(at, bottom, at, top, thickness) : wall(left, at, right, at, thickness));
    split(isWide ? [left, bottom, at, top] : [left, bottom, right, at]);
    split(isWide ? [at, bottom, right, top] : [left, at, right, top]);
  };
  split([0, 0, width, depth]);
  const plan: TruePlan = { walls: [], doors: [], windows: [], rooms, size: [width, depth] };
  if (!openings) return { ...plan, walls: whole };

  const slanting = wall(0, between(1.2, 2), between(1.2, 2), 0, partitions[0]);
  whole.forEach((one, i) => {
    const joints = [...whole, slanting]
      .flatMap(({ from, to }) => [seenFrom(one, from), seenFrom(one, to)])
      .flatMap(([along, across]) =>
        Math.abs(across) < 0.2 && along > -0.2 && along < lengthOf(one) + 0.2 ? [along] : [],
      )
      .sort((a, b) => a - b);
    let start = 0;
    for (let j = 1; j < joints.length; j++) {
      const span = i < 4 ? between(0.9, 1.6) : 0.85;
      if (joints[j] - joints[j - 1] < span + 1.4 || random() < 0.25) continue;
      const at = between(joints[j - 1] + 0.6, joints[j] - span - 0.6);
      plan.walls.push({ ...one, from: on(one, start), to: on(one, at) });
      (i < 4 ? plan.windows : plan.doors).push({
        ...one,
        from: on(one, at),
        to: on(one, (start = at + span)),
      });
    }
    plan.walls.push({ ...one, from: on(one, start) });
  });
  plan.walls.push(slanting);
  return plan;
}

/** The lines that a draughtsman draws of walls: their faces and ends, but for what lies in or against another wall. */
export function outlineOf(walls: TrueWall[]): Point[][] {
  return walls.flatMap((wall) =>
    boxOf(wall).flatMap((from, i, corners) => {
      const side = { from, to: corners[(i + 1) % 4], thickness: 0 };
      let spans = [[0, lengthOf(side)]];
      for (const other of walls.filter((each) => each !== wall)) {
        const [a, b] = [0, 1].map((along) => seenFrom(other, on(side, along, -1e-6)));
        const limits = [
          [0, lengthOf(other)],
          [-other.thickness / 2, other.thickness / 2],
        ];
        const ranges = limits.map((range, k) =>
          range.map((limit) => (limit - a[k]) / (b[k] - a[k])).sort((p, q) => p - q),
        );
        const [low, high] = [Math.max(ranges[0][0], ranges[1][0]), Math.min(ranges[0][1], ranges[1][1])];
        if (low < high)
          spans = spans.flatMap(([start, end]) => [
            [start, Math.min(end, low)],
            [Math.max(start, high), end],
          ]);
        spans = spans.filter(([start, end]) => end - start > 1e-4);
      }
      return spans.map((span) => span.map((along) => on(side, along)));
    }),
  );
}

/** The share of the length of `walls` that lies within one of `others`, or 5 cm from it. */
export function shareWithin(walls: TrueWall[], others: TrueWall[]): number {
  const STEP = 0.05;
  const points = walls.flatMap((wall) =>
    Array.from({ length: Math.round(lengthOf(wall) / STEP) }, (_, i) => on(wall, (i + 0.5) * STEP)),
  );
  const isWithin = (point: Point) =>
    others.some((other) => {
      const [along, across] = seenFrom(other, point);
      return (
        Math.abs(across) <= other.thickness / 2 + STEP && along >= -STEP && along <= lengthOf(other) + STEP
      );
    });
  return points.filter(isWithin).length / points.length;
}
