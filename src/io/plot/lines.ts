import { type Axis, BELOW_AXIS, Frame, scaleOf, TITLE_HEIGHT, widthOfAxis } from './axes.ts';
import type { Point } from './font.ts';
import { type Colour, fitted, Raster, textWidth } from './raster.ts';

/** Null, and a value that the axis cannot show, leave a gap. */
type Values = ArrayLike<number | null>;

export interface Series {
  /** Puts the series in the legend. */
  label?: string;
  x: ArrayLike<number>;
  y: Values;
  /** `line` by default. `both` is a line with points, and `stems` rise from the bottom of the plot. */
  style?: 'line' | 'points' | 'both' | 'stems';
  colour?: Colour;
  /** The edges of a shaded band. */
  low?: Values;
  high?: Values;
}

export interface LinePlot {
  title?: string;
  x: Axis;
  y: Axis;
  series: Series[];
  /** In pixels: 1100 by 620 by default. */
  width?: number;
  height?: number;
}

/** After Okabe and Ito, whose colours stay apart for colour-blind readers. */
export const SERIES_COLOURS: readonly Colour[] = [
  0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x1f2430, 0x8a8f99,
];

const LEGEND_ROW = 26;
const SWATCH = 36;

/** The series in pixels, split at its gaps. */
function runsOf(frame: Frame, x: ArrayLike<number>, y: Values): Point[][] {
  const runs: Point[][] = [[]];
  for (let i = 0; i < x.length; i++) {
    const point: Point = [frame.x(x[i]), frame.y(y[i] ?? NaN)];
    if (point.every(Number.isFinite)) runs[runs.length - 1].push(point);
    else if (runs[runs.length - 1].length > 0) runs.push([]);
  }
  return runs;
}

function drawBand(frame: Frame, x: ArrayLike<number>, low: Values, high: Values, colour: Colour): void {
  const { left, right, bottom } = frame.area;
  const edge = (values: Values, i: number) => frame.y(values[i] ?? NaN);
  // A band whose lower edge is off a logarithmic axis reaches the bottom.
  const lower = (i: number) => (Number.isFinite(edge(low, i)) ? edge(low, i) : bottom);
  for (let i = 1; i < x.length; i++) {
    const [from, to] = [frame.x(x[i - 1]), frame.x(x[i])];
    for (let column = Math.max(left, Math.round(from)); column < Math.min(right, Math.round(to)); column++) {
      const mix = (a: number, b: number) => a + ((b - a) * (column + 0.5 - from)) / (to - from);
      const strip = {
        left: column,
        right: column + 1,
        top: mix(edge(high, i - 1), edge(high, i)),
        bottom: mix(lower(i - 1), lower(i)),
      };
      frame.raster.fill(strip, colour, 0.25);
    }
  }
}

function drawMarks(
  raster: Raster,
  runs: Point[][],
  style: Series['style'],
  colour: Colour,
  base: number,
): void {
  const points = runs.flat();
  if (style === 'stems')
    raster.stroke(
      points.map((point) => [[point[0], base], point]),
      colour,
      1.2,
    );
  else if (style !== 'points') raster.stroke(runs, colour, 2);
  if (style && style !== 'line')
    raster.stroke(
      points.map((point) => [point]),
      colour,
      style === 'stems' ? 5 : 8,
    );
}

/** Where each labelled series goes in a legend `width` wide. */
function layOutLegend(
  series: Series[],
  width: number,
): { index: number; text: string; x: number; row: number }[] {
  let [x, row] = [0, 0];
  return series.flatMap(({ label }, index) => {
    if (!label) return [];
    const text = fitted(label, width - SWATCH);
    const needed = SWATCH + textWidth(text);
    if (x > 0 && x + needed > width) [x, row] = [0, row + 1];
    x += needed + 28;
    return { index, text, x: x - needed - 28, row };
  });
}

/** Draws series on labelled axes, with the legend above them so that it hides no data. */
export function linePlot(plot: LinePlot): Raster {
  const { series, width = 1100, height = 620 } = plot;
  const hasPoints = series.some(({ style }) => style && style !== 'line');
  const across = scaleOf(
    plot.x,
    series.map(({ x }) => x),
    width / 100,
    hasPoints ? 0.04 : 0,
  );
  const up = scaleOf(
    plot.y,
    series.flatMap(({ y, low = [], high = [] }) => [y, low, high]),
    height / 70,
    0.05,
  );
  const [left, right] = [widthOfAxis(up), width - 36];
  const legend = layOutLegend(series, right - left);
  const top = TITLE_HEIGHT + LEGEND_ROW * ((legend.at(-1)?.row ?? -1) + 1);
  const frame = new Frame(
    new Raster(width, height),
    { left, top, right, bottom: height - BELOW_AXIS },
    across,
    up,
  );
  const { raster, area } = frame;
  const colourOf = (i: number) => series[i].colour ?? SERIES_COLOURS[i % SERIES_COLOURS.length];
  frame.drawGrid();
  raster.within(area, () => {
    series.forEach(({ x, y, style, low, high }, i) => {
      if (low && high) drawBand(frame, x, low, high, colourOf(i));
      drawMarks(raster, runsOf(frame, x, y), style, colourOf(i), area.bottom);
    });
  });
  frame.drawAxes(plot.title);
  for (const { index, text, x, row } of legend) {
    const { style = 'line' } = series[index];
    const y = TITLE_HEIGHT + LEGEND_ROW * row + 7;
    if (style === 'line' || style === 'both')
      raster.stroke(
        [
          [
            [left + x, y],
            [left + x + 26, y],
          ],
        ],
        colourOf(index),
        3,
      );
    if (style !== 'line') raster.stroke([[[left + x + 13, y]]], colourOf(index), 9);
    raster.text(text, left + x + SWATCH, y);
  }
  return raster;
}
