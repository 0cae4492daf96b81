import type { PDFOperatorList } from 'pdfjs-dist/types/src/display/api.js';
import { InputError } from '../../core/errors.ts';
import { grouped, LIMITS } from '../../scene/limits.ts';
import { boxOf, Frame, lengthOf, sidesOf, spansInside } from '../../walls/geometry.ts';
import type { Path } from '../../walls/sheet.ts';
import type { Point } from '../../walls/types.ts';

type Matrix = ArrayLike<number>;

interface State {
  matrix: Matrix;
  width: number;
  isDashed: boolean;
  stroke: number;
  fill: number;
  /** The box around the clipping path. */
  clip: [Point, Point];
}

/** The commands in the data of pdf.js's paths, and the numbers that follow each. */
const [MOVE, CUBIC, QUADRATIC, CLOSE] = [0, 2, 3, 4];
const OPERANDS = [2, 2, 6, 4, 0];
const CURVE_STEPS = 8;
/** Paler than this is paper. */
const LEAST_DARKNESS = 0.12;

const apply = (m: Matrix, x: number, y: number): Point => [
  m[0] * x + m[2] * y + m[4],
  m[1] * x + m[3] * y + m[5],
];
const times = (m: Matrix, n: Matrix): Matrix => [
  ...[0, 2].flatMap((i) => [m[0] * n[i] + m[2] * n[i + 1], m[1] * n[i] + m[3] * n[i + 1]]),
  ...apply(m, n[4], n[5]),
];

const areaScale = (m: Matrix) => Math.abs(m[0] * m[3] - m[1] * m[2]);

function darknessOf(colour: string): number {
  const [red, green, blue] = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  return 1 - (0.3 * red + 0.59 * green + 0.11 * blue) / 255;
}

/** A point of a Bézier curve, by de Casteljau's algorithm. */
const onCurve = (points: Point[], t: number): Point =>
  points.length === 1
    ? points[0]
    : onCurve(
        points.slice(1).map(([x, y], i) => [points[i][0] * (1 - t) + x * t, points[i][1] * (1 - t) + y * t]),
        t,
      );

function runsOf(data: ArrayLike<number>, matrix: Matrix): Point[][] {
  const runs: Point[][] = [];
  for (let at = 0; at < data.length; at += 1 + OPERANDS[data[at]]) {
    const command = data[at];
    const points = Array.from({ length: OPERANDS[command] / 2 }, (_, i) =>
      apply(matrix, data[at + 1 + 2 * i], data[at + 2 + 2 * i]),
    );
    const run = runs.at(-1);
    if (command === MOVE || !run) runs.push(points.slice(-1));
    else if (command === CLOSE) run.push(run[0]);
    else if (command === CUBIC || command === QUADRATIC) {
      const controls = [run[run.length - 1], ...points];
      for (let step = 1; step <= CURVE_STEPS; step++) run.push(onCurve(controls, step / CURVE_STEPS));
    } else run.push(points[0]);
  }
  return runs.filter(
    (run) => run.length > 1 && run.every((point) => Number.isFinite(point?.[0] + point?.[1])),
  );
}

/** What shows of a stroke's runs within a box. */
function clippedRuns(runs: Point[][], [[left, top], [right, bottom]]: State['clip']): Point[][] {
  const isIn = ([x, y]: Point) => x >= left && x <= right && y >= top && y <= bottom;
  const box: Point[] = [
    [left, top],
    [right, top],
    [right, bottom],
    [left, bottom],
  ];
  return runs.flatMap((run) =>
    run.every(isIn)
      ? [run]
      : sidesOf(run)
          .slice(0, -1)
          .filter((side) => lengthOf(side) > 0)
          .flatMap((side) =>
            spansInside(new Frame(side), box).map((span) => span.map((along) => new Frame(side).at(along))),
          ),
  );
}

/**
 * The strokes and fills of a page, in points from its top left, without dashed strokes and the paths of hidden layers;
 * and how many pixels its pictures have, over what area.
 */
