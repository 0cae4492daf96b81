import { add, dot, scale, subtract, type Vec3 } from '../../../math/vector.ts';
import { CLUSTER, MIXED } from '../layouts.ts';
import { cellOf, EMPTY, type PlaneGrid } from './plane-grid.ts';
import type { Box, Survey } from './survey.ts';

/** No patch is cut narrower than this many skins. */
const LEAST_SKINS = 40;
const GREATEST_ASPECT = 16;
/** A plane that ends this near a panel, as furniture does above a floor, still makes a crease in it. */
const CREASE_GAP_M = 0.1;
const CREASE_PROBES = [0.1, 0.3, 0.5, 0.7, 0.9];
/** A cut along a crease or a change of capture is taken over a halving when it scores this much. */
const LEAST_CUT_SCORE = 0.08;

/** Least u, most u, least v, most v. */
type Rectangle = [number, number, number, number];

/** A part of the scene's surfaces: a panel, which is a rectangle of one plane; a cluster of fragments; or an antenna. */
export interface Patch {
  /** It lies within `centre` ± each of these. */
  centre: Vec3;
  halves: Vec3[];
  /** A bound on its area times its capture, and the share of that bound which is real. */
  weight: number;
  fill: number;
  /** A material's index, MIXED or CLUSTER. */
  material: number;
  panel?: { grid: PlaneGrid; rectangle: Rectangle; capture: number; sides: number };
  /** A range of the survey's minor planes. */
  cluster?: { from: number; to: number };
}

export const antennaPatch = (centre: Vec3): Patch => ({
  centre,
  halves: [],
  weight: 0,
  fill: 1,
  material: MIXED,
});

/** Half a patch's extent along a unit direction. */
export function reachAlong({ halves }: Patch, direction: Vec3): number {
  let reach = 0;
  for (let i = 0; i < halves.length; i++) reach += Math.abs(dot(halves[i], direction));
  return reach;
}

const pointOf = ({ normal, offset, axes }: PlaneGrid, u: number, v: number): Vec3 =>
  add(scale(normal, offset), add(scale(axes[0], u), scale(axes[1], v)));

/** Calls `visit` with each cell that a rectangle overlaps, and their common part. */
function forCells(
  grid: PlaneGrid,
  [u0, u1, v0, v1]: Rectangle,
  visit: (cell: number, part: Rectangle) => void,
): void {
  const [us, vs] = grid.lines;
  const { margin } = grid;
  for (let row = cellOf(vs, v0 + margin); row <= cellOf(vs, v1 - margin); row++) {
    for (let column = cellOf(us, u0 + margin); column <= cellOf(us, u1 - margin); column++) {
      const [left, right] = [Math.max(u0, us[column]), Math.min(u1, us[column + 1])];
      visit(grid.cellAt(column, row), [left, right, Math.max(v0, vs[row]), Math.min(v1, vs[row + 1])]);
    }
  }
}

const areaOf = ([u0, u1, v0, v1]: Rectangle) => (u1 - u0) * (v1 - v0);

/** The panel around what catches bounces in a rectangle: one, or none. */
function panelsIn(grid: PlaneGrid, within: Rectangle): Patch[] {
  const rectangle: Rectangle = [Infinity, -Infinity, Infinity, -Infinity];
  let capture = 0;
  let real = 0;
  forCells(grid, within, (cell, part) => {
    if (grid.capture[cell] === 0) return;
    part.forEach((side, k) => (rectangle[k] = (k & 1 ? Math.max : Math.min)(rectangle[k], side)));
    capture = Math.max(capture, grid.capture[cell]);
    real += areaOf(part) * grid.capture[cell] * (grid.material[cell] === MIXED ? 0.8 : 1);
  });
  if (!(real > 0)) return [];
  let material: number | undefined;
  let sides = 0;
  forCells(grid, rectangle, (cell) => {
    const here = grid.material[cell];
    const isAlike = (material ?? here) === here && (sides || grid.sides[cell]) === grid.sides[cell];
    material = here !== EMPTY && isAlike ? here : MIXED;
    sides |= grid.sides[cell];
  });
  const [u0, u1, v0, v1] = rectangle;
  const weight = areaOf(rectangle) * capture;
  return [
    {
      centre: pointOf(grid, (u0 + u1) / 2, (v0 + v1) / 2),
      halves: [scale(grid.axes[0], (u1 - u0) / 2), scale(grid.axes[1], (v1 - v0) / 2)],
      weight,
      fill: real / weight,
      material: material ?? MIXED,
      panel: { grid, rectangle, capture, sides },
    },
  ];
}

function wholePlane(grid: PlaneGrid): Patch[] {
  const [us, vs] = grid.lines;
  return panelsIn(grid, [us[0], us[us.length - 1], vs[0], vs[vs.length - 1]]);
}

export function boxPatch({ min, max }: Box): Patch {
  const [x, y, z] = scale(subtract(max, min), 0.5);
  const halves: Vec3[] = [
    [x, 0, 0],
    [0, y, 0],
    [0, 0, z],
  ];
  return { ...antennaPatch(scale(add(min, max), 0.5)), halves };
}

