// A plan as it is printed, with all that is no wall: text, dimensions, furniture, stairs and doors' swings.
import { boxOf, lengthOf, on, outlineOf, type Point, type TruePlan, type TrueWall } from './random-plan.ts';

export const STYLES = ['filled', 'grey', 'double', 'hatched', 'single'] as const;

/** In metres, with y up. A `grey` is from 0 for black to 1. */
export interface Drawing {
  fills: { ring: Point[]; grey: number }[];
  lines: { points: Point[]; width: number }[];
  texts: { text: string; at: Point; size: number }[];
}

const [THIN, HEAVY] = [0.015, 0.025];
const ROOMS = ['BEDROOM', 'Kitchen', 'OFFICE 2.14', 'Living room', 'HALL', 'Meeting'];

function furnish({ lines, texts }: Drawing, [left, bottom, right, top]: number[], kind: number): void {
  const box = (x: number, y: number, across: number, up: number) =>
    lines.push({
      points: [
        [x, y],
        [x + across, y],
        [x + across, y + up],
        [x, y + up],
        [x, y],
      ],
      width: THIN,
    });
  const [x, y] = [(left + right) / 2, (bottom + top) / 2];
  if (kind % 4 === 0) {
    box(x - 0.7, top - 2.22, 1.4, 2);
    for (const step of [-0.6, 0.1]) box(x + step, top - 0.65, 0.5, 0.33);
  } else if (kind % 4 === 1) {
    box(x - 0.7, y - 0.2, 1.4, 0.8);
    for (const step of [-0.55, 0.15]) for (const rise of [-0.68, 0.66]) box(x + step, y + rise, 0.42, 0.42);
  } else if (kind % 4 === 2) {
    box(x - 0.95, y, 1.9, 0.85);
    box(x - 0.77, y, 1.54, 0.65);
  } else for (let step = 0; step < 6; step++) box(x - 0.8 + 0.27 * step, y - 0.2, 0.27, 1);
  texts.push({ text: ROOMS[kind % ROOMS.length], at: [x - 0.8, bottom + 0.6], size: 0.26 });
  texts.push({
    text: `${((right - left) * (top - bottom)).toFixed(1)} m2`,
    at: [x - 0.6, bottom + 0.32],
    size: 0.2,
  });
}

/** Lines at 45° across a wall. */
const hatching = (wall: TrueWall): Point[][] =>
  Array.from({ length: Math.max(0, Math.floor((lengthOf(wall) - wall.thickness) / 0.14)) }, (_, i) => [
    on(wall, 0.14 * i, -wall.thickness / 2),
    on(wall, 0.14 * i + wall.thickness, wall.thickness / 2),
  ]);

export function drawingOf(plan: TruePlan, style: (typeof STYLES)[number]): Drawing {
  const drawing: Drawing = { fills: [], lines: [], texts: [] };
  const draw = (width: number, runs: Point[][]) =>
    drawing.lines.push(...runs.map((points) => ({ points, width })));
  const { walls, doors, windows, size } = plan;
  if (style === 'filled' || style === 'grey')
    drawing.fills = walls.map((wall) => ({ ring: boxOf(wall), grey: style === 'grey' ? 0.6 : 0 }));
  if (style === 'single')
    draw(
      0.04,
      walls.map(({ from, to }) => [from, to]),
    );
  else if (style !== 'filled') draw(HEAVY, outlineOf(walls));
  if (style === 'hatched') draw(0.01, walls.flatMap(hatching));
  for (const pane of windows) {
    const offsets = style === 'single' ? [] : [-0.5, 0, 0.5];
    draw(
      THIN,
      offsets.map((side) => [0, lengthOf(pane)].map((along) => on(pane, along, side * pane.thickness))),
    );
  }
  for (const door of doors) {
    const [radius, face] = [lengthOf(door), style === 'single' ? 0 : door.thickness / 2];
    const arc = Array.from({ length: 13 }, (_, i) =>
      on(door, radius * Math.cos((i * Math.PI) / 24), face + radius * Math.sin((i * Math.PI) / 24)),
    );
    draw(THIN, [[...arc, on(door, 0, face)]]);
  }
  plan.rooms.forEach((room, i) => furnish(drawing, room, i));
  for (const offset of [-0.9, -1.3]) {
    draw(THIN, [
      [
        [-0.2, offset],
        [size[0] + 0.2, offset],
      ],
      [
        [offset, -0.2],
        [offset, size[1] + 0.2],
      ],
    ]);
    for (const x of [0, size[0]])
      draw(THIN, [
        [
          [x, offset - 0.15],
          [x, -0.4],
        ],
        [
          [x - 0.08, offset - 0.08],
          [x + 0.08, offset + 0.08],
        ],
      ]);
    drawing.texts.push({ text: (1000 * size[0]).toFixed(0), at: [size[0] / 2, offset + 0.06], size: 0.22 });
  }
  drawing.texts.push({ text: 'GROUND FLOOR 1:100', at: [0, size[1] + 0.7], size: 0.45 });
  return drawing;
}
