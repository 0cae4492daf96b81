import './language.ts';
import uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import { brief } from '../ui/format.ts';
import { colour as screenColour, theme } from '../ui/theme.ts';
import { axisTitle, extent, type Axis, type PlotSpec, type Range, type Series } from './spec.ts';

export const font = (pixels: number): string => `${pixels}px system-ui, sans-serif`;

/** What a chart draws. It reads this anew at every redraw. */
export interface ChartSource {
  spec: PlotSpec;
  /** A stretch of the x axis to shade. */
  highlight?: Range;
  xRange(): Range;
  onZoom?(range: Range): void;
  onCursor?(x: number | undefined): void;
}

/** How a chart is drawn: `size` times as large as on screen, in colours by their names in the style sheet. */
export interface Pen {
  size: number;
  colour(name: string): string;
}

/** Two specs with the same layout can be shown by one chart. */
export const layoutOf = ({ x, y, series }: PlotSpec): string =>
  JSON.stringify([
    theme.state.dark,
    [x, y].map((axis) => [axisTitle(axis), axis.log]),
    series.map((each) => [each.colour, each.style, Boolean(each.band)]),
  ]);

export function dataOf({ series }: PlotSpec): uPlot.AlignedData {
  const tables = series.map(({ x, y, band }): uPlot.AlignedData =>
    band ? [x, y, band.high, band.low] : [x, y],
  );
  return tables.length > 0 ? uPlot.join(tables) : [[]];
}

function seriesOptions(
  { style = 'line', band, colour: name }: Series,
  { size, colour }: Pen,
): uPlot.Series[] {
  const stroke = colour(name);
  const dotted = style === 'points' || style === 'marked';
  const main: uPlot.Series = {
    stroke,
    spanGaps: true,
    width: size * (style === 'thin' ? 1 : 1.5),
    points: { show: dotted, size: 5 * size, fill: stroke },
  };
  if (style === 'stems' || style === 'points') main.paths = () => null;
  if (style === 'steps')
    Object.assign(main, { paths: uPlot.paths.stepped!({ align: 1 }), fill: `${stroke}22` });
  const edge = { stroke: 'transparent', spanGaps: true, points: { show: false } };
  return band ? [main, { ...edge }, { ...edge }] : [main];
}

function bandsOf({ series }: PlotSpec, { colour }: Pen): uPlot.Band[] {
  let column = 1;
  return series.flatMap(({ band, colour: name }): uPlot.Band[] => {
    column += band ? 3 : 1;
    return band ? [{ series: [column - 2, column - 1], fill: `${colour(name)}48` }] : [];
  });
}

/** A tick's text, with as many digits as tell it from its neighbours at any zoom. */
function tickText(value: number | null): string {
  if (value === null) return '';
  const size = Math.abs(value);
  if (size >= 1e6) return `${brief(value / 1e6)}M`;
  if (size >= 1e4) return `${brief(value / 1e3)}k`;
  return size < 1e-3 ? brief(value) : String(Number(value.toPrecision(7))).replace('-', '−');
}

function axisOptions(axis: Axis, upright: boolean, { size, colour }: Pen): uPlot.Axis {
  const isDecade = (value: number) => Math.abs(Math.log10(value) - Math.round(Math.log10(value))) < 1e-9;
  return {
    label: axisTitle(axis),
    labelFont: font(12 * size),
    labelSize: 18 * size,
    font: font(11 * size),
    size: size * (upright ? 52 : 24),
    gap: 4 * size,
    space: size * (upright ? 28 : 56),
    stroke: colour('muted'),
    grid: { stroke: colour('grid'), width: size },
    ticks: { show: false },
    values: (_, ticks) => ticks.map(tickText),
    ...(axis.log && { filter: (_, ticks) => ticks.map((tick) => (isDecade(tick) ? tick : null)) }),
    // uPlot rounds its own steps to 16 decimals, which is too coarse for powers far down a profile.
    ...(!axis.log && { incrs: STEPS }),
  };
}

const STEPS = Array.from({ length: 45 }, (_, i) => [1, 2, 5].map((m) => Number(`${m}e${i - 30}`))).flat();

function drawStems(chart: uPlot, { series, baseline = 0 }: PlotSpec, { size, colour }: Pen): void {
  const { ctx } = chart;
  const foot = chart.valToPos(baseline, 'y', true);
  const radius = 1.8 * size * uPlot.pxRatio;
  for (const { x, y, colour: name } of series.filter(({ style }) => style === 'stems')) {
    const [stems, heads] = [new Path2D(), new Path2D()];
    x.forEach((value, i) => {
      const [left, top] = [chart.valToPos(value, 'x', true), chart.valToPos(y[i], 'y', true)];
      stems.moveTo(left, foot);
      stems.lineTo(left, top);
      heads.moveTo(left, top);
      heads.arc(left, top, radius, 0, 2 * Math.PI);
    });
    ctx.strokeStyle = `${colour(name)}b0`;
    ctx.fillStyle = colour(name);
    ctx.stroke(stems);
    ctx.fill(heads);
  }
}

