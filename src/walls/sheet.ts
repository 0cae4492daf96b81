import { groupBy } from '../core/groups.ts';
import { InputError } from '../core/errors.ts';
import { align } from './align.ts';
import { type Bar, barsOf } from './bars.ts';
import { MOST_FILLED_M, pairLines } from './double-lines.ts';
import { coverOfFills } from './find.ts';
import { apart, extentOf, Frame, lengthOf, sidesOf, spansInside, totalLength } from './geometry.ts';
import { type Crop, Ink, type Pixels } from './ink.ts';
import type { Marks } from './marks.ts';
import { type Proposal, proposeFrom, type WallStyle } from './propose.ts';
import type { Point } from './types.ts';

/** A shape on a page. A stroke's runs are open, or end on their first point. A fill has no `width`. */
export interface Path {
  runs: Point[][];
  darkness: number;
  width?: number;
}

/** A picture, or a page of a PDF file. Places on it are in pixels or points, right and down from the top left. */
export interface Sheet {
  width: number;
  height: number;
  /** From 1. */
  page: number;
  pages: number;
  /** All of it, as it looks. */
  pixels: Pixels;
  /** A page's vector paths, without its text. */
  paths?: Path[];
  /** The pictures on a page, without what is written or drawn over them. */
  scan?: Pixels;
}

export interface SheetOptions {
  /** The metres in a pixel or a point. */
  scale: number;
  crop?: Crop;
  /** The place that becomes (0, 0): by default the bottom left corner. */
  origin?: Point;
  wallStyle?: WallStyle;
}

/** Finer pixels than this are averaged, which costs no wall and saves time. */
const FINEST_M = 0.008;
const MOST_WORKING_PIXELS = 9_000_000;
const MARGIN = 4;
/** How exact a page's paths are taken to be. Printer drivers round them to 600 dots an inch. */
const [PATH_GRAIN_M, PATH_GRAIN_POINTS] = [0.004, 0.15];
const [LEAST_PLAN_M, MOST_PLAN_M] = [1, 2000];

/** The metres in a pixel or a point, from two places on a sheet and the true distance between them. */
export const scaleFrom = (a: Point, b: Point, metres: number): number => metres / apart(a, b);

/** The cropped part of one of a sheet's pictures, at a size that suits its scale. */
function inkOf(
  pixels: Pixels,
  sheet: Sheet,
  { scale, crop, origin }: Required<Omit<SheetOptions, 'wallStyle'>>,
) {
  const density = pixels.width / sheet.width;
  const box = crop.map((side, i) =>
    Math.min(Math.round(side * density), i % 2 ? pixels.height : pixels.width),
  ) as Crop;
  const count = (box[2] - box[0]) * (box[3] - box[1]);
  const step = Math.max(
    1,
    Math.floor((FINEST_M * density) / scale),
    Math.ceil(Math.sqrt(count / MOST_WORKING_PIXELS)),
  );
  const ink = Ink.of(pixels, box, step).padded(MARGIN);
  const pixelM = (scale * step) / density;
  const left = (box[0] / density - origin[0]) * scale - MARGIN * pixelM;
  const top = (origin[1] - box[1] / density) * scale + MARGIN * pixelM;
  const darknessAt = ([x, y]: Point) => ink.at((x - left) / pixelM, (top - y) / pixelM);
  return { ink, pixelM, left, top, darknessAt };
}

function marksOfPixels({ ink, pixelM, left, top, darknessAt }: ReturnType<typeof inkOf>): Marks {
  // Lines that are two or three pixels apart have no pixel between them to hold each one's edge.
  const grain = pixelM > 0.018 && 4 * ink.values.length <= MOST_WORKING_PIXELS ? 2 : 1;
  const size = pixelM / grain;
  const toPlan = ([x, y]: Point): Point => [left + x * size, top - y * size];
  const { bars, outlines } = barsOf(grain > 1 ? ink.doubled() : ink, grain, MOST_FILLED_M / size);
  return {
    bars: [...outlines, ...bars].map((bar) => ({
      ...bar,
      from: toPlan(bar.from),
      to: toPlan(bar.to),
      thickness: bar.thickness * size,
    })),
    grain: pixelM,
    darknessAt,
  };
}

