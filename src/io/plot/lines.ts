import { type Axis, BELOW_AXIS, Frame, scaleOf, TITLE_HEIGHT, titleAt, widthOfAxis } from './axes.ts';
import { legendAt, type LegendEntry } from './legend.ts';
import {
  clipped,
  type Colour,
  dots,
  type Figure,
  type Point,
  polygons,
  polylines,
  type Shape,
} from './shapes.ts';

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
  dash?: number[];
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

const LEGEND_MARKS = { line: 'line', points: 'point', both: 'both', stems: 'point' } as const;

/** The indices of the points that the axes can show, split at the gaps. */
function runsOf(frame: Frame, x: ArrayLike<number>, y: Values): number[][] {
  const runs: number[][] = [[]];
  for (let i = 0; i < x.length; i++) {
    if (frame.at([x[i], y[i] ?? NaN]).every(Number.isFinite)) runs[runs.length - 1].push(i);
    else if (runs[runs.length - 1].length > 0) runs.push([]);
  }
  return runs;
}

function bandOf(frame: Frame, x: ArrayLike<number>, low: Values, high: Values, colour: Colour): Shape {
  // A band whose lower edge is off a logarithmic axis reaches the bottom.
  const edge =
    (values: Values) =>
    (i: number): Point => {
      const y = frame.y(values[i] ?? NaN);
      return [frame.x(x[i]), Number.isFinite(y) ? y : frame.area.bottom];
    };
  const rings = runsOf(frame, x, high).map((run) => [
    ...run.map(edge(high)),
    ...run.map(edge(low)).reverse(),
  ]);
  return polygons(rings, { fill: colour, opacity: 0.25 });
}

function shapesOf(frame: Frame, { x, y, style = 'line', dash, low, high }: Series, colour: Colour): Shape[] {
  const runs = runsOf(frame, x, y).map((run) => run.map((i) => frame.at([x[i], y[i] ?? NaN])));
  const shapes = low && high ? [bandOf(frame, x, low, high, colour)] : [];
  if (style === 'stems') {
    const stems = runs.flat().map((point): Point[] => [[point[0], frame.area.bottom], point]);
    shapes.push(polylines(stems, { stroke: colour, width: 1.2 }));
  } else if (style !== 'points') shapes.push(polylines(runs, { stroke: colour, width: 2, dash }));
  const marked = style === 'line' ? runs.filter(({ length }) => length === 1) : runs;
  return [...shapes, dots(marked.flat(), colour, { line: 2, stems: 5, points: 8, both: 8 }[style])];
}

/** Series on labelled axes, with the legend above them so that it hides no data. */
export function linePlot(plot: LinePlot): Figure {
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
  const colourOf = (i: number) => series[i].colour ?? SERIES_COLOURS[i % SERIES_COLOURS.length];
  const entries = series.flatMap(({ label, style = 'line', dash }, i): LegendEntry[] =>
    label ? [{ label, colour: colourOf(i), mark: LEGEND_MARKS[style], dash }] : [],
  );
  const legend = legendAt(left, TITLE_HEIGHT, right - left, entries);
  const area = { left, top: TITLE_HEIGHT + legend.height, right, bottom: height - BELOW_AXIS };
  const frame = new Frame(area, across, up);
  const shapes = [
    titleAt(left, width - left - 10, plot.title),
    ...legend.shapes,
    frame.grid(),
    clipped(
      area,
      series.flatMap((one, i) => shapesOf(frame, one, colourOf(i))),
    ),
    ...frame.axes(),
  ];
  return { width, height, shapes };
}
