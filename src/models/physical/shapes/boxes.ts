// Puts patches that lie near each other into runs, each with a box round it.
import { Records } from '../../../backends/records.ts';
import { Box, Mirror, BOXED } from '../layouts.ts';

/**
 * `chosen` are indices in `all`, largest first. The first `leading` of them stay ahead of the rest. For chains, runs are of
 * parallel patches, whose images then lie close together too.
 */
export function arrangePatches(
  all: Records<typeof Mirror>,
  chosen: number[],
  leading: number,
  isChained: boolean,
) {
  const [centreOf, uOf, vOf, halfU, halfV] = (['centre', 'u', 'v', 'halfU', 'halfV'] as const).map((name) =>
    all.column(name),
  );
  const halfOf = (i: number, axis: number) =>
    Math.abs(uOf(i, axis)) * halfU(i) + Math.abs(vOf(i, axis)) * halfV(i);
  const boundsOf = (run: number[], grown: number) => {
    const [low, high] = [
      [Infinity, Infinity, Infinity],
      [-Infinity, -Infinity, -Infinity],
    ];
    for (const i of run) {
      for (let axis = 0; axis < 3; axis++) {
        low[axis] = Math.min(low[axis], centreOf(i, axis) - grown * halfOf(i, axis));
        high[axis] = Math.max(high[axis], centreOf(i, axis) + grown * halfOf(i, axis));
      }
    }
    return {
      centre: low.map((end, axis) => (end + high[axis]) / 2),
      half: low.map((end, axis) => (high[axis] - end) / 2),
    };
  };
  const nearby = (run: number[]): number[] => {
    if (run.length <= BOXED) return run;
    const { half } = boundsOf(run, 0);
    const axis = half.indexOf(Math.max(...half));
    run.sort((a, b) => centreOf(a, axis) - centreOf(b, axis));
    const middle = BOXED * Math.round(run.length / BOXED / 2);
    return [...nearby(run.slice(0, middle)), ...nearby(run.slice(middle))];
  };
  const normalOf = all.column('normal');
  const parallel = (run: number[]): number[] => {
    const keyOf = (i: number) => {
      const normal = [0, 1, 2].map((axis) => normalOf(i, axis));
      const main = normal.reduce(
        (best, part, axis) => (Math.abs(part) > Math.abs(normal[best]) ? axis : best),
        0,
      );
      const offset =
        normal.reduce((sum, part, axis) => sum + part * centreOf(i, axis), 0) * Math.sign(normal[main]);
      return { i, main, offset: Math.round(10 * offset), along: centreOf(i, (main + 1) % 3) };
    };
    return run
      .map(keyOf)
      .sort((a, b) => a.main - b.main || a.offset - b.offset || a.along - b.along)
      .map(({ i }) => i);
  };
  const arranged = isChained ? parallel : nearby;
  // The very largest would swell any box that they were in, so they share the first few.
  const [largest, larger] = [2 * BOXED, Math.max(2 * BOXED, leading)];
  const order = [
    ...chosen.slice(0, largest),
    ...arranged(chosen.slice(largest, larger)),
    ...arranged(chosen.slice(larger)),
  ];

  const patches = new Uint8Array(order.length * Mirror.bytes);
  order.forEach((i, place) =>
    patches.set(new Uint8Array(all.buffer, i * Mirror.bytes, Mirror.bytes), place * Mirror.bytes),
  );
  const boxes = new Records(Box, Math.ceil(order.length / BOXED));
  for (let box = 0; box < boxes.count; box++)
    boxes.set(box, boundsOf(order.slice(box * BOXED, (box + 1) * BOXED), 1));
  return { patches, boxes: new Uint8Array(boxes.buffer) };
}