/** The bands among filled shapes of one tone. CAD programs print a fill as triangles, whose shared sides are no edges. */
function barsOfFills(fills: Point[][][], darkness: number, grain: number): Bar[] {
  const sides = groupBy(fills.flat().flatMap(sidesOf), ({ from, to }) =>
    String([String(from), String(to)].sort()),
  );
  const edges = [...sides.values()].flatMap((same) =>
    same.length === 2 ? [] : [{ ...same[0], thickness: 0, tag: 0 }],
  );
  const { walls } = pairLines(align(edges, grain / 2), {
    tolerance: grain / 2,
    fills: coverOfFills(fills),
    of: 'fills',
  });
  return walls.map((wall) => ({ ...wall, darkness }));
}

function barsOfPaths(
  paths: Path[],
  grain: number,
  { scale, crop, origin }: Required<Omit<SheetOptions, 'wallStyle'>>,
): Bar[] {
  const toPlan = ([x, y]: Point): Point => [(x - origin[0]) * scale, (origin[1] - y) * scale];
  const drawn = paths.map((path) => ({ ...path, runs: path.runs.map((run) => run.map(toPlan)) }));
  const strokes = drawn.flatMap(({ runs, width, darkness }) =>
    width === undefined
      ? []
      : runs
          .flatMap((run) => sidesOf(run).slice(0, -1))
          .map((side) => ({ ...side, thickness: width * scale, tag: 0, darkness })),
  );
  const fills = drawn.filter(
    ({ runs, width }) => width === undefined && extentOf(runs.flatMap(sidesOf)) > 0.05,
  );
  const bands = [...groupBy(fills, ({ darkness }) => darkness)].flatMap(([darkness, same]) =>
    barsOfFills(
      same.map(({ runs }) => runs),
      darkness,
      grain,
    ),
  );
  const [left, top, right, bottom] = crop;
  const window = (
    [
      [left, top],
      [right, top],
      [right, bottom],
      [left, bottom],
    ] as Point[]
  ).map(toPlan);
  return [...strokes, ...bands]
    .filter((bar) => lengthOf(bar) > grain)
    .flatMap((bar) => {
      const frame = new Frame(bar);
      return spansInside(frame, window).map((span) => ({ ...bar, ...frame.part(span) }));
    });
}

function checked(sheet: Sheet, { scale, crop, origin = [0, sheet.height] }: SheetOptions) {
  const whole: Crop = [0, 0, sheet.width, sheet.height];
  const box = (crop ?? whole).map((side, i) => Math.max(0, Math.min(side, whole[2 + (i % 2)]))) as Crop;
  const size = `${Math.round(sheet.width)} × ${Math.round(sheet.height)}`;
  if (!(box[2] - box[0] >= 8 && box[3] - box[1] >= 8)) {
    const hint = crop
      ? ' within the crop. Give its left, top, right and bottom, counted from the top left'
      : '';
    throw new InputError('', `is ${size}, and has too little to read${hint}.`);
  }
  const across = scale * Math.max(box[2] - box[0], box[3] - box[1]);
  if (!(across >= LEAST_PLAN_M && across <= MOST_PLAN_M)) {
    const reason = `would be ${Number(across.toPrecision(3))} m across. The scale is the metres in one pixel or point, of which it has ${size}.`;
    throw new InputError('', reason);
  }
  return { scale, crop: box, origin };
}

/** The walls and openings on a sheet, in metres with y up: from its paths, or from its pixels if they show more. */
export function proposeWalls(sheet: Sheet, options: SheetOptions): Proposal {
  const view = checked(sheet, options);
  const { paths = [], scan = sheet.paths ? undefined : sheet.pixels } = sheet;
  const sources: Marks[] = scan ? [marksOfPixels(inkOf(scan, sheet, view))] : [];
  if (paths.length > 0 || !scan) {
    const grain = Math.max(PATH_GRAIN_M, PATH_GRAIN_POINTS * view.scale);
    const { darknessAt } = inkOf(sheet.pixels, sheet, view);
    sources.push({ bars: barsOfPaths(paths, grain, view), grain, darknessAt });
  }
  const proposals = sources.map((marks) => proposeFrom(marks, options.wallStyle));
  return proposals.reduce((a, b) => (totalLength(b.walls) > totalLength(a.walls) ? b : a));
}
