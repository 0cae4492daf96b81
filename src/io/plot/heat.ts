import { type Axis, BELOW_AXIS, Frame, type Scale, scaleOf, TITLE_HEIGHT, widthOfAxis } from './axes.ts';
import type { Point } from './font.ts';
import { FAINT_INK, fitted, INK, PAPER, Raster, type Rectangle, textWidth } from './raster.ts';
import { colourAt } from './viridis.ts';

export interface HeatMap {
  title?: string;
  /** Both axes have the same pixels to a unit. `min` and `max` are the outer edges of the cells. */
  x: Required<Pick<Axis, 'label' | 'min' | 'max'>>;
  y: Required<Pick<Axis, 'label' | 'min' | 'max'>>;
  columns: number;
  /** Row by row from the bottom. Null cells are grey. */
  values: ArrayLike<number | null>;
  colourBar: Axis;
  /** Names for the values 0, 1 and so on, which then have one colour each. */
  classes?: string[];
  /** Drawn over the cells, in the units of the axes. */
  lines?: Point[][];
  markers?: { label: string; at: Point }[];
}

const NO_VALUE = 0xd9dce1;
const [MOST_WIDTH, MOST_HEIGHT, LEAST_BAR_HEIGHT] = [860, 620, 240];

function barScale({ colourBar, classes, values }: HeatMap): Scale {
  if (!classes) return scaleOf(colourBar, [values], 7);
  const scale = scaleOf({ ...colourBar, min: -0.5, max: classes.length - 0.5 }, [], 1);
  return { ...scale, ticks: classes.map((text, value) => ({ value, text })) };
}

function drawBar(raster: Raster, bar: Rectangle, scale: Scale, classes = 0): void {
  const height = bar.bottom - bar.top;
  for (let y = bar.top; y < bar.bottom; y++) {
    const share = (bar.bottom - y - 0.5) / height;
    raster.fill(
      { ...bar, top: y, bottom: y + 1 },
      colourAt(classes ? (Math.floor(share * classes) + 0.5) / classes : share),
    );
  }
  raster.outline(bar, FAINT_INK);
  for (const { value, text } of scale.ticks) {
    const y = bar.bottom - scale.share(value) * height;
    raster.fill({ left: bar.right, right: bar.right + 6, top: y, bottom: y + 1 }, FAINT_INK);
    raster.text(text, bar.right + 11, y);
  }
  raster.text(scale.label, bar.right + widthOfAxis(scale) - 20, bar.top + height / 2, {
    align: 0.5,
    upright: true,
  });
}

function drawOverlay(frame: Frame, { lines = [], markers = [] }: HeatMap): void {
  const { raster, area } = frame;
  const toPixels = ([x, y]: Point): Point => [frame.x(x), frame.y(y)];
  // Dark on a light edge shows on every colour of the map.
  const strokeWithEdge = (strokes: Point[][], thickness: number) => {
    raster.stroke(strokes, PAPER, thickness + 2.5);
    raster.stroke(strokes, INK, thickness);
  };
  strokeWithEdge(
    lines.map((line) => line.map(toPixels)),
    2,
  );
  strokeWithEdge(
    markers.map(({ at }) => [toPixels(at)]),
    10,
  );
  for (const { label, at } of markers) {
    const [x, y] = toPixels(at);
    const text = fitted(label, 160);
    const width = textWidth(text) + 10;
    const left = x + 10 + width > area.right ? x - 10 - width : x + 10;
    const middle = Math.max(area.top + 12, Math.min(area.bottom - 12, y));
    raster.fill({ left, right: left + width, top: middle - 11, bottom: middle + 12 }, PAPER, 0.85);
    raster.text(text, left + 5, middle);
  }
}

/** Draws a grid of values with a colour bar. */
export function heatMap(map: HeatMap): Raster {
  const { x, y, columns, values } = map;
  const pixels = Math.min(MOST_WIDTH / (x.max - x.min), MOST_HEIGHT / (y.max - y.min));
  const [width, height] = [x, y].map(({ min, max }) => Math.max(1, Math.round(pixels * (max - min))));
  const [across, up] = [scaleOf(x, [], Math.max(2, width / 70)), scaleOf(y, [], Math.max(2, height / 50))];
  const colours = barScale(map);
  const barHeight = Math.max(height, LEAST_BAR_HEIGHT);
  const [left, top] = [widthOfAxis(up), TITLE_HEIGHT + Math.round((barHeight - height) / 2)];
  const area = { left, top, right: left + width, bottom: top + height };
  const bar = {
    left: area.right + 30,
    right: area.right + 52,
    top: TITLE_HEIGHT,
    bottom: TITLE_HEIGHT + barHeight,
  };
  const raster = new Raster(Math.max(640, bar.right + widthOfAxis(colours)), bar.bottom + BELOW_AXIS);
  const frame = new Frame(raster, area, across, up);
  const [cellWidth, cellHeight] = [width / columns, height / (values.length / columns)];
  for (let i = 0; i < values.length; i++) {
    const [column, row, value] = [i % columns, Math.floor(i / columns), values[i]];
    const cell = {
      left: left + column * cellWidth,
      right: left + (column + 1) * cellWidth,
      top: area.bottom - (row + 1) * cellHeight,
      bottom: area.bottom - row * cellHeight,
    };
    raster.fill(cell, value === null ? NO_VALUE : colourAt(colours.share(value)));
  }
  raster.within(area, () => drawOverlay(frame, map));
  frame.drawAxes(map.title);
  drawBar(raster, bar, colours, map.classes?.length);
  return raster;
}
