// What a body's faces say about one another: a body has one inside.
import type { Shape } from '../shape/shape.ts';
import { isSolid, type Judge, LEAST_PANEL_M2, type Solid, type Verdict } from './judge.ts';

/** A closed body of any shape is solid if it is no thicker than this on average. */
const SLENDER_M = 0.06;

/** The volume of a closed body over its shadow along the normal of its largest patch: a slab's thickness. */
function meanSlab(shape: Shape, patches: number[]): Solid {
  const { order, starts, patchAreas, areas, normals, positions } = shape;
  const largest = order[starts[patches.reduce((a, b) => (patchAreas[b] > patchAreas[a] ? b : a))]];
  const [origin, axis] = [shape.cornerAt(3 * largest), shape.normalOf(largest)];
  let [volume, shadow] = [0, 0];
  for (const patch of patches) {
    for (let i = starts[patch]; i < starts[patch + 1]; i++) {
      const t = order[i];
      let height = 0;
      let cosine = 0;
      for (let k = 0; k < 3; k++) {
        height += normals[3 * t + k] * (positions[9 * t + k] - origin[k]);
        cosine += normals[3 * t + k] * axis[k];
      }
      volume += (areas[t] * height) / 3;
      shadow += (areas[t] * Math.abs(cosine)) / 2;
    }
  }
  return { side: volume < 0 ? -1 : 1, depth: Math.abs(volume) / shadow, partners: [], pair: 'none' };
}

/** The verdict on a body's largest solid patch, if the body is mostly slabs with their matter on that side. */
function usualOf(
  { patchAreas }: Shape,
  patches: number[],
  verdicts: (Verdict | undefined)[],
): Solid | undefined {
  const sides = [1, -1].map((side) => ({ side, area: 0, largest: -1 }));
  let judged = 0;
  for (const patch of patches) {
    const verdict = verdicts[patch];
    if (verdict && verdict !== 'buried') judged += patchAreas[patch];
    if (!isSolid(verdict) || verdict.pair !== 'own body') continue;
    const tally = sides[verdict.side > 0 ? 0 : 1];
    tally.area += patchAreas[patch];
    if (tally.largest < 0 || patchAreas[patch] > patchAreas[tally.largest]) tally.largest = patch;
  }
  const [most, least] = sides.sort((a, b) => b.area - a.area);
  return most.area > 0.4 * judged && most.area > 4 * least.area
    ? (verdicts[most.largest] as Solid)
    : undefined;
}

/**
 * Completes the verdicts, in which a patch too small to be probed has none. `capOf` judges a patch as an end of a slab.
 */
export function settleBodies(
  judge: Judge,
  verdicts: (Verdict | undefined)[],
  capOf: (patch: number) => Verdict,
): void {
  const { shape, rule, tags } = judge;
  const tagOf = (patch: number) => tags[shape.order[shape.starts[patch]]];
  for (let first = 0, end = 0; first < shape.patches; first = end) {
    const patches: number[] = [];
    for (; shape.bodyOf[end] === shape.bodyOf[first]; end++) patches.push(end);
    const isClosed = shape.isClosed[shape.bodyOf[first]];
    let usual = usualOf(shape, patches, verdicts);
    if (!usual && isClosed) {
      const slab = meanSlab(shape, patches);
      const { any } = rule.limitsOf(tagOf(first));
      const isUnprobed = patches.every((patch) => !verdicts[patch]);
      if (slab.depth > 0 && slab.depth <= (isUnprobed || any === Infinity ? any : SLENDER_M)) usual = slab;
    }
    const hasSlab = patches.some((patch) => isSolid(verdicts[patch]));
    const inherited: Solid | undefined = usual && { ...usual, plies: undefined };
    for (const patch of patches) {
      const verdict = verdicts[patch];
      if (rule.parts[tagOf(patch)].build === 'sheets') continue;
      // The two sides of a narrow slot in a solid look like a slab, but inside out.
      const isSlot = isSolid(verdict) && verdict.side === -(usual?.side ?? 0);
      if (verdict === 'buried' || (isSolid(verdict) && !isSlot)) continue;
      // A closed body with no slab in it is hollow, and its small faces are not worth asking about.
      const isSettled = !verdict || (isClosed && (!hasSlab || shape.patchAreas[patch] < LEAST_PANEL_M2 / 2));
      const cap = isSettled ? 'sheet' : capOf(patch);
      if (isSolid(cap) && cap.side === (usual ?? cap).side) verdicts[patch] = cap;
      else if (cap === 'buried') verdicts[patch] = cap;
      else verdicts[patch] = (isClosed || isSlot || !verdict ? inherited : undefined) ?? 'sheet';
    }
  }
}