function drawNotes(
  chart: uPlot,
  { markers = [], labels = [], baseline = 0 }: PlotSpec,
  { size, colour }: Pen,
): void {
  const { ctx, bbox } = chart;
  const ratio = size * uPlot.pxRatio;
  const taken: { left: number; half: number; row: string }[] = [];
  const write = (text: string, left: number, top: number, row: string) => {
    const half = ctx.measureText(text).width / 2 + ratio;
    if (taken.some((other) => other.row === row && Math.abs(other.left - left) < half + other.half)) return;
    taken.push({ left, half, row });
    ctx.fillText(text, left, top);
  };
  Object.assign(ctx, { font: font(11 * ratio), textAlign: 'center', textBaseline: 'middle' });
  ctx.fillStyle = colour('text');
  ctx.strokeStyle = `${colour('muted')}a0`;
  ctx.setLineDash([3 * ratio, 4 * ratio]);
  for (const { x, text } of markers) {
    const left = chart.valToPos(x, 'x', true);
    ctx.beginPath();
    ctx.moveTo(left, bbox.top + 16 * ratio);
    ctx.lineTo(left, bbox.top + bbox.height);
    ctx.stroke();
    write(text, left, bbox.top + 8 * ratio, 'markers');
  }
  for (const { x, y, text } of labels) {
    const top = chart.valToPos(y, 'y', true) + (y < baseline ? 9 : -9) * ratio;
    write(text, chart.valToPos(x, 'x', true), top, y < baseline ? 'under' : 'over');
  }
}

function drawOverlay(chart: uPlot, { spec, highlight }: ChartSource, pen: Pen): void {
  const { ctx, bbox } = chart;
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  ctx.clip();
  ctx.lineWidth = pen.size * uPlot.pxRatio;
  if (highlight) {
    const [left, right] = highlight.map((x) => chart.valToPos(x, 'x', true));
    ctx.fillStyle = `${pen.colour('picked')}40`;
    ctx.fillRect(left - 2, bbox.top, right - left + 4, bbox.height);
  }
  drawStems(chart, spec, pen);
  drawNotes(chart, spec, pen);
  ctx.restore();
}

function drawImage(chart: uPlot, { image }: PlotSpec): void {
  if (!image) return;
  const { ctx, bbox } = chart;
  const canvas = new OffscreenCanvas(image.width, image.height);
  canvas.getContext('2d')!.putImageData(new ImageData(image.pixels, image.width), 0, 0);
  const [[left, right], [bottom, top]] = (['x', 'y'] as const).map((axis) =>
    image[axis].map((value) => chart.valToPos(value, axis, true)),
  );
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  ctx.clip();
  ctx.drawImage(canvas, left, top, right - left, bottom - top);
  ctx.restore();
}

function yRange({ y, series }: PlotSpec): Range {
  if (y.range) return y.range;
  const [low, high] = extent(
    series
      .flatMap(({ y: values, band }) => [values, band?.low ?? [], band?.high ?? []].flatMap(extent))
      .filter(Number.isFinite),
  );
  if (low > high) return y.log ? [1, 10] : [0, 1];
  if (y.log) return [10 ** Math.floor(Math.log10(low)), 10 ** Math.floor(Math.log10(high) + 1)];
  const margin = 0.08 * (high - low || Math.abs(high) || 1);
  return [low === 0 ? 0 : low - margin, high + margin];
}

export function createChart(
  source: ChartSource,
  parent: HTMLElement,
  width: number,
  height: number,
  pen: Pen = { size: 1, colour: screenColour },
): uPlot {
  const { spec } = source;
  const options: uPlot.Options = {
    width,
    height,
    padding: [8 * pen.size, 14 * pen.size, 0, 0],
    legend: { show: false },
    cursor: { y: false, points: { show: false }, drag: { x: true, setScale: false, dist: 6 } },
    scales: {
      x: { time: false, distr: spec.x.log ? 3 : 1, range: () => source.xRange() },
      y: { distr: spec.y.log ? 3 : 1, range: () => yRange(source.spec) },
    },
    axes: [axisOptions(spec.x, false, pen), axisOptions(spec.y, true, pen)],
    series: [{}, ...spec.series.flatMap((series) => seriesOptions(series, pen))],
    bands: bandsOf(spec, pen),
    hooks: {
      drawAxes: [(chart) => drawImage(chart, source.spec)],
      draw: [(chart) => drawOverlay(chart, source, pen)],
      setCursor: [
        (chart) => {
          const { left = -1 } = chart.cursor;
          source.onCursor?.(left < 0 ? undefined : chart.posToVal(left, 'x'));
        },
      ],
      setSelect: [
        (chart) => {
          const { left, width: dragged } = chart.select;
          if (dragged > 0) source.onZoom?.([chart.posToVal(left, 'x'), chart.posToVal(left + dragged, 'x')]);
          chart.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
        },
      ],
    },
  };
  return new uPlot(options, dataOf(spec), parent);
}