export function contentOf(
  { fnArray, argsArray }: PDFOperatorList,
  nameOf: (operator: number) => string,
  page: { transform: Matrix; width: number; height: number },
  isShown: (layer: unknown) => boolean,
): { paths: Path[]; pictures: { pixels: number; area: number } } {
  const paths: Path[] = [];
  const pictures = { pixels: 0, area: 0 };
  const [saved, shown]: [State[], boolean[]] = [[], []];
  let state: State = {
    matrix: page.transform,
    width: 1,
    isDashed: false,
    stroke: 1,
    fill: 1,
    clip: [
      [0, 0],
      [page.width, page.height],
    ],
  };
  let [points, isClipping] = [0, false];
  const within = ([x, y]: Point): Point => {
    const [low, high] = state.clip;
    return [Math.max(low[0], Math.min(high[0], x)), Math.max(low[1], Math.min(high[1], y))];
  };
  const paint = (how: string, data: ArrayLike<number>) => {
    const { matrix: m, fill, stroke } = state;
    const runs = runsOf(data, m);
    points += runs.reduce((sum, run) => sum + run.length, 0);
    if (points > LIMITS.planPoints)
      throw new InputError(
        '',
        `has more than the limit of ${grouped(LIMITS.planPoints)} points on the page.`,
      );
    if (runs.length > 0 && !shown.includes(false)) {
      const { from, to } = boxOf(runs.flat());
      const isInClip = [0, 1].every((k) => from[k] < state.clip[1][k] && to[k] > state.clip[0][k]);
      if (/fill/i.test(how) && fill >= LEAST_DARKNESS && isInClip) paths.push({ runs, darkness: fill });
      if (/stroke/i.test(how) && stroke >= LEAST_DARKNESS && !state.isDashed) {
        const closed = how.startsWith('close') ? runs.map((run) => [...run, run[0]]) : runs;
        const width = state.width * Math.sqrt(areaScale(m));
        paths.push({ runs: clippedRuns(closed, state.clip), darkness: stroke, width });
      }
    }
    const { from, to } = boxOf(isClipping ? runs.flat() : []);
    if (isClipping && runs.length > 0) state.clip = [within(from), within(to)];
    isClipping = false;
  };
  fnArray.forEach((operator, i) => {
    const [name, args] = [nameOf(operator), argsArray[i]];
    if (name === 'save' || name === 'paintFormXObjectBegin') saved.push({ ...state });
    if (name === 'restore' || name === 'paintFormXObjectEnd') state = saved.pop() ?? state;
    if (name === 'transform') state.matrix = times(state.matrix, args);
    if (name === 'paintFormXObjectBegin' && args[0]) state.matrix = times(state.matrix, args[0]);
    if (name === 'setLineWidth') state.width = args[0];
    if (name === 'setGState') state.width = new Map<string, number>(args[0]).get('LW') ?? state.width;
    if (name === 'setDash') state.isDashed = args[0].length > 0;
    if (name === 'setStrokeRGBColor') state.stroke = darknessOf(args[0]);
    if (name === 'setFillRGBColor') state.fill = darknessOf(args[0]);
    // A pattern, which is most often hatching.
    if (name === 'setFillColorN') state.fill = 0.5;
    if (name === 'clip' || name === 'eoClip') isClipping = true;
    if (name.startsWith('beginMarkedContent')) shown.push(args[0] !== 'OC' || isShown(args[1]));
    if (name === 'endMarkedContent') shown.pop();
    if (name === 'constructPath') paint(nameOf(args[0]), args[1][0] ?? []);
    if (/^paint(Inline)?Image(Mask)?XObject$/.test(name)) {
      pictures.pixels += name === 'paintImageXObject' ? args[1] * args[2] : args[0].width * args[0].height;
      pictures.area += areaScale(state.matrix);
    }
  });
  return { paths, pictures };
}
