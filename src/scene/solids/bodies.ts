// What a body's faces say about one another: a body has one inside.
import { dot, subtract } from '../../math/vector.ts';
import type { Shape } from '../shape/shape.ts';
import { isSolid, type Judge, type Solid, type Verdict } from './judge.ts';

/** A closed body of any shape is solid if it is no thicker than this on average. */
const SLENDER_M = 0.06;

/** The volume of a closed body over its shadow along the normal of its largest patch: a slab's thickness. */
function meanSlab(shape: Shape, patches: number[]): Solid {
  const { order, starts, patchAreas, areas } = shape;
  const largest = order[starts[patches.reduce((a, b) => (patchAreas[b] > patchAreas[a] ? b : a))]];
  const [origin, axis] = [shape.cornerAt(3 * largest), shape.normalOf(largest)];
  let [volume, shadow] = [0, 0];
  for (const patch of patches) {
    for (let i = starts[patch]; i < starts[patch + 1]; i++) {
      const normal = shape.normalOf(order[i]);
      volume += (areas[order[i]] * dot(normal, subtract(shape.cornerAt(3 * order[i]), origin))) / 3;
      shadow += (areas[order[i]] * Math.abs(dot(normal, axis))) / 2;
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
    const inherited: Solid | undefined = usual && { ...usual, plies: undefined };
    for (const patch of patches) {
      const verdict = verdicts[patch];
      if (rule.parts[tagOf(patch)].build === 'sheets') continue;
      // The two sides of a narrow slot in a solid look like a slab, but inside out.
      const isSlot = isSolid(verdict) && verdict.side === -(usual?.side ?? 0);
      if (verdict === 'buried' || (isSolid(verdict) && !isSlot)) continue;
      const cap = verdict ? capOf(patch) : 'sheet';
      if (isSolid(cap) && cap.side === (usual ?? cap).side) verdicts[patch] = cap;
      else if (cap === 'buried') verdicts[patch] = cap;
      else verdicts[patch] = (isClosed || isSlot || !verdict ? inherited : undefined) ?? 'sheet';
    }
  }
}
