import { BOX_FLOATS, PACKET_FLOATS } from './tree.ts';

/** What a hop meets. One that passes through a surface, or starts on one, is left to the CPU and its rule (c). */
export const CLEAR = 0;
const UNSETTLED = 1;
export const BLOCKED = 2;

const affine = (row: number, x: string, y: string, z: string) =>
  `(packets[f + ${4 * row}] * ${x} + packets[f + ${4 * row + 4}] * ${y} + packets[f + ${4 * row + 8}] * ${z})`;

const slab = (axis: number, name: string) => `
  const low${name} = (boxes[at + ${axis}] - a${name}) * inverse${name};
  const high${name} = (boxes[at + ${axis + 3}] - a${name}) * inverse${name};
  enter = Math.max(enter, Math.min(low${name}, high${name}));
  leave = Math.min(leave, Math.max(low${name}, high${name}));`;

const end = (axis: number, name: string) => `
  const a${name} = points[first + ${axis}];
  const b${name} = points[first + ${axis + 4}];
  let step${name} = b${name} - a${name};
  if (Math.abs(step${name}) < 0.000000000001) step${name} = 0.000000000001;
  const inverse${name} = 1 / step${name};`;

const AXES = ['x', 'y', 'z'];

/**
 * `findCrossings` for gpu.js: a thread for each of `points`, which tests the hop to the next one. It is text,
 * since gpu.js reads a kernel's source, and a minifier would rewrite a function's.
 */
export const OBSTACLE_KERNEL = `function obstacles(points, boxes, packets, boxCount, skin) {
  const first = this.thread.x * 4;
  if (points[first + 3] < 0.5) return ${CLEAR};
  ${AXES.map((name, axis) => end(axis, name)).join('')}
  let verdict = ${CLEAR};
  let box = 0;
  while (box < boxCount) {
    const at = box * ${BOX_FLOATS};
    let enter = 0;
    let leave = 1;
    ${AXES.map((name, axis) => slab(axis, name)).join('')}
    const packet = boxes[at + 7];
    box = box + 1;
    if (enter > leave) {
      box = boxes[at + 6];
    } else if (packet >= 0) {
      for (let lane = 0; lane < 4; lane++) {
        const f = packet * ${PACKET_FLOATS} + lane;
        const before = ${affine(0, 'ax', 'ay', 'az')} - packets[f + 12];
        const after = ${affine(0, 'bx', 'by', 'bz')} - packets[f + 12];
        if (Math.min(before, after) < 0 && Math.max(before, after) >= 0) {
          const share = before / (before - after);
          const x = ax + (bx - ax) * share;
          const y = ay + (by - ay) * share;
          const z = az + (bz - az) * share;
          const u = ${affine(4, 'x', 'y', 'z')} + packets[f + 28];
          const v = ${affine(8, 'x', 'y', 'z')} + packets[f + 44];
          if (Math.min(u, v) >= 0 && Math.max(u, v) <= 1 && u + v <= packets[f + 48]) {
            if (packets[f + 52] < 0.5 || Math.min(Math.abs(before), Math.abs(after)) <= 0.5 * skin) return ${UNSETTLED};
            verdict = ${BLOCKED};
          }
        }
      }
    }
  }
  return verdict;
}`;
