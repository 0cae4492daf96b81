import { type Axis, BELOW_AXIS, Frame, scaleOf, TITLE_HEIGHT, titleAt, widthOfAxis } from './axes.ts';
import { legendAt, type LegendEntry } from './legend.ts';
import {
  clipped,
  type Colour,
  dots,
  type Figure,
  fitted,
  INK,
  PAPER,
  polylines,
  rectangle,
  type Shape,
  text,
  textWidth,
} from './shapes.ts';

type Span = Required<Pick<Axis, 'label' | 'min' | 'max'>>;

export interface Marker {
  label?: string;
  at: ArrayLike<number>;
  colour?: Colour;
}

/** A floor from above. Both axes have the same pixels to a unit, and places are in that unit. */
export interface FloorPlot {
  title?: string;
  x: Span;
  y: Span;
  /** The most pixels that the floor itself takes: 860 by 620 by default. */
  width?: number;
  height?: number;
  /** Walls, dark on a light edge, so that they show on any colour. */
  lines?: ArrayLike<number>[][];
  /** Any other shapes, over the lines and under the markers. `frame.at` gives a place's pixel. */
  draw?: (frame: Frame) => Shape[];
  markers?: Marker[];
  legend?: LegendEntry[];
}

/** What a heat map adds to a floor: shapes under its lines, and a bar beside it. */
export interface Backdrop {
  under(frame: Frame): Shape[];
  bar?: { width: number; at(left: number, top: number, bottom: number): Shape[] };
}

const [LEAST_WIDTH, LEAST_BAR_HEIGHT, MARKER_TEXT] = [640, 260, 13];

function markerShapes(frame: Frame, { label, at, colour = INK }: Marker): Shape[] {
  const { area } = frame;
  const [x, y] = frame.at(at);
  const shapes = [dots([[x, y]], PAPER, 14), dots([[x, y]], colour, 10, label)];
  if (!label) return shapes;
  const words = fitted(label, 160, MARKER_TEXT);
  const width = textWidth(words, MARKER_TEXT) + 8;
  const left = x + 9 + width > area.right ? x - 9 - width : x + 9;
  const middle = Math.max(area.top + 10, Math.min(area.bottom - 10, y));
  return [
    ...shapes,
    rectangle(
      { left, right: left + width, top: middle - 9, bottom: middle + 10 },
      { fill: PAPER, opacity: 0.85 },
    ),
    text(words, left + 4, middle, { size: MARKER_TEXT }),
  ];
}

export function floorPlot(
  plot: FloorPlot,
  { under, bar }: Backdrop = { under: (frame) => [frame.grid()] },
): Figure {
  const { x, y, markers = [] } = plot;
  const pixels = Math.min((plot.width ?? 860) / (x.max - x.min), (plot.height ?? 620) / (y.max - y.min));
  const [across, up] = [x, y].map(({ min, max }) => Math.max(1, Math.round(pixels * (max - min))));
  const scales = [scaleOf(x, [], Math.max(2, across / 70)), scaleOf(y, [], Math.max(2, up / 50))] as const;
  const left = widthOfAxis(scales[1]);
  const width = Math.max(LEAST_WIDTH, left + across + 30 + (bar?.width ?? 0));
  const legend = legendAt(left, TITLE_HEIGHT, width - left - 10, plot.legend ?? []);
  const [start, tall] = [TITLE_HEIGHT + legend.height, bar ? Math.max(up, LEAST_BAR_HEIGHT) : up];
  const top = start + Math.round((tall - up) / 2);
  const frame = new Frame({ left, top, right: left + across, bottom: top + up }, ...scales);
  const lines = (plot.lines ?? []).map((line) => line.map(frame.at));
  const shapes = [
    titleAt(left, width - left - 10, plot.title),
    ...legend.shapes,
    clipped(frame.area, [
      ...under(frame),
      polylines(lines, { stroke: PAPER, width: 3.5 }),
      polylines(lines, { stroke: INK, width: 1.6 }),
      ...(plot.draw?.(frame) ?? []),
    ]),
    ...frame.axes(),
    // A marker on an outer wall is still shown whole.
    ...markers
      .filter(({ at }) =>
        [x, y].every(({ min, max }, k) => Math.abs(at[k] - (min + max) / 2) <= (max - min) / 2 + 7 / pixels),
      )
      .flatMap((marker) => markerShapes(frame, marker)),
    ...(bar?.at(left + across + 30, start, start + tall) ?? []),
  ];
  return { width, height: start + tall + BELOW_AXIS, shapes };
}