function clustersIn(survey: Survey, from: number, to: number): Patch[] {
  const weight = (survey.weightBefore(to) - survey.weightBefore(from)) * survey.weightUnit;
  if (weight === 0) return [];
  if (to - from === 1) {
    const facet = survey.fragmentFacets[survey.firstFragment[from]];
    return wholePlane(survey.grid(survey.geometry.planes.ofFacet[facet]));
  }
  return [{ ...boxPatch(survey.minorBox(from, to)), weight, material: CLUSTER, cluster: { from, to } }];
}

/** The coarsest patches that cover a scene. */
export function firstPatches(survey: Survey): Patch[] {
  const panels = survey.mainPlanes.flatMap((plane) => wholePlane(survey.grid(plane)));
  return [...panels, ...clustersIn(survey, 0, survey.minorCodes.length)];
}

interface Cut {
  axis: number;
  place: number;
  /** The share of the cut's length along which it parts two things. */
  share: number;
}

/** Cuts along the lines where other planes meet a panel: they leave patches that lie in one room. */
function creases(survey: Survey, grid: PlaneGrid, rectangle: Rectangle): Cut[] {
  const cuts: Cut[] = [];
  for (const plane of survey.mainPlanes) {
    const other = survey.grid(plane);
    const axis = grid.axes.findIndex((direction) => Math.abs(dot(direction, other.normal)) > 1 - 1e-9);
    if (axis < 0) continue;
    const place = other.offset * Math.sign(dot(grid.axes[axis], other.normal));
    if (place <= rectangle[2 * axis] || place >= rectangle[2 * axis + 1]) continue;
    const [low, high] = rectangle.slice(2 - 2 * axis);
    const touching = CREASE_PROBES.filter((share) => {
      const along = low + share * (high - low);
      const point = axis === 0 ? pointOf(grid, place, along) : pointOf(grid, along, place);
      return [CREASE_GAP_M, -CREASE_GAP_M].some((gap) => {
        const probe = add(point, scale(grid.normal, gap));
        return !other.isEmptyAt(dot(probe, other.axes[0]), dot(probe, other.axes[1]));
      });
    });
    cuts.push({ axis, place, share: (touching.length / CREASE_PROBES.length) ** 2 });
  }
  return cuts;
}

/** Cuts along the grid's lines, where the capture changes. */
function steps(grid: PlaneGrid, rectangle: Rectangle, capture: number): Cut[] {
  const cuts = new Map<number, Cut>();
  forCells(grid, rectangle, (cell, part) => {
    for (let axis = 0; axis < 2; axis++) {
      const place = part[2 * axis];
      if (place <= rectangle[2 * axis] + grid.margin) continue;
      const before = cell - grid.cellAt(1 - axis, axis);
      const across = 2 - 2 * axis;
      const length = (part[across + 1] - part[across]) / (rectangle[across + 1] - rectangle[across]);
      const key = 2 * cellOf(grid.lines[axis], place) + axis;
      const cut = cuts.get(key) ?? { axis, place, share: 0 };
      cut.share += (length * Math.abs(grid.capture[cell] - grid.capture[before])) / capture;
      cuts.set(key, cut);
    }
  });
  return [...cuts.values()];
}

/** The ways to cut a panel: the one along a crease or a step, or else a halving each way, the longer side's first. */
function splitPanel(survey: Survey, { grid, rectangle, capture }: NonNullable<Patch['panel']>): Patch[][] {
  const least = LEAST_SKINS * survey.geometry.skin;
  const sizes = [rectangle[1] - rectangle[0], rectangle[3] - rectangle[2]];
  const partsOf = (axis: number, place: number) =>
    [1, 0].flatMap((end) => panelsIn(grid, rectangle.with(2 * axis + end, place) as Rectangle));
  let best: { axis: number; place: number; score: number } | undefined;
  for (const { axis, place, share } of [
    ...creases(survey, grid, rectangle),
    ...steps(grid, rectangle, capture),
  ]) {
    const smaller = Math.min(place - rectangle[2 * axis], rectangle[2 * axis + 1] - place);
    const score = share * Math.sqrt(smaller / sizes[axis]);
    if (smaller >= least && score > (best?.score ?? LEAST_CUT_SCORE)) best = { axis, place, score };
  }
  if (best) return [partsOf(best.axis, best.place)];
  return (sizes[0] >= sizes[1] ? [0, 1] : [1, 0])
    .filter((axis) => sizes[axis] >= Math.max(2 * least, sizes[1 - axis] / GREATEST_ASPECT))
    .map((axis) => partsOf(axis, rectangle[2 * axis] + sizes[axis] / 2));
}

/** Parts a cluster where the highest bit of its Morton codes changes. */
function splitCluster(survey: Survey, { from, to }: NonNullable<Patch['cluster']>): Patch[] {
  const codes = survey.minorCodes;
  const bit = 31 - Math.clz32(codes[from] ^ codes[to - 1]);
  const middle =
    bit < 0
      ? (from + to) >> 1
      : from + codes.subarray(from, to).findIndex((code) => ((code >> bit) & 1) === 1);
  return [...clustersIn(survey, from, middle), ...clustersIn(survey, middle, to)];
}

/** The ways to cut a patch, each into one or two that cover the same surfaces more closely. */
export function splitsOf(survey: Survey, { panel, cluster }: Patch): Patch[][] {
  const ways = panel ? splitPanel(survey, panel) : cluster ? [splitCluster(survey, cluster)] : [];
  return ways.filter((parts) => parts.length > 0);
}
