// Where walls meet, there are faces with no partner at any angle: a mitre, or the outside of a corner.
import { add, cross, dot, normalize, scale, subtract, type Vec3 } from '../../math/vector.ts';
import { COINCIDENT_M, type Sample, samplesOf } from '../shape/probes.ts';
import { isSolid, type Judge, OFF_FACE_M, type Solid, type Verdict } from './judge.ts';
import { THICKEST_MASSIVE_M } from './rule.ts';

type Verdicts = readonly (Verdict | undefined)[];

/** A solid whose faces a point sees from behind, if it sees them so nearly all round. Only `own` hides anything. */
function solidAround(
  { shape, probes, rule, tags }: Judge,
  verdicts: Verdicts,
  origin: Vec3,
  directions: Vec3[],
  own: number,
): Solid | undefined {
  const { material } = rule.parts[tags[own]];
  const backs: Solid[] = [];
  let others = 0;
  for (const direction of directions) {
    const hits = probes
      .hits({ origin, direction, reach: THICKEST_MASSIVE_M }, 0.05)
      .filter(({ patch }) => patch === shape.patchOf[own] || isSolid(verdicts[patch]));
    for (const hit of [hits.findLast(({ at }) => at < 0), hits.find(({ at }) => at > 0)]) {
      if (!hit || hit.patch === shape.patchOf[own]) continue;
      const solid = verdicts[hit.patch] as Solid;
      const isBack = solid.side * hit.at * dot(shape.normalOf(hit.triangle), direction) > 0;
      if (isBack && rule.parts[tags[hit.triangle]].material === material) backs.push(solid);
      else others++;
    }
  }
  return backs.length >= 2 && backs.length > 2 * others
    ? backs.sort((a, b) => a.depth - b.depth)[backs.length >> 1]
    : undefined;
}

function jointAt(judge: Judge, verdicts: Verdicts, sample: Sample): Verdict {
  const { shape, probes } = judge;
  const { point, triangle } = sample;
  if (probes.through(sample, COINCIDENT_M).some(({ patch }) => isSolid(verdicts[patch]))) return 'sheet';
  const normal = shape.normalOf(triangle);
  const level = cross(normal, [0, 0, 1]);
  const u = normalize(
    dot(level, level) > 0.01
      ? level
      : subtract(shape.cornerAt(3 * triangle + 1), shape.cornerAt(3 * triangle)),
  );
  const v = cross(normal, u);
  const directions = [
    normal,
    u,
    v,
    ...[u, v].flatMap((axis) => [add(normal, axis), subtract(normal, axis)].map(normalize)),
  ];
  const [before, behind] = [1, -1].map((side) =>
    solidAround(judge, verdicts, add(point, scale(normal, side * OFF_FACE_M)), directions, triangle),
  );
  if (before && behind) return 'buried';
  const solid = before ?? behind;
  return solid ? { side: behind ? 1 : -1, depth: solid.depth, partners: [], pair: 'none' } : 'sheet';
}

/** Judges a narrow patch by the solids round it. */
export function jointOf(judge: Judge, verdicts: Verdicts, patch: number): Verdict {
  const votes = samplesOf(judge.shape, patch, 3).map((sample) => jointAt(judge, verdicts, sample));
  const [most] = [votes.filter((vote) => vote === 'buried'), votes.filter(isSolid)].filter(
    ({ length }) => length >= 2,
  );
  return most?.[0] ?? 'sheet';
}
