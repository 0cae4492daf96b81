import { dot, vectorAt, type Vec3 } from '../../../math/vector.ts';
import { boxPatch, reachAlong, type Patch } from './patch.ts';
import { ABOVE, BELOW, BLOCKS_ALL, BOTH } from './plane-grid.ts';
import { boxOfFacets, type Box, type Survey } from './survey.ts';

const MOST_ENCLOSURES = 256;
const AXES: Vec3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** Whether six facets are the faces of their own bounding box, and nothing lets a pulse through any of them. */
function isSealed(survey: Survey, facets: number[], box: Box): boolean {
  const { planes, skin } = survey.geometry;
  const whole = boxPatch(box);
  const faces = new Set<number>();
  for (const facet of facets) {
    const normal = vectorAt(planes.equation, 4 * planes.ofFacet[facet]);
    const axis = normal.findIndex((part) => Math.abs(part) > 1 - 1e-12);
    if (axis < 0) return false;
    const grid = survey.grid(planes.ofFacet[facet]);
    const end = [box.min, box.max].findIndex(
      (corner) => Math.abs(dot(corner, normal) - grid.offset) < skin / 4,
    );
    const [[u, uReach], [v, vReach]] = grid.axes.map((each) => [
      dot(whole.centre, each),
      reachAlong(whole, each),
    ]);
    if (end < 0 || grid.blocking(u - uReach, u + uReach, v - vReach, v + vReach) !== BLOCKS_ALL) return false;
    faces.add(2 * axis + end);
  }
  return faces.size === 6;
}

const found = new WeakMap<Survey, Box[]>();

/** The scene's closed, opaque boxes. No one face hides the inside of a cupboard, but the six together do. */
function enclosuresOf(survey: Survey): Box[] {
  let boxes = found.get(survey);
  if (boxes) return boxes;
  const { count, object, shape } = survey.geometry.facets;
  boxes = [];
  for (let first = 0, end = 0; first < count && boxes.length < MOST_ENCLOSURES; first = end) {
    while (end < count && object[end] === object[first]) end++;
    if (end - first !== 6) continue;
    const facets = [0, 1, 2, 3, 4, 5].map((i) => first + i);
    const box = boxOfFacets(shape, facets);
    if (isSealed(survey, facets, box)) boxes.push(box);
  }
  found.set(survey, boxes);
  return boxes;
}

/** The sides of a patch that may face into a box, and those that may face out of it. */
function sidesFacing(patch: Patch, { min, max }: Box, margin: number): { inside: number; outside: number } {
  let inside = BOTH;
  let outside = 0;
  for (let k = 0; k < 3; k++) {
    const reach = reachAlong(patch, AXES[k]);
    const [low, high] = [patch.centre[k] - reach, patch.centre[k] + reach];
    const face = [min[k], max[k]].findIndex((place) => Math.abs(patch.centre[k] - place) + reach < margin);
    if (face >= 0 && !patch.panel) {
      outside = BOTH;
    } else if (face >= 0 && patch.panel) {
      const inward = patch.panel.grid.normal[k] > 0 === (face === 0) ? ABOVE : BELOW;
      inside &= inward;
      outside |= BOTH ^ inward;
    } else if (high < min[k] + margin || low > max[k] - margin) {
      return { inside: 0, outside: BOTH };
    } else if (low < min[k] - margin || high > max[k] + margin) {
      outside = BOTH;
    }
  }
  return { inside, outside };
}

/** A closed box that paths have to stay in, or out of. */
export interface Limit {
  box: Box;
  mayBeIn: boolean;
  mayBeOut: boolean;
}

export function limitsOf(survey: Survey, antennas: Patch[]): Limit[] {
  const { skin } = survey.geometry;
  return enclosuresOf(survey).flatMap((box) => {
    const places = antennas.map((antenna) => sidesFacing(antenna, box, skin));
    const mayBeIn = places.every(({ inside }) => inside !== 0);
    const mayBeOut = places.every(({ outside }) => outside !== 0);
    return mayBeIn && mayBeOut ? [] : [{ box, mayBeIn, mayBeOut }];
  });
}

/** The sides of a patch that reflect, and that no closed box parts from the antennas. */
export function openSides(survey: Survey, limits: Limit[], patch: Patch): number {
  return limits.reduce((open, { box, mayBeIn, mayBeOut }) => {
    const { inside, outside } = sidesFacing(patch, box, survey.geometry.skin / 4);
    return open & ((mayBeIn ? inside : 0) | (mayBeOut ? outside : 0));
  }, patch.panel?.sides ?? BOTH);
}
