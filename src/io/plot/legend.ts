import {
  type Colour,
  dots,
  FAINT_INK,
  fitted,
  polylines,
  rectangle,
  type Shape,
  text,
  textWidth,
} from './shapes.ts';

export interface LegendEntry {
  label: string;
  colour: Colour;
  /** A filled `box` by default. `both` is a line with a point. */
  mark?: 'box' | 'line' | 'point' | 'both';
  dash?: number[];
}

const [ROW, SWATCH, GAP] = [26, 34, 24];

function swatch({ colour, mark = 'box', dash }: LegendEntry, x: number, y: number): Shape[] {
  if (mark === 'box') {
    const box = { left: x + 4, top: y - 8, right: x + 26, bottom: y + 8 };
    return [rectangle(box, { fill: colour, stroke: FAINT_INK, width: 0.5 })];
  }
  const line = polylines(
    [
      [
        [x, y],
        [x + 26, y],
      ],
    ],
    { stroke: colour, width: 3, dash },
  );
  const point = dots([[x + 13, y]], colour, 9);
  return { line: [line], point: [point], both: [line, point] }[mark];
}

/** Entries in as many rows as `width` makes them need. */
export function legendAt(left: number, top: number, width: number, entries: LegendEntry[]) {
  let [x, row] = [0, 0];
  const shapes = entries.flatMap((entry) => {
    const label = fitted(entry.label, width - SWATCH);
    const needed = SWATCH + textWidth(label);
    if (x > 0 && x + needed > width) [x, row] = [0, row + 1];
    const [start, middle] = [left + x, top + ROW * row + 7];
    x += needed + GAP;
    return [...swatch(entry, start, middle), text(label, start + SWATCH, middle)];
  });
  return { shapes, height: entries.length > 0 ? ROW * (row + 1) : 0 };
}
